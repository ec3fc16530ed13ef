// The scjson format, as one table that the writer and the reader both follow.
import { ACTION_NAMES, GRAMMAR, isStateName } from "../../document/grammar.js";
import type { ElementNode } from "../../document/tree.js";

/** The error for a stack overflow. Both converters recurse, which only matters if `limits.nesting` was raised. */
export const TOO_DEEP_FOR_STACK = "the chart nests too deep to be converted; flatten it";

/** An XML attribute as a JSON member. */
export interface AttributeField {
  name: string;
  key: string;
  isList: boolean;
  /** The only values that the member may have. */
  choices: readonly string[] | undefined;
  /** What the schema puts in for an attribute that is not there. */
  fallback: string | undefined;
}

/** The children of one name as a JSON member. */
export interface ChildField {
  name: string;
  key: string;
  /** `"either"` is an object for one child and an array for several. */
  count: "many" | "optional" | "one" | "either";
}

/** How one of SCXML's elements is written. */
export interface ElementFormat {
  attributes: AttributeField[];
  children: ChildField[];
  /** Whether its text and markup go in a member named `content`. */
  hasValue: boolean;
  /** The member that keeps the order of children of mixed kinds. */
  orderKey: string | undefined;
}

const KEYS = new Map([
  ["if", "if_value"],
  ["else", "else_value"],
  ["raise", "raise_value"],
  ["type", "type_value"],
]);
const ATTRIBUTE_KEYS = new Map([
  ["scxml datamodel", "datamodel_attribute"],
  ["state initial", "initial_attribute"],
]);
const LISTS = new Set(["scxml initial", "state initial", "transition target"]);
const CHOICES = new Map([
  ["scxml binding", ["early", "late"]],
  ["scxml exmode", ["lax", "strict"]],
  ["history type", ["shallow", "deep"]],
  ["transition type", ["internal", "external"]],
  ["invoke autoforward", ["true", "false"]],
  [
    "assign type",
    "replacechildren firstchild lastchild previoussibling nextsibling replace delete addattribute".split(" "),
  ],
]);
const FALLBACKS = new Map([
  ["scxml version", "1.0"],
  ["scxml datamodel", "null"],
  ["send type", "scxml"],
  ["send delay", "0s"],
  ["invoke type", "scxml"],
  ["invoke autoforward", "false"],
  ["assign type", "replacechildren"],
]);
const COUNTS = new Map<string, ChildField["count"]>([
  ["initial transition", "one"],
  ["history transition", "one"],
  ["donedata content", "optional"],
  ["if else", "optional"],
  ["if elseif", "either"],
]);
/** Attributes that scjson's schema has, though neither the standard's text nor Qt does. */
const EXTRA_ATTRIBUTES = new Map([
  ["scxml", ["exmode"]],
  ["assign", ["type", "attr"]],
]);
/** The order in which empty members are written. */
const USUAL_ORDER = (
  "datamodel data script onentry onexit initial invoke transition state parallel final history donedata " +
  "param content finalize raise if foreach send assign log cancel elseif else"
).split(" ");

function formatOf(element: string): ElementFormat {
  const rule = GRAMMAR.get(element)!;
  const attributes = [...rule.attributes, ...(EXTRA_ATTRIBUTES.get(element) ?? [])].map((name) => {
    const place = `${element} ${name}`;
    const key = ATTRIBUTE_KEYS.get(place) ?? KEYS.get(name) ?? name;
    return { name, key, isList: LISTS.has(place), choices: CHOICES.get(place), fallback: FALLBACKS.get(place) };
  });
  const children = USUAL_ORDER.filter((name) => rule.children?.has(name)).map((name) => ({
    name,
    key: KEYS.get(name) ?? name,
    count: COUNTS.get(`${element} ${name}`) ?? "many",
  }));
  const stateOrder = element === "parallel" ? "region_order" : "state_order";
  const orderKey = rule.children?.has("state") ? stateOrder : rule.children?.has("log") ? "execution_order" : undefined;
  return { attributes, children, hasValue: element === "script" || !rule.children, orderKey };
}

/** By element name. */
export const FORMATS: ReadonlyMap<string, ElementFormat> = new Map(
  [...GRAMMAR.keys()].map((name) => [name, formatOf(name)]),
);

/** Whether the place of such a child among its siblings of other kinds has meaning. */
export function isOrdered(name: string, { orderKey }: ElementFormat): boolean {
  if (orderKey === "execution_order") return ACTION_NAMES.has(name) || name === "elseif" || name === "else";
  return orderKey !== undefined && isStateName(name);
}

/** A name with its namespace, as scjson writes it: `{namespace}local`. */
export function expandedName(namespace: string | undefined, local: string): string {
  return namespace ? `{${namespace}}${local}` : local;
}

/** The entry for a foreign element in an order field. */
export function foreignKind({ namespace, name }: ElementNode): string {
  return `{${namespace}}${name}`;
}
