import type { QScxmlError } from "./error.js";
import type { LoadOptions, UrlOptions } from "./options.js";
import type { Loader } from "./loader.js";
import type { LoadedStateMachine } from "./state-machine.js";
import type { QScxmlTableData } from "./table-data.js";

/** Stands for a `QIODevice`: text, bytes, or anything whose `readAll()` gives one of them. */
export type ScxmlSource =
  | string
  | Uint8Array
  | ArrayBuffer
  | {
      /** Gives all the contents. */
      readAll(): string | Uint8Array | ArrayBuffer;
    };

export interface ReadChart {
  /** Absent if there are errors. */
  readonly tableData?: QScxmlTableData;
  readonly errors: readonly QScxmlError[];
}

/** What the runtime needs of the compiler, which it must not import. Importing `qscxml` installs it. */
export interface ChartReader {
  readonly defaultLoader: Loader;
  readData(data: ScxmlSource, fileName: string, options: LoadOptions): ReadChart;
  /** Reads what the chart in `fromFileName` names. */
  readSource(name: string, fromFileName: string, options: LoadOptions): ReadChart;
  fromFile(fileName: string | URL, options: LoadOptions): LoadedStateMachine;
  fromData(data: ScxmlSource, fileName: string, options: LoadOptions): LoadedStateMachine;
  fromDocument(document: object, fileName: string, options: LoadOptions): LoadedStateMachine;
  fromUrl(url: string | URL, options: UrlOptions): Promise<LoadedStateMachine>;
}

export let installedReader: ChartReader | undefined;

export function installChartReader(reader: ChartReader): void {
  installedReader = reader;
}

export function chartReader(): ChartReader {
  if (!installedReader) throw new Error("qscxml/runtime cannot read charts; import 'qscxml' too");
  return installedReader;
}
