// What XState has no counterpart of, as far as one element shows it.
import { walkChart } from "../../../document/nodes.js";
import { childrenNamed, type ElementNode, ownChildren, textOf } from "../../../document/tree.js";
import { quoted } from "../../../document/text.js";
import { SYSTEM_NAMES } from "../../../scxml/datamodel/scope.js";
import { SCXML_PROCESSOR } from "../../../scxml/dialect.js";
import { calledName } from "../expressions.js";
import type { XStateConverterOptions } from "../options.js";

const UNSUPPORTED_ATTRIBUTES = new Map([
  ["send", ["targetexpr", "typeexpr", "idlocation"]],
  ["cancel", ["sendidexpr"]],
  ["invoke", ["typeexpr", "srcexpr", "idlocation"]],
]);

/** The attributes that name variables without being scripts. */
const NAMING_ATTRIBUTES = new Map([
  ["data", ["id"]],
  ["foreach", ["item", "index"]],
  ["param", ["location"]],
  ["send", ["namelist"]],
  ["invoke", ["namelist"]],
]);

/** Marks the `type` of an `<invoke>` that starts a custom service, whose name follows. */
export const SERVICE_TYPE = "xstate:";

type Refuse = (reason: string) => void;

/** Refuses an element if it must. An `<invoke>` is rewritten so that the compiler looks for no file. */
export function checkElement(
  element: ElementNode,
  parent: ElementNode | undefined,
  root: ElementNode,
  options: Required<XStateConverterOptions>,
  refuse: Refuse,
): void {
  const { name, attributes } = element;
  const model = root.attributes.get("datamodel") || "null";
  for (const key of UNSUPPORTED_ATTRIBUTES.get(name) ?? [])
    if (attributes.get(key)) refuse(`has '${key}', which XState lacks`);
  const variables = NAMING_ATTRIBUTES.get(name)?.flatMap((key) => attributes.get(key)?.split(/\s+/) ?? []);
  for (const variable of variables ?? []) {
    const isReadable = variable === "_name" && name !== "data" && name !== "foreach";
    const isReserved = SYSTEM_NAMES.includes(variable) || variable === "__proto__";
    if (isReserved && !isReadable) refuse(`names ${variable}, which an XState context cannot hold`);
  }
  if (name !== "data" && attributes.get("id") === "__proto__")
    refuse("has the id '__proto__', which XState cannot hold");
  if (attributes.get("event")?.match(/(^| )xstate\b/))
    refuse("names an event that starts with 'xstate', as XState's own do");
  if (attributes.get("event")?.includes("(")) refuse("names an event with '(', which XState matches differently");
  if (!parent && model.startsWith("cplusplus")) refuse("has the cplusplus data model");
  if (!parent && attributes.get("binding") === "late") refuse("binds data late, and XState makes its context at once");

  const isCustomAction = name === "script" && Object.hasOwn(options.customActions, calledName(textOf(element)));
  if (isCustomAction && parent === root)
    refuse("runs a custom action before the machine starts; move it to an <onentry>");
  if (model === "null" && !isCustomAction && (needsDataModel(element) || attributes.get("namelist"))) {
    refuse('needs datamodel="ecmascript"');
  }
  if (name === "send") checkSend(element, refuse);
  if (name === "invoke") checkInvoke(element, options, refuse);
}

function needsDataModel({ name, attributes }: ElementNode): boolean {
  if (/^(script|assign|data|foreach|param|if)$/.test(name)) return true;
  return name !== "log" && [...attributes].some(([key, value]) => value && key.endsWith("expr"));
}

function checkSend({ attributes }: ElementNode, refuse: Refuse): void {
  const target = attributes.get("target") || "#_internal";
  const type = attributes.get("type") || SCXML_PROCESSOR;
  if (target !== "#_internal") refuse(`has the target ${quoted(target)}; only sends to the machine itself convert`);
  if (type !== SCXML_PROCESSOR && type !== "qt:signal") refuse(`has the type ${quoted(type)}, which XState lacks`);
}

/** Of two timers with one id XState can cancel only the later, and Qt cancels the earlier. It returns the ids. */
export function checkCancels(root: ElementNode, refuse: (cancel: ElementNode, reason: string) => void): Set<string> {
  const cancelledId = (action: ElementNode | undefined): string | undefined =>
    action?.name === "cancel" ? action.attributes.get("sendid") : undefined;
  const cancels: ElementNode[] = [];
  /** For each `<send>` of an id: where that id is cancelled, so that the send cannot make a second timer. */
  const guards = new Map<string, ("before" | "on exit" | undefined)[]>();
  const cancelledOnExit = new Map<ElementNode, Set<string | undefined>>();
  walkChart(root, (element, parent) => {
    if (element.name === "cancel") cancels.push(element);
    cancelledOnExit.set(element, new Set(childrenNamed(element, "onexit").flatMap(ownChildren).map(cancelledId)));
    ownChildren(element).forEach(({ name, attributes }, index, actions) => {
      const id = name === "send" && attributes.get("id");
      if (!id) return;
      const isCancelledOnExit = element.name === "onentry" && cancelledOnExit.get(parent!)!.has(id);
      if (!guards.has(id)) guards.set(id, []);
      guards
        .get(id)!
        .push(cancelledId(actions[index - 1]) === id ? "before" : isCancelledOnExit ? "on exit" : undefined);
    });
  });
  const isSafe = (sends: (string | undefined)[]): boolean =>
    sends.every((guard) => guard === "before" || (guard === "on exit" && sends.length === 1));
  const unsafeIds = new Set([...guards].filter(([, sends]) => !isSafe(sends)).map(([id]) => id));
  const advice = "cancel it right before each <send>, or in the <onexit> of the one state whose <onentry> sends it";
  for (const cancel of cancels) {
    const id = cancelledId(cancel) ?? "";
    if (!unsafeIds.has(id)) continue;
    refuse(cancel, `may find several timers named ${quoted(id)}, and XState would cancel another one; ${advice}`);
  }
  return new Set(cancels.flatMap((cancel) => cancelledId(cancel) ?? []));
}

function checkInvoke(invoke: ElementNode, { customServices }: Required<XStateConverterOptions>, refuse: Refuse): void {
  const { attributes } = invoke;
  const service = [attributes.get("src"), attributes.get("type")].find(
    (name) => name && Object.hasOwn(customServices, name),
  );
  if (!service) refuse("starts no custom service; give customServices an entry named as its 'src' or 'type'");
  else if (childrenNamed(invoke, "content").length > 0) refuse("has <content>; pass values with <param>");
  if (childrenNamed(invoke, "finalize").length > 0) refuse("has <finalize>, which XState lacks");
  if (!/^(false)?$/.test(attributes.get("autoforward") ?? "")) refuse("has 'autoforward', which XState lacks");
  attributes.set("type", SERVICE_TYPE + service).delete("src");
}
