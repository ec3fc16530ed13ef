import { type Token, tokenizer, tokTypes } from "acorn";
import { descriptorPrefix } from "../../scxml/events/descriptors.js";
import { type ElementNode, listAttribute, textOf } from "../tree.js";

const DONE = "done.state.";

/** The attribute in which an element names states. */
export function referenceAttribute({ name }: ElementNode): string {
  return name === "transition" ? "target" : "initial";
}

/** The ids in an element's `target` or `initial`. */
export function namedStates(element: ElementNode): string[] {
  return listAttribute(element, referenceAttribute(element));
}

function holdsCode(attribute: string): boolean {
  return /^(cond|\w*expr|array|location)$/.test(attribute);
}

/** Every id that {@link withRenamedState} could find in an element, and possibly some words that are not ids. */
export function mentionedIds(element: ElementNode): string[] {
  const doneEvents = listAttribute(element, "event").filter((event) => event.startsWith(DONE));
  const code = [...element.attributes].flatMap(([name, value]) => (holdsCode(name) ? value : []));
  if (element.name === "script") code.push(textOf(element));
  return [
    ...namedStates(element),
    ...doneEvents.flatMap((event) => [event, descriptorPrefix(event)].map((name) => name.slice(DONE.length))),
    ...code.flatMap((text) => (/In|inState/.test(text) ? text.split(/[\s"'`()]+/) : [])),
  ];
}

/** A shallow copy of `element` with a state's new id in targets, initials, its done event and `In()` calls. */
export function withRenamedState(element: ElementNode, from: string, to: string, isNullModel: boolean): ElementNode {
  const findCalls = (code: string): number[] => (isNullModel ? findByPattern(code, from) : findInCalls(code, from));
  const done = DONE + from;
  const renameEvent = (event: string): string =>
    event === done || descriptorPrefix(event) === done ? DONE + to + event.slice(done.length) : event;
  const rename = (key: string, value: string): string => {
    if (key === referenceAttribute(element)) return value.replace(/[^ ]+/g, (id) => (id === from ? to : id));
    if (key === "event") return value.replace(/[^ ]+/g, renameEvent);
    const isCode = isNullModel ? key === "cond" : holdsCode(key);
    return isCode ? replaceAt(value, 0, findCalls(value), from.length, to) : value;
  };
  const attributes = new Map([...element.attributes].map(([key, value]) => [key, rename(key, value)]));
  if (element.name !== "script") return { ...element, attributes };
  const offsets = findCalls(textOf(element));
  let end = 0;
  const children = element.children.map((child) => {
    if (child.kind !== "text" && child.kind !== "cdata") return child;
    end += child.text.length;
    return { ...child, text: replaceAt(child.text, end - child.text.length, offsets, from.length, to) };
  });
  return { ...element, attributes, children };
}

/** Replaces `length` characters at each offset, in a piece of a text that begins at `start`. */
function replaceAt(piece: string, start: number, offsets: number[], length: number, replacement: string): string {
  let result = "";
  let done = 0;
  for (const offset of offsets.map((absolute) => absolute - start)) {
    if (offset + length <= 0 || offset >= piece.length) continue;
    if (offset >= 0) result += piece.slice(done, offset) + replacement;
    done = offset + length;
  }
  return result + piece.slice(done);
}

/** The offsets of `id` in `In("id")` and `_x.inState("id")`, outside strings and comments. */
function findInCalls(code: string, id: string): number[] {
  if (!code.includes(id)) return [];
  let tokens: Token[];
  try {
    tokens = [...tokenizer(code, { ecmaVersion: "latest" })];
  } catch {
    // C++, or a script with a syntax error.
    return findByPattern(code, id);
  }
  const text = (index: number): string => (tokens[index] ? code.slice(tokens[index].start, tokens[index].end) : "");
  return tokens.flatMap((token, index) => {
    const isString = token.type === tokTypes.string && text(index).slice(1, -1) === id;
    if (!isString && !(token.type === tokTypes.template && text(index) === id)) return [];
    const quotes = isString ? 0 : 1;
    let open = index - 1 - quotes;
    if (/^(QStringLiteral|QLatin1String|QString)$/.test(text(open - 1)) && text(open - 2) === "(") open -= 2;
    if (text(open) !== "(" || text(index + 1 + quotes) !== ")") return [];
    const owner = text(open - 2) === "." ? text(open - 3) : "";
    const isCall =
      owner === "_x" ? text(open - 1) === "inState" : /^(this)?$/.test(owner) && /^(In|inState)$/.test(text(open - 1));
    return isCall ? [token.start + 1 - quotes] : [];
  });
}

function findByPattern(code: string, id: string): number[] {
  const calls = code.matchAll(/(\b(?:In|inState)\s*\(\s*(?:Q\w+\s*\(\s*)?["']?)([^\s"'()]+)["']?\s*\)/g);
  return [...calls].filter((call) => call[2] === id).map((call) => call.index + call[1]!.length);
}
