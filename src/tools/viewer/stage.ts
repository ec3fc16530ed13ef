import { type SvgElement, toDom } from "../diagram/svg-tree.js";
import { button, html } from "./html.js";
import type { Status } from "./messages.js";

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const LARGEST_FIT = 1.35;
const LARGEST_SCALE = 6;
const FIT_MARGIN = 8;

/** The diagram, with what is active lit, and with pan and zoom. It fits its room until the user moves it. */
export class Stage {
  readonly element = html("div", {
    class: "stage",
    tabindex: "0",
    role: "group",
    "aria-label": "Diagram. Arrow keys pan, plus and minus zoom, 0 fits.",
  });
  readonly controls = html(
    "span",
    { class: "zoom" },
    button("−", { "aria-label": "Zoom out" }, () => this.#zoom(1 / ZOOM_STEP)),
    button("+", { "aria-label": "Zoom in" }, () => this.#zoom(ZOOM_STEP)),
    button("Fit", {}, () => this.#fit()),
  );
  readonly #pointers = new Map<number, PointerEvent>();
  #picture: SVGElement | undefined;
  #size = { width: 1, height: 1 };
  #view = { x: 0, y: 0, scale: 1 };
  #isFitted = true;

  constructor() {
    const { element } = this;
    new ResizeObserver(() => this.#isFitted && this.#fit()).observe(element);
    element.addEventListener("keydown", (event) => this.#onKey(event));
    element.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    element.addEventListener("dblclick", () => this.#fit());
    element.addEventListener("pointermove", (event) => this.#onPointerMove(event));
    element.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
  }

  /** A new version of the same chart keeps the user's view of the old one. */
  show(diagram: SvgElement | null): void {
    if (!diagram) return this.element.replaceChildren();
    const isSameChart = diagram.attributes["aria-label"] === this.#picture?.getAttribute("aria-label");
    this.#size = { width: Number(diagram.attributes.width), height: Number(diagram.attributes.height) };
    this.element.replaceChildren((this.#picture = toDom(diagram)));
    if (this.#isFitted || !isSameChart) this.#fit();
    else this.#apply();
  }

  light({ activeStates, lastTransitions }: Status): void {
    const states = new Set(activeStates.map(String));
    const transitions = new Set(lastTransitions.map(String));
    for (const shape of this.element.querySelectorAll<SVGElement>("[data-state]")) {
      shape.classList.toggle("active", states.has(shape.dataset.state!));
    }
    for (const arrow of this.element.querySelectorAll<SVGElement>("[data-transitions]")) {
      const isTaken = arrow.dataset.transitions!.split(" ").some((id) => transitions.has(id));
      arrow.classList.toggle("taken", isTaken);
    }
  }

  #fittingScale(): number {
    const { clientWidth, clientHeight } = this.element;
    const { width, height } = this.#size;
    const scale = Math.min((clientWidth - 2 * FIT_MARGIN) / width, (clientHeight - 2 * FIT_MARGIN) / height);
    return clamp(scale, 0.001, LARGEST_FIT);
  }

  #fit(): void {
    const scale = this.#fittingScale();
    const x = (this.element.clientWidth - this.#size.width * scale) / 2;
    const y = (this.element.clientHeight - this.#size.height * scale) / 2;
    this.#view = { x, y, scale };
    this.#isFitted = true;
    this.#apply();
  }

  #pan(right: number, down: number): void {
    this.#view.x += right;
    this.#view.y += down;
    this.#isFitted = false;
    this.#apply();
  }

  /** Zooms around the pointer of the event `around`, or else around the middle. */
  #zoom(factor: number, around?: MouseEvent): void {
    const view = this.#view;
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = around ? [around.clientX - left, around.clientY - top] : [width / 2, height / 2];
    const change = clamp(view.scale * factor, this.#fittingScale() / 2, LARGEST_SCALE) / view.scale;
    view.scale *= change;
    this.#pan((x - view.x) * (1 - change), (y - view.y) * (1 - change));
  }

  #apply(): void {
    const { x, y, scale } = this.#view;
    if (this.#picture) this.#picture.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 30;
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    this.#zoom(Math.exp(-clamp(pixels * (event.ctrlKey ? 5 : 1), -120, 120) / 500), event);
  }

  #onPointerMove(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    if (other) this.#zoom(distance(event, other) / distance(before, other), other);
    else this.#pan(event.clientX - before.clientX, event.clientY - before.clientY);
  }

  #onKey(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.#pan(PAN_STEP, 0),
      ArrowRight: () => this.#pan(-PAN_STEP, 0),
      ArrowUp: () => this.#pan(0, PAN_STEP),
      ArrowDown: () => this.#pan(0, -PAN_STEP),
      "+": () => this.#zoom(ZOOM_STEP),
      "=": () => this.#zoom(ZOOM_STEP),
      "-": () => this.#zoom(1 / ZOOM_STEP),
      "0": () => this.#fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

function distance(a: MouseEvent, b: MouseEvent): number {
  return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
}
