import { checkArgument, wrongArgument } from "../core/arguments.js";
import { checkOptionNames } from "../core/options.js";
import type { ScxmlSource } from "../scxml/chart-reader.js";
import type { QScxmlError } from "../scxml/error.js";
import type { LoadOptions } from "../scxml/options.js";
import { Loader } from "../scxml/loader.js";
import type { LoadedStateMachine } from "../scxml/state-machine.js";
import { defaultLoader } from "./loading/file-loader.js";
import { machineOf, OPTION_NAMES, reader } from "./loading/reader.js";

/** Turns a chart's text into a machine. {@link QScxmlStateMachine.fromData} does the same in one call. */
export class QScxmlCompiler {
  /** The base of classes that read the files that a chart names. */
  static readonly Loader: typeof Loader = Loader;

  readonly #data: ScxmlSource;
  readonly #options: LoadOptions;
  #fileName = "";
  #errors: readonly QScxmlError[] = [];

  /** Takes the chart itself where Qt takes a `QXmlStreamReader`. */
  constructor(data: ScxmlSource, options: LoadOptions = {}) {
    checkOptionNames(options, OPTION_NAMES);
    this.#data = data;
    this.#options = { ...options };
  }

  /** The name used in errors, and the place from which `src` files are looked for. */
  fileName(): string {
    return this.#fileName;
  }

  /** Sets {@link QScxmlCompiler.fileName}. */
  setFileName(fileName: string): void {
    checkArgument("fileName", "string", fileName);
    this.#fileName = fileName;
  }

  /** What reads the files that the chart names. */
  loader(): Loader {
    return this.#options.loader ?? defaultLoader;
  }

  /** Sets {@link QScxmlCompiler.loader}, which the machine gets too. */
  setLoader(newLoader: Loader): void {
    if (typeof newLoader?.load !== "function") wrongArgument("newLoader", "a Loader", newLoader);
    this.#options.loader = newLoader;
  }

  /** Always returns a machine. If there are {@link errors}, it does not start. */
  compile(): LoadedStateMachine {
    const chart = reader.readData(this.#data, this.#fileName, this.#options);
    this.#errors = chart.errors;
    return machineOf(chart, this.#options);
  }

  /** The errors of the last {@link compile}. */
  errors(): QScxmlError[] {
    return [...this.#errors];
  }
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- lets `QScxmlCompiler.Loader` be a type too, as in C++
export declare namespace QScxmlCompiler {
  /** The type of a loader. */
  type Loader = InstanceType<typeof Loader>;
}
