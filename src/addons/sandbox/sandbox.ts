import type { QScxmlDataModel } from "../../scxml/datamodel/data-model.js";
import { meterKey } from "../../scxml/options.js";
import type { Loader } from "../../scxml/loader.js";
import { Allowance } from "./allowance.js";
import { Instance } from "./instance.js";
import { SandboxDataModel } from "./model.js";
import { readOptions, type SandboxOptions } from "./options.js";
import { settingsByModelFactory } from "./recognition.js";

/** Options for a machine: pass the whole of it to `fromFile`, `fromData`, `fromUrl` or a compiled chart's constructor. */
export interface Sandbox {
  /** Makes a data model whose scripts run in this sandbox. Its machine's children get such models too. */
  readonly createScriptModel: () => QScxmlDataModel;
  /** The loader from the options, or one that refuses every file. */
  readonly loader: Loader;
}

/**
 * Loads an instance of QuickJS for any number of machines. They cannot see each other, but they share its memory, so
 * make one sandbox for each party that should not be able to hinder another. Qt has no such function.
 *
 * @param options - The limits, and the loader for the files that charts may name.
 * @throws If an option is out of range, or the package `quickjs-emscripten` is missing.
 *
 * @example
 * ```ts
 * import { createSandbox } from "qscxml/sandbox";
 *
 * const machine = QScxmlStateMachine.fromFile("door.scxml", await createSandbox({ timeLimit: 100 }));
 * machine.start();
 * ```
 */
export async function createSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const settings = readOptions(options);
  const load = async (): Promise<void> => {
    // A broken instance is replaced. If its replacement cannot be loaded, it stays and goes on saying what is wrong.
    instance = await Instance.load(settings, () => void load().catch(() => {}));
  };
  let instance: Instance;
  await load();
  const shared = {
    settings,
    allowance: new Allowance(settings),
    instance: () => instance,
    createScriptModel: (): QScxmlDataModel => new SandboxDataModel(shared),
  };
  // A chart without scripts never asks for a model, and is metered all the same.
  Object.assign(shared.createScriptModel, { [meterKey]: shared.allowance.meter });
  settingsByModelFactory.set(shared.createScriptModel, settings);
  return { createScriptModel: shared.createScriptModel, loader: settings.loader };
}
