import { append } from "../../core/collections.js";
import { isPlainObject } from "../../core/variant/plain-values.js";
import { isXmlNode } from "../../core/variant/dom-node.js";
import type { IncomingEvent, OutgoingEvent } from "../../scxml/extensions/index.js";

const FORM_TYPE = "application/x-www-form-urlencoded";
const NAME_PARAMETER = "_scxmleventname";

/** A POST, on its way in or out. */
export interface Message {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/** A replacer for the values that `JSON.stringify` would turn into `{}`, or fail on. */
function toJson(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return isXmlNode(value) ? value.toString() : value;
}

function asText(value: unknown): string {
  if (typeof value !== "object" || !value) return String((value as string | undefined) ?? "");
  const json = JSON.stringify(value, toJson);
  // A date or an XML document needs no quotes around it.
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}

/** Parameters become a form. Other content is the whole body, and the event's name moves to the query. */
export function encodeMessage({ name, target, data, parameters }: OutgoingEvent): Message {
  const url = new URL(target);
  const headers = { "content-type": FORM_TYPE };
  if (data !== undefined && data !== null && !isPlainObject(data)) {
    if (name) url.searchParams.set(NAME_PARAMETER, name);
    return { url, headers, body: encodeURIComponent(asText(data)) };
  }
  const form = new URLSearchParams(name ? { [NAME_PARAMETER]: name } : {});
  for (const [key, value] of parameters ?? Object.entries(data ?? {})) form.append(key, asText(value));
  return { url, headers, body: form.toString() };
}

/** Unlike `URLSearchParams`, it throws for escapes that are not UTF-8. */
function decodeField(text: string): string {
  return decodeURIComponent(text.replaceAll("+", " "));
}

/** A name that is repeated gets an array of its values. */
function decodeForm(body: string): { name?: string; data: unknown } {
  // Clients such as curl call any body a form unless they are told otherwise.
  if (body.trimStart().startsWith("<")) return { data: body };
  if (!body.includes("=")) return { data: decodeField(body) || undefined };
  const fields = new Map<string, string[]>();
  for (const field of body.split("&").filter(Boolean)) {
    const [key = "", ...rest] = field.split("=").map(decodeField);
    append(fields, key, rest.join("="));
  }
  const name = fields.get(NAME_PARAMETER)?.[0];
  fields.delete(NAME_PARAMETER);
  const entries = [...fields].map(([key, values]) => [key, values.length > 1 ? values : values[0]]);
  return { name, data: entries.length > 0 ? Object.fromEntries(entries) : undefined };
}

function decodeBody({ headers, body }: Message): { name?: string; data: unknown } {
  const type = headers["content-type"]?.split(";")[0]!.trim().toLowerCase();
  if (type === FORM_TYPE) return decodeForm(body);
  if (!body) return { data: undefined };
  return { data: type === "application/json" ? (JSON.parse(body) as unknown) : body };
}

/** Throws if the body is not what its type says. */
export function decodeMessage(message: Message): IncomingEvent {
  const { url, headers, body } = message;
  const { name, data } = decodeBody(message);
  const head = Object.entries(headers).map(([key, value]) => `${key}: ${value}`);
  return {
    name: name || url.searchParams.get(NAME_PARAMETER) || "HTTP.POST",
    data,
    raw: [`POST ${url.pathname}${url.search} HTTP/1.1`, ...head, "", body].join("\r\n"),
  };
}
