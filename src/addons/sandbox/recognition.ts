// A module of its own, so that `qscxml/worker` can recognise a sandbox's options without importing the sandbox.
import type { SandboxSettings } from "./options.js";

/** Each sandbox's settings by its `createScriptModel`, which survives spreading the sandbox into other options. */
export const settingsByModelFactory = new WeakMap<object, SandboxSettings>();

/** The settings of the sandbox that these options of a machine hold, if they hold one. */
export function sandboxSettingsOf(options: { createScriptModel?: object }): SandboxSettings | undefined {
  return options.createScriptModel && settingsByModelFactory.get(options.createScriptModel);
}
