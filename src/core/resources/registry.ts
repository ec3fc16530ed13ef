import { suggestNearest } from "../nearest-name.js";

/** What a resource stands for: a file of the host's, which is read when it is used, or the contents themselves. */
export type Resource = { readonly file: string } | { readonly contents: string | Uint8Array };

/** The resources of one call to `QResource.registerResource`, by their paths. */
export interface Registration {
  /** The absolute path or the object that was registered. */
  readonly source: string | object;
  readonly mapRoot: string;
  readonly resources: ReadonlyMap<string, Resource>;
}

/** Oldest first: as in Qt, the first to have a path wins. */
export const registrations: Registration[] = [];

/** Whether `name` is written as `:/a`, `:a` or `qrc:/a`. */
export function isResourceName(name: string): boolean {
  return /^(qrc)?:/i.test(name);
}

/** Joins parts into a path that starts with `/` and has no `.` or `..`. Nothing lies above the root. */
export function joinResourcePath(...parts: string[]): string {
  const segments: string[] = [];
  for (const segment of parts.join("/").split("/")) {
    if (segment === "..") segments.pop();
    else if (segment && segment !== ".") segments.push(segment);
  }
  return `/${segments.join("/")}`;
}

/** The path in a resource's name: `/a b` for `:a b` and for `qrc:///a%20b`. */
export function resourcePathOf(name: string): string {
  const path = name.slice(name.indexOf(":") + 1);
  try {
    return joinResourcePath(name.startsWith(":") ? path : decodeURIComponent(path));
  } catch {
    return joinResourcePath(path);
  }
}

/** The resource of this name. If there is none, it throws an error that says how to register one. */
export function findResource(name: string): Resource {
  const path = resourcePathOf(name);
  for (const { resources } of registrations) if (resources.has(path)) return resources.get(path)!;
  const known = registrations.flatMap(({ resources }) => [...resources.keys()].map((other) => `:${other}`));
  const advice = "register a .qrc file, a folder or texts with QResource.registerResource()";
  throw new Error(`there is no such resource; ${advice}${suggestNearest(`:${path}`, known)}`);
}
