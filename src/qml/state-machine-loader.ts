import { checkUrlOptions } from "../compiler/loading/fetch-chart.js";
import { OPTION_NAMES, reader } from "../compiler/loading/reader.js";
import { wrongArgument } from "../core/arguments.js";
import { QObject } from "../core/objects/object.js";
import { Signal } from "../core/objects/signal.js";
import { reportSlotError } from "../core/objects/slot-errors.js";
import { checkOptionNames } from "../core/options.js";
import { isResourceName } from "../core/resources/registry.js";
import { copyVariant, isPlainObject, isSameVariant, type QVariantMap } from "../core/variant/plain-values.js";
import { warn } from "../scxml/categories.js";
import { installChartReader } from "../scxml/chart-reader.js";
import { QScxmlDataModel } from "../scxml/datamodel/data-model.js";
import type { QScxmlError } from "../scxml/error.js";
import type { UrlOptions } from "../scxml/options.js";
import { type LoadedStateMachine, QScxmlStateMachine } from "../scxml/state-machine.js";
import { checkProperties } from "./checks.js";

/** What stands between the braces of a `StateMachineLoader` in QML. */
export interface StateMachineLoaderProperties {
  /** See {@link StateMachineLoader.source}. */
  source?: string | URL;
  /** See {@link StateMachineLoader.initialValues}. */
  initialValues?: QVariantMap;
  /** See {@link StateMachineLoader.dataModel}. */
  dataModel?: QScxmlDataModel | null;
  /** The options with which every chart is loaded. Qt has no such property. */
  options?: UrlOptions;
}

/** Whether a source is loaded with `fetch`. Where there are no files, as in a browser, a plain path is too. */
function isFetched(source: string): boolean {
  if (isResourceName(source)) return false;
  return /^(https?|data|blob):/i.test(source) || !globalThis.process?.getBuiltinModule;
}

/** Also refuses an option that is given as a property: ignoring it could leave a chart outside its sandbox. */
function checkOptions(properties: StateMachineLoaderProperties): void {
  checkOptionNames(properties.options ?? {}, OPTION_NAMES);
  checkUrlOptions(properties.options ?? {});
  const misplaced = OPTION_NAMES.find((name) => name in properties);
  if (misplaced) throw new TypeError(`'${misplaced}' is not a property of StateMachineLoader; put it in 'options'`);
}

/** Loads a chart, owns its machine and starts it. As in QML, its properties are read and assigned, not called. */
export class StateMachineLoader extends QObject {
  /** Emitted when {@link source} changes, after {@link stateMachineChanged}. */
  readonly sourceChanged: Signal = new Signal(this);
  /** Emitted when the old machine has gone, and when the new one is there but has not started. */
  readonly stateMachineChanged: Signal = new Signal(this);
  /** Emitted when {@link initialValues} changes. */
  readonly initialValuesChanged: Signal = new Signal(this);
  /** Emitted when {@link dataModel} changes. */
  readonly dataModelChanged: Signal = new Signal(this);
  /** Emitted when a chart cannot be loaded, besides the warnings. Qt has no such signal. */
  readonly failed: Signal<[errors: QScxmlError[]]> = new Signal(this);

  readonly #options: UrlOptions;
  #source = "";
  #machine: LoadedStateMachine | null = null;
  #initialValues: QVariantMap = {};
  #dataModel: QScxmlDataModel | null = null;
  /** The load that the last assignment of `source` began. The next assignment aborts it. */
  #load: AbortController | undefined;

  /** Makes a loader. If its `source` is a file, the machine is there when this returns. */
  constructor(properties: StateMachineLoaderProperties = {}, parent: QObject | null = null) {
    checkProperties(properties);
    checkOptions(properties);
    super(parent, properties.options?.dispatcher);
    this.#options = { ...properties.options, dispatcher: this.eventDispatcher() };
    this.initialValues = properties.initialValues ?? {};
    this.dataModel = properties.dataModel ?? null;
    this.source = properties.source ?? "";
  }

  /**
   * The path, resource or URL of the chart that is loaded; `""` if the last one failed. Assigning it, even the same, destroys
   * the machine and loads another. Assigning `""` does nothing. Unlike in Qt, it may be an `http:` or `https:` URL,
   * and then the machine and the new value arrive later.
   */
  get source(): string {
    return this.#source;
  }

  /** Sets `source`. */
  set source(source: string | URL) {
    if (typeof source !== "string" && !(source instanceof URL)) wrongArgument("source", "a string or a URL", source);
    const address = String(source);
    if (!address || this.isDestroyed()) return;
    this.#load?.abort();
    const load = (this.#load = new AbortController());
    this.#machine?.destroy();
    if (!this.#isCurrent(load)) return;
    // Installed here and not on import, so that a bundle of this entry's other exports has no parser.
    installChartReader(reader);
    const finish = (machine: LoadedStateMachine): void => this.#finish(load, address, machine);
    if (isFetched(address)) this.#fetch(address, load).then(finish, reportSlotError);
    else finish(QScxmlStateMachine.fromFile(/^file:/.test(address) ? new URL(address) : address, this.#options));
  }

  /** The loaded machine, or null. It is started from the event loop. */
  get stateMachine(): LoadedStateMachine | null {
    return this.#machine;
  }

  /** A copy of the initial values of this machine and of later ones. */
  get initialValues(): QVariantMap {
    return copyVariant(this.#initialValues);
  }

  /** Sets `initialValues`. */
  set initialValues(initialValues: QVariantMap) {
    if (!isPlainObject(initialValues)) wrongArgument("initialValues", "a plain object", initialValues);
    if (isSameVariant(initialValues, this.#initialValues)) return;
    this.#initialValues = copyVariant(initialValues);
    this.#machine?.setInitialValues(initialValues);
    this.initialValuesChanged.emit();
  }

  /**
   * The model for the machine, or null for the one that the chart names. It goes on to serve the next
   * {@link source}, unless you assign a new one before or after that.
   */
  get dataModel(): QScxmlDataModel | null {
    return this.#dataModel;
  }

  /** Sets `dataModel`. */
  set dataModel(dataModel: QScxmlDataModel | null) {
    if (dataModel !== null && !(dataModel instanceof QScxmlDataModel)) {
      wrongArgument("dataModel", "a QScxmlDataModel or null", dataModel);
    }
    if (dataModel === this.#dataModel) return;
    this.#dataModel = dataModel;
    if (!this.#machine?.isInitialized()) this.#giveModel();
    this.dataModelChanged.emit();
  }

  /** Destroys the machine, and cancels a chart that is on its way. */
  override destroy(): void {
    this.#load?.abort();
    super.destroy();
  }

  #fetch(address: string, load: AbortController): Promise<LoadedStateMachine> {
    const signal = this.#options.signal ? AbortSignal.any([load.signal, this.#options.signal]) : load.signal;
    return QScxmlStateMachine.fromUrl(address, { ...this.#options, signal });
  }

  #giveModel(): void {
    if (this.#dataModel && !this.#dataModel.stateMachine()) this.#machine?.setDataModel(this.#dataModel);
  }

  #isCurrent(load: AbortController): boolean {
    return load === this.#load && !this.isDestroyed();
  }

  #finish(load: AbortController, address: string, machine: LoadedStateMachine): void {
    const errors = machine.parseErrors();
    if (errors.length > 0 || !this.#isCurrent(load)) machine.destroy();
    else this.#adopt(machine);
    if (!this.#isCurrent(load)) return;
    for (const error of errors) warn(`StateMachineLoader: ${error.toString()}`);
    const previous = this.#source;
    this.#source = errors.length > 0 ? "" : address;
    if (this.#source !== previous) this.sourceChanged.emit();
    if (errors.length > 0) this.failed.emit(errors);
  }

  #adopt(machine: LoadedStateMachine): void {
    this.#machine = machine;
    machine.setParent(this);
    machine.setInitialValues(this.#initialValues);
    this.#giveModel();
    machine.destroyed.connect(() => {
      this.#machine = null;
      this.stateMachineChanged.emit();
    });
    this.stateMachineChanged.emit();
    this.eventDispatcher().post(() => {
      if (machine.isDestroyed()) return;
      // The model is given only now, since the application may assign a new one right after `source`.
      if (this.#dataModel) machine.setDataModel(this.#dataModel);
      machine.start();
    });
  }
}
