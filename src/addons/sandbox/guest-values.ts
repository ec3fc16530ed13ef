/**
 * Source for QuickJS: writes and reads values in devalue's flat format, which `transfer.ts` speaks on the host. Getters
 * and proxies run here, under the limits. The host trusts nothing of what this writes.
 */
export const GUEST_VALUES_SOURCE = String.raw`
const SPECIAL = [undefined, undefined, NaN, Infinity, -Infinity, -0];
const TypedArray = Object.getPrototypeOf(Uint8Array);

// Empties the containers afterwards. Closures that call each other form a cycle, which only the garbage collector
// frees, and the collector would run too late because it cannot tell how large the values in the cycle are.
function releasing(held, work) {
  try {
    return work();
  } finally {
    for (const each of held) Array.isArray(each) ? (each.length = 0) : each.clear?.();
  }
}

function encode(root, longest) {
  const flat = [];
  const indexes = new Map();
  let size = 0;
  function add(value) {
    if ((size += 2) > longest) throw tooLarge(longest);
    const special = SPECIAL.findIndex((other) => Object.is(other, value));
    if (special >= 0) return -1 - special;
    if (indexes.has(value)) return indexes.get(value);
    const index = flat.push(null) - 1;
    indexes.set(value, index);
    flat[index] = flatten(value);
    return index;
  }
  function fields(value) {
    const result = { __proto__: null };
    for (const key of Object.keys(value)) {
      result[key === "__proto__" || key[0] === "@" ? "@" + key : key] = add(value[key]);
    }
    return result;
  }
  function refuse(what) {
    throw new TypeError(what + " cannot leave the sandbox");
  }
  function flatten(value) {
    if (typeof value === "bigint") return ["BigInt", String(value)];
    if (typeof value === "symbol") refuse("a symbol");
    if (typeof value === "function") refuse("a function");
    if (typeof value === "string" && (size += value.length) > longest) throw tooLarge(longest);
    if (typeof value !== "object" || value === null) return value;
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (Array.isArray(value)) return Array.from({ [Symbol.iterator]: () => value.values() }, add);
    if (value instanceof Date) return ["Date", value.toJSON() ?? ""];
    if (value instanceof RegExp) return ["RegExp", value.source, value.flags];
    if (value instanceof Set) return ["Set", ...Array.from(value, add)];
    if (value instanceof Map) return ["Map", ...[...value].flat().map(add)];
    if (value instanceof TypedArray && value.length > longest) throw tooLarge(longest);
    if (value instanceof TypedArray) return ["Numbers", add([kind, [...value]])];
    if (value instanceof Error) return ["Failure", add([String(value.name), String(value.message)])];
    return kind === "Object" ? fields(value) : refuse("an instance of " + Object.getPrototypeOf(value)?.constructor?.name);
  }
  return releasing([flat, indexes], () => {
    const index = add(root);
    return stringify(index < 0 ? index : flat);
  });
}

function decode(text) {
  const flat = parse(text);
  const made = new Map();
  function get(index) {
    if (index < 0) return SPECIAL[-1 - index];
    if (!made.has(index)) made.set(index, make(flat[index], (value) => (made.set(index, value), value)));
    return made.get(index);
  }
  function make(row, keep) {
    if (typeof row !== "object" || row === null) return row;
    if (!Array.isArray(row)) {
      const object = keep({});
      for (const key of Object.keys(row)) define(object, key[0] === "@" ? key.slice(1) : key, get(row[key]));
      return object;
    }
    const [type, first, second] = row;
    if (type === "BigInt") return BigInt(first);
    if (type === "Date") return new Date(first);
    if (type === "RegExp") return new RegExp(first, second);
    if (type === "Numbers") return new builtIns[get(first)[0]](get(first)[1]);
    if (type === "Failure") {
      const [name, message] = get(first);
      return builtIns[name]?.prototype instanceof Error && name !== "AggregateError" ? new builtIns[name](message) : new Error(message);
    }
    const list = keep(type === "Set" ? new Set() : type === "Map" ? new Map() : []);
    if (type === "Set") for (let i = 1; i < row.length; i++) list.add(get(row[i]));
    else if (type === "Map") for (let i = 1; i < row.length; i += 2) list.set(get(row[i]), get(row[i + 1]));
    else for (const item of row) list.push(get(item));
    return list;
  }
  return releasing([flat, made], () => get(typeof flat === "number" ? flat : 0));
}
`;
