import { type DocumentNode, type ElementNode, QT_CREATOR_NAMESPACE } from "../document/tree.js";
import type { CompiledChart } from "./structure.js";

const ATTRIBUTES = [
  "geometry",
  "scenegeometry",
  "initialGeometry",
  "localGeometry",
  "startTargetFactors",
  "endTargetFactors",
  "movePoint",
  "stateColor",
  "fontColor",
] as const;

/** The attributes of a `qt:editorinfo` that a diagram uses, as they are written. */
export type EditorInfo = { [Name in (typeof ATTRIBUTES)[number]]?: string };

/** What Qt Creator has noted in a chart, by the table's rows. Generated code holds it, so its form must stay. */
export interface EditorLayout {
  readonly states: Record<number, EditorInfo | undefined>;
  readonly transitions: Record<number, EditorInfo | undefined>;
}

/**
 * A chart's {@link EditorLayout} as JSON, if it has one. One string is the least that a loaded chart can keep: it holds
 * on to neither the tree nor the chart's text, and only a diagram pays for reading it.
 */
export function editorLayoutOf({ table, stateElements, transitionElements }: CompiledChart): string | undefined {
  if (!stateElements.some((element) => element.children.some(isEditorInfo))) return undefined;
  const { states, transitions }: EditorLayout = { states: {}, transitions: {} };
  stateElements.forEach((element, row) => {
    const info = infoOf(element);
    const initial = element.children.find(isInitial);
    const initialGeometry = initial && infoOf(initial)?.geometry;
    const { parent } = table.states[row]!;
    // `scenegeometry` only repeats `geometry`, unless the parent's position is unknown.
    if (info?.geometry && (parent === 0 || states[parent]?.geometry)) info.scenegeometry = undefined;
    states[row] = initialGeometry ? { ...info, initialGeometry } : info;
  });
  transitionElements.forEach((element, row) => {
    if (element.name === "transition") transitions[row] = infoOf(element);
  });
  return JSON.stringify({ states, transitions });
}

function isInitial(node: DocumentNode): node is ElementNode {
  return node.kind === "element" && node.name === "initial";
}

function isEditorInfo(node: DocumentNode): node is ElementNode {
  return node.kind === "element" && node.name === "editorinfo" && node.namespace === QT_CREATOR_NAMESPACE;
}

function infoOf(element: ElementNode): EditorInfo | undefined {
  const attributes = element.children.find(isEditorInfo)?.attributes;
  if (!attributes) return undefined;
  const info: EditorInfo = {};
  for (const name of ATTRIBUTES) if (attributes.has(name)) info[name] = attributes.get(name);
  return info;
}
