import { findResource, isResourceName } from "../../core/resources/registry.js";
import { DEFAULT_LIMITS } from "../../scxml/limits.js";
import { Loader } from "../../scxml/loader.js";
import { resolveName } from "./paths.js";

const CHUNK_SIZE = 64 * 1024;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** Reads at most one chunk more than `limit`, so that a huge or endless file is cheap. Throws if it cannot read. */
export function readLocalFile(path: string, limit: number): Uint8Array {
  // Not an import, which bundlers would have to resolve for the browser.
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  if (!fs) throw new Error("there is no file system here; use fromUrl, fromData, a resource or a loader");
  let file: number | undefined;
  try {
    file = fs.openSync(path, "r");
    const chunks: Uint8Array[] = [];
    for (let size = 0; size <= limit;) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = fs.readSync(file, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      size += length;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Error(REASONS[code] ?? message, { cause: error });
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** Reads a file or a resource as {@link readLocalFile} does. */
export function readFileOrResource(path: string, limit: number): string | Uint8Array {
  const resource = isResourceName(path) ? findResource(path) : { file: path };
  return "file" in resource ? readLocalFile(resource.file, limit) : resource.contents;
}

export function tooLargeFile(limit: number): string {
  return `it has more than ${limit} bytes (limits.documentSize)`;
}

/** The default loader, which reads files and resources. */
class FileLoader extends Loader {
  load(
    name: string,
    baseDir: string,
    errors: string[],
    limit = DEFAULT_LIMITS.documentSize,
  ): string | Uint8Array | null {
    try {
      const contents = readFileOrResource(resolveName(name, baseDir), limit);
      if (contents.length <= limit) return contents;
      errors.push(tooLargeFile(limit));
    } catch (error) {
      errors.push((error as Error).message);
    }
    return null;
  }
}

export const defaultLoader = new FileLoader();
