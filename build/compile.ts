// Does what `tsc` would, except that the JavaScript comes from a copy of the source with short internal names.
import ts from "typescript";
import { shortenNames } from "./shorten-names.js";

function check(program: ts.Program, advice: string): void {
  const errors = ts.getPreEmitDiagnostics(program);
  if (errors.length > 0) throw new Error(`${advice}\n${ts.formatDiagnostics(errors, ts.createCompilerHost({}))}`);
}

/** Writes the declarations and the JavaScript of the project in `configFile`. It throws if either has type errors. */
export function compile(configFile: string, entryPoints: readonly string[]): void {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(configFile, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, "\n"));
    },
  })!;
  const source = ts.createProgram(fileNames, { ...options, emitDeclarationOnly: true });
  const texts = shortenNames(source, entryPoints);

  const host = ts.createCompilerHost(options);
  host.getSourceFile = (name, settings) =>
    texts.has(name) ? ts.createSourceFile(name, texts.get(name)!, settings) : source.getSourceFile(name);
  const shortened = ts.createProgram(fileNames, { ...options, declaration: false }, host);
  try {
    // A name that was shortened on only one side of an assignment is a type error in the copy.
    check(shortened, "With short names, these do not fit. Give the object its type where it is made:");
  } catch (error) {
    check(source, "The source has errors:");
    throw error;
  }
  source.emit();
  shortened.emit();
}
