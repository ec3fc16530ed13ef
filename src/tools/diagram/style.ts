import { FONT_SIZE } from "./text.js";

export const MONOSPACE = `ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace`;

/** Each colour on light and on dark. */
const PALETTE = {
  paper: ["#ffffff", "#161a22"],
  shade: ["#f5f7fa", "#1c212b"],
  tile: ["#eaeef5", "#2a3140"],
  rule: ["#c3cbd9", "#3c4558"],
  line: ["#6b778c", "#8793a8"],
  ink: ["#1b2230", "#e6eaf2"],
  soft: ["#556176", "#a3aec2"],
  guard: ["#7a4bb3", "#c3a6f0"],
} as const;

type Colour = (name: keyof typeof PALETTE) => string;

/** The colours for a file, since many programs that read SVG know only plain colours. */
export const lightColour: Colour = (name) => PALETTE[name][0];

/** The colours for a page, whose `color-scheme` decides between light and dark. */
export const adaptiveColour: Colour = (name) => `light-dark(${PALETTE[name].join(", ")})`;

export function diagramStyle(colour: Colour): string {
  return `
.diagram text { font-family: ${MONOSPACE}; font-size: ${FONT_SIZE}px; font-variant-ligatures: none; fill: ${colour("ink")} }
.diagram .box { fill: ${colour("paper")}; stroke: ${colour("rule")} }
.diagram .odd .box { fill: ${colour("shade")} }
.diagram .atomic .box { fill: ${colour("tile")}; stroke: ${colour("line")} }
.diagram .region .box, .diagram .default .line { stroke-dasharray: 5 3 }
.diagram .compound .name { font-weight: bold }
.diagram .chart .name, .diagram .event { fill: ${colour("soft")} }
.diagram .guard { fill: ${colour("guard")} }
.diagram .arrow text { text-anchor: middle }
.diagram .letter { text-anchor: middle; font-size: 10px; font-weight: bold }
.diagram .line, .diagram .ring { fill: none; stroke: ${colour("line")}; stroke-width: 1.2 }
.diagram .head, .diagram .sign { fill: ${colour("line")} }
.diagram .dot { fill: ${colour("soft")} }
`;
}

/** What a diagram with Qt Creator's layout needs besides. */
export function creatorStyle(colour: Colour): string {
  return `.creator { font-size: ${FONT_SIZE}px }
.creator .shape .name { font-size: inherit }
.creator .backing { fill: ${colour("paper")}; fill-opacity: 0.7 }
.creator .box.painted, .creator .head.painted, .creator .inked text, .creator .inked .sign { fill: currentColor }
.creator .line.painted, .creator .inked .ring { stroke: currentColor }
`;
}
