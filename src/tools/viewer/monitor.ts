import { cached } from "../../core/collections.js";
import { drawChart, type LayoutName } from "../diagram/draw.js";
import type { SvgElement } from "../diagram/svg-tree.js";
import { shorten } from "../diagram/text.js";
import type { QScxmlInvokableService } from "../../scxml/invoke/invokable-service.js";
import { QScxmlScxmlService } from "../../scxml/invoke/scxml-service.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import type { QScxmlTableData } from "../../scxml/table-data.js";
import type { FamilyMember, LogEntry, Request, Update } from "./messages.js";
import { Probe } from "./probe.js";

const MOST_LOG_ENTRIES = 200;
const LONGEST_LOG_ENTRY = 1000;
/** In real milliseconds, whatever the machine's dispatcher, so that a busy machine's reports do not flood the page. */
const REPORT_DELAY = 25;

const diagramsByLayout: Record<LayoutName, WeakMap<QScxmlTableData, Promise<SvgElement>>> = {
  creator: new WeakMap(),
  auto: new WeakMap(),
};
let nextSerial = 0;

/** Watches a machine and those that it invokes, and tells a panel what to show. It needs no DOM. */
export class Monitor {
  readonly #send: (update: Update) => void;
  readonly #layout: LayoutName;
  readonly #probes = new Map<QScxmlStateMachine, Probe>();
  readonly #top: Probe;
  readonly #log: LogEntry[] = [];
  #shown: Probe;
  #drawnChart: QScxmlTableData | null | undefined;
  #pendingReport: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(machine: QScxmlStateMachine, send: (update: Update) => void, layout: LayoutName = "creator") {
    this.#send = send;
    this.#layout = layout;
    this.#shown = this.#top = this.#watch(machine, "");
    this.#watchChildren();
  }

  handle(request: Request): void {
    if (request.action === "submit") {
      this.#shown.machine.submitEvent(request.event, request.data);
    } else if (request.action === "show") {
      this.#shown = [...this.#probes.values()].find((probe) => probe.key === request.key) ?? this.#top;
    } else {
      this.#top.machine.stop();
      this.#top.machine.start();
    }
    this.#reportSoon();
  }

  /** Leaves the machines as they were before they were watched. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#pendingReport);
    for (const probe of this.#probes.values()) probe.info.destroy();
  }

  #watch(machine: QScxmlStateMachine, origin: string): Probe {
    const probe = new Probe(machine, {
      changed: () => this.#reportSoon(),
      servicesChanged: () => this.#watchChildren(),
      logged: (kind, text) => {
        this.#log.push({ serial: nextSerial++, kind, origin, text: shorten(text, LONGEST_LOG_ENTRY) });
        if (this.#log.length > MOST_LOG_ENTRIES) this.#log.shift();
        this.#reportSoon();
      },
    });
    this.#probes.set(machine, probe);
    return probe;
  }

  #watchChildren(): void {
    // A map's iterator also visits what is added on the way, so this reaches every generation.
    for (const parent of this.#probes.keys()) {
      if (parent.isDestroyed()) this.#probes.delete(parent);
      for (const service of parent.invokedServices()) {
        const child = machineOf(service);
        if (child && !this.#probes.has(child)) this.#watch(child, service.name() || service.id());
      }
    }
    this.#reportSoon();
  }

  #reportSoon(): void {
    if (!this.#isClosed) this.#pendingReport ??= setTimeout(() => this.#report(), REPORT_DELAY);
  }

  #report(): void {
    this.#pendingReport = undefined;
    if (this.#shown.machine.isDestroyed()) this.#shown = this.#top;
    if (this.#shown.machine.tableData() !== this.#drawnChart) void this.#draw(this.#shown);
    const { machine } = this.#top;
    const family = this.#familyOf(machine, machine.name(), 0);
    this.#send({ status: { ...this.#shown.status(), family, log: [...this.#log] } });
  }

  #familyOf(machine: QScxmlStateMachine, name: string, depth: number): FamilyMember[] {
    const descendants = machine.invokedServices().flatMap((service) => {
      const child = machineOf(service);
      const label = service.name() || service.id();
      return child ? this.#familyOf(child, label, depth + 1) : { depth: depth + 1, name: label, detail: "service" };
    });
    const detail = machine.activeStateNames().join(", ");
    return [{ key: this.#probes.get(machine)?.key, depth, name, detail }, ...descendants];
  }

  async #draw({ machine, info }: Probe): Promise<void> {
    const chart = (this.#drawnChart = machine.tableData());
    this.#send({
      diagram: null,
      problem: chart ? "" : machine.parseErrors().join("\n") || "The machine has no chart.",
    });
    if (!chart) return;
    const drawing = cached(diagramsByLayout[this.#layout], chart, () => drawChart(info, this.#layout));
    const update = await drawing.then(
      (diagram) => ({ diagram }),
      (error: Error) => ({ problem: `No diagram: ${error.message}` }),
    );
    if (!this.#isClosed && chart === this.#drawnChart) this.#send(update);
  }
}

function machineOf(service: QScxmlInvokableService): QScxmlStateMachine | undefined {
  return service instanceof QScxmlScxmlService ? service.stateMachine() : undefined;
}
