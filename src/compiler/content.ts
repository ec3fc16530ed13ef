import { isIdentifier } from "../scxml/datamodel/scope.js";
import { chosenContent } from "../document/grammar.js";
import { serializeContent } from "../document/xml/serialize.js";
import { type ElementNode, hasChildElements, listAttribute, ownChildren, textOf } from "../document/tree.js";
import type { Rules } from "../scxml/dialect.js";
import {
  type BranchRow,
  type ContainerId,
  type EvaluatorId,
  type EvaluatorKind,
  type Instruction,
  NONE,
  type ParameterInfo,
  type PayloadRow,
  type StringId,
  type TextOrEvaluator,
} from "../scxml/table.js";
import type { TableBuilder } from "./table-builder.js";

/** Compiles executable content, data and payloads. */
export class ContentCompiler {
  /** The `<invoke>` elements found among executable content. As in Qt, the state around them adopts them. */
  readonly strayInvokes: ElementNode[] = [];
  readonly #table: TableBuilder;
  readonly #rules: Rules;
  /** The text of the file that each `src` names. */
  readonly #files: ReadonlyMap<ElementNode, string>;

  constructor(table: TableBuilder, rules: Rules, files: ReadonlyMap<ElementNode, string>) {
    this.#table = table;
    this.#rules = rules;
    this.#files = files;
  }

  block(elements: readonly ElementNode[]): ContainerId | undefined {
    // Loops and no callbacks, here and for branches: content nests 1,000 deep, and each stack frame counts.
    const instructions: Instruction[] = [];
    for (let i = 0; i < elements.length; i++) {
      const instruction = this.instruction(elements[i]!);
      if (instruction) instructions.push(instruction);
    }
    // `push` leaves spare capacity in an array, which a copy drops.
    return this.#table.block(instructions.slice());
  }

  instruction(element: ElementNode): Instruction | undefined {
    const table = this.#table;
    const { attributes } = element;
    const context = table.context(element);
    switch (element.name) {
      case "raise":
        return { op: "raise", context, event: attributes.get("event") ?? "" };
      case "send":
        return this.#send(element);
      case "cancel":
        return { op: "cancel", context, sendId: table.textOrEvaluator(element, "sendid") ?? "" };
      case "log": {
        const value = table.optionalEvaluator("expression", element, "expr");
        return { op: "log", context, label: attributes.get("label") ?? "", value };
      }
      case "script": {
        const source = this.#files.get(element) ?? textOf(element);
        return source ? { op: "script", context, id: table.evaluator("script", source, element) } : undefined;
      }
      case "assign": {
        const value = this.#value(element) ?? ["expression", ""];
        return { op: "assign", context, id: this.#assignment(element, attributes.get("location") ?? "", ...value) };
      }
      case "data": {
        const id = attributes.get("id") ?? "";
        const value = this.#value(element);
        if (id) table.dataNames.push(table.string(id));
        return value && { op: "initialize", context, id: this.#assignment(element, id, ...value) };
      }
      case "if":
        return { op: "if", context, branches: this.#branches(element) };
      case "foreach":
        return { op: "foreach", context, id: this.#loop(element), block: this.block(ownChildren(element)) };
      case "invoke":
        this.strayInvokes.push(element);
        return undefined;
      default:
        return undefined;
    }
  }

  /** The data of a `<send>` or a `<donedata>`. */
  payload(element: ElementNode): PayloadRow {
    // Qt reads a missing `namelist` name as undefined. The w3c dialect makes it a parameter, so that it fails.
    const { parameters, names } = this.arguments(element, () => true);
    const content = chosenContent(element);
    return {
      parameters: parameters.length > 0 ? parameters : undefined,
      names: names.length > 0 ? names : undefined,
      content: content && this.#content(content),
    };
  }

  /** The `<param>`s and the `namelist`. In the w3c dialect, each name that `isChosen` accepts becomes a parameter. */
  arguments(element: ElementNode, isChosen = isPath): { parameters: ParameterInfo[]; names: StringId[] } {
    const parameters = this.#parameters(element);
    const names: StringId[] = [];
    for (const name of listAttribute(element, "namelist")) {
      if (this.#rules.dropsFailedSends && isChosen(name)) parameters.push(this.#locationParameter(element, name, name));
      else names.push(this.#table.string(name));
    }
    return { parameters, names };
  }

  #parameters(element: ElementNode): ParameterInfo[] {
    const table = this.#table;
    const parameters = ownChildren(element).filter(({ name }) => name === "param");
    return parameters.map((parameter) => {
      const name = parameter.attributes.get("name") ?? "";
      const expr = table.optionalEvaluator("expression", parameter, "expr");
      if (expr !== undefined) return { name: table.string(name), expr, location: NONE };
      return this.#locationParameter(parameter, name, parameter.attributes.get("location") ?? "");
    });
  }

  /** An element's `idlocation`. A path such as `a.b` gets an evaluator, which the data model finds by its text. */
  idLocation(element: ElementNode): string | undefined {
    const location = element.attributes.get("idlocation") || undefined;
    if (location && isPath(location)) this.#table.evaluator("location", location, element);
    return location;
  }

  #locationParameter(element: ElementNode, name: string, location: string): ParameterInfo {
    const table = this.#table;
    const expr = isPath(location) ? table.evaluator("expression", location, element) : NONE;
    // An empty `<finalize>` assigns to the location, which needs an evaluator of its own.
    if (expr !== NONE && this.#rules.copiesBackOnEmptyFinalize) table.evaluator("location", location, element);
    return { name: table.string(name), expr, location: table.string(location) };
  }

  #send(element: ElementNode): Instruction {
    const table = this.#table;
    return {
      op: "send",
      context: table.context(element),
      event: table.textOrEvaluator(element, "event"),
      target: table.textOrEvaluator(element, "target"),
      type: table.textOrEvaluator(element, "type"),
      delay: table.textOrEvaluator(element, "delay"),
      id: element.attributes.get("id") || undefined,
      idLocation: this.idLocation(element),
      ...this.payload(element),
      writtenContent: this.#writtenContent(element),
    };
  }

  /** The `<content>` as written, for a send type of the application's. Qt's own types get only its words. */
  #writtenContent(send: ElementNode): string | undefined {
    const hasType = send.attributes.get("type") || send.attributes.get("typeexpr");
    const content = hasType && chosenContent(send);
    if (!content || content.attributes.get("expr")) return undefined;
    const text = markupOf(content).trim();
    return text && text !== this.#content(content) ? text : undefined;
  }

  #content(element: ElementNode): TextOrEvaluator | undefined {
    const evaluator = this.#table.optionalEvaluator("expression", element, "expr");
    if (evaluator !== undefined) return evaluator;
    const text = this.#inlineText(element).trim();
    return (this.#rules.readsContentAsMarkup ? text : text.replace(/\s+/g, " ")) || undefined;
  }

  #inlineText(element: ElementNode): string {
    return this.#rules.readsContentAsMarkup ? markupOf(element) : textOf(element);
  }

  /** The value of a `<data>` or an `<assign>`, if it has one. */
  #value(element: ElementNode): [EvaluatorKind, string] | undefined {
    const expr = element.attributes.get("expr");
    if (expr) return ["expression", expr];
    const text = (this.#files.get(element) ?? this.#inlineText(element)).trim();
    return text ? [this.#rules.readsContentAsMarkup ? "markup" : "content", text] : undefined;
  }

  #assignment(element: ElementNode, location: string, kind: EvaluatorKind, source: string): EvaluatorId {
    const table = this.#table;
    const row = {
      dest: table.string(location),
      expr: table.string(source),
      context: table.context(element),
      value: table.evaluator(kind, source, element),
      location: table.evaluator("location", location, element),
    };
    return table.assignments.push(row) - 1;
  }

  #branches(element: ElementNode): BranchRow[] {
    const branches: { head: ElementNode; body: ElementNode[] }[] = [{ head: element, body: [] }];
    for (const child of ownChildren(element)) {
      if (child.name === "elseif" || child.name === "else") branches.push({ head: child, body: [] });
      else branches.at(-1)!.body.push(child);
    }
    const rows: BranchRow[] = [];
    for (const { head, body } of branches) {
      rows.push({ condition: this.#table.optionalEvaluator("condition", head, "cond"), block: this.block(body) });
    }
    return rows;
  }

  #loop(element: ElementNode): EvaluatorId {
    const table = this.#table;
    const array = element.attributes.get("array") ?? "";
    const row = {
      array: table.string(array),
      item: table.string(element.attributes.get("item")),
      index: table.string(element.attributes.get("index")),
      context: table.context(element),
      value: table.evaluator("expression", array, element),
    };
    return table.loops.push(row) - 1;
  }
}

function markupOf(element: ElementNode): string {
  return hasChildElements(element) ? serializeContent(element) : textOf(element);
}

/** Whether a location reaches inside a value. Anything else is a name, which may be odd, as `a-b` is. */
function isPath(location: string): boolean {
  return !isIdentifier(location) && /[.[]/.test(location);
}
