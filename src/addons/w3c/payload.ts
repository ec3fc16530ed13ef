import { DOMParser, Node, onErrorStopParsing } from "@xmldom/xmldom";
import { isPlainObject, setEntry } from "../../core/variant/plain-values.js";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text) as unknown;
  } catch {
    return undefined;
  }
}

function parseXml(text: string): unknown {
  if (!text.startsWith("<")) return undefined;
  try {
    return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, "text/xml");
  } catch {
    return undefined;
  }
}

/** Appendix B.2: a string is JSON if it can be, else an XML document if it can be, else text with its spaces normalised. */
export function readPayload(payload: unknown): unknown {
  if (typeof payload !== "string") return payload;
  const json = parseJson(payload);
  // Only XML's own white space is normalised, so a no-break space stays.
  return json !== undefined
    ? json
    : (parseXml(payload.trim()) ??
        payload
          .split(/[ \t\r\n]+/)
          .filter(Boolean)
          .join(" "));
}

/**
 * Appendix C.1: neither session may see the other change the data. So dates, collections, buffers and XML are copied
 * too. Functions and instances of other classes cannot be, and pass by reference.
 */
export function copyPayload(payload: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof payload !== "object" || payload === null) return payload;
  if (copies.has(payload)) return copies.get(payload);
  const remember = <Copy>(copy: Copy): Copy => (copies.set(payload, copy), copy);
  const inner = (item: unknown): unknown => copyPayload(item, copies);
  if (Array.isArray(payload) || isPlainObject(payload)) {
    const copy = remember((Array.isArray(payload) ? payload.slice() : {}) as Record<string, unknown>);
    for (const [key, item] of Object.entries(payload)) setEntry(copy, key, inner(item));
    return copy;
  }
  if (payload.constructor === Map) {
    const copy = remember(new Map());
    for (const [key, item] of payload as Map<unknown, unknown>) copy.set(inner(key), inner(item));
    return copy;
  }
  if (payload.constructor === Set) {
    const copy = remember(new Set());
    for (const item of payload as Set<unknown>) copy.add(inner(item));
    return copy;
  }
  if (payload instanceof Node) return remember(payload.cloneNode(true));
  if (payload.constructor === Date) return remember(new Date(payload));
  if (payload instanceof ArrayBuffer) return remember(payload.slice(0));
  const isTypedArray = ArrayBuffer.isView(payload) && !(payload instanceof DataView);
  return isTypedArray ? remember(Uint8Array.prototype.slice.call(payload) as unknown) : payload;
}
