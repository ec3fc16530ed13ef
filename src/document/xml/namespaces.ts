import { quoted } from "../text.js";
import { XmlError } from "./xml-syntax.js";

const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

/** The prefix that an attribute declares: `""` for `xmlns`, `"qt"` for `xmlns:qt`, none for any other. */
export function declaredPrefix(attributeName: string): string | undefined {
  if (attributeName === "xmlns") return "";
  return attributeName.startsWith("xmlns:") ? attributeName.slice("xmlns:".length) : undefined;
}

/** The part of a name before its colon, or `""`. */
export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(":")));
}

/** The namespaces that prefixes stand for at one element. */
export class NamespaceScope {
  /** What is in scope outside the root. */
  static readonly outermost = new NamespaceScope(undefined, new Map([["xml", XML_NAMESPACE]]));

  readonly #defaultNamespace: string;
  readonly #parent: NamespaceScope | undefined;
  readonly #declared: Map<string, string>;

  private constructor(parent: NamespaceScope | undefined, declared: Map<string, string>) {
    this.#parent = parent;
    this.#declared = declared;
    this.#defaultNamespace = declared.get("") ?? parent?.find("") ?? "";
  }

  /** The scope inside an element that has these attributes. */
  enter(attributes: Map<string, string>): NamespaceScope {
    let declared: Map<string, string> | undefined;
    for (const name of attributes.keys()) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) (declared ??= new Map()).set(prefix, attributes.get(name)!);
    }
    return declared ? new NamespaceScope(this, declared) : this;
  }

  find(prefix: string): string | undefined {
    if (!prefix) return this.#defaultNamespace;
    let namespace = this.#declared.get(prefix);
    for (let scope = this.#parent; scope && namespace === undefined; scope = scope.#parent) {
      namespace = scope.#declared.get(prefix);
    }
    return namespace;
  }

  /** A prefix that stands for `namespace` here, if there is one. */
  findPrefix(namespace: string): string | undefined {
    const search = (scope: NamespaceScope): string | undefined =>
      [...scope.#declared.keys()].find((prefix) => prefix && this.find(prefix) === namespace);
    let prefix = search(this);
    for (let scope = this.#parent; scope && !prefix; scope = scope.#parent) prefix = search(scope);
    return prefix;
  }

  /** Like `find`, for a prefix that has to be declared. */
  resolve(prefix: string): string {
    const namespace = this.find(prefix);
    if (namespace !== undefined) return namespace;
    throw new XmlError(`the prefix ${quoted(prefix)} is not declared; add an xmlns:${prefix.slice(0, 100)} attribute`);
  }

  /** The namespaces of the prefixes that these attributes use. Throws where they break the rules of namespaces. */
  resolveAttributes(attributes: Map<string, string>): Map<string, string> | undefined {
    let used: Map<string, string> | undefined;
    let seen: Set<string> | undefined;
    for (const name of attributes.keys()) {
      const prefix = prefixOf(name);
      if (prefix === "xmlns") {
        const namespace = attributes.get(name)!;
        if (namespace && name !== "xmlns:xmlns" && (name === "xmlns:xml") === (namespace === XML_NAMESPACE)) continue;
        throw new XmlError(`${quoted(name)} cannot be bound to ${quoted(namespace)}`);
      }
      if (!prefix) continue;
      const expanded = `${this.resolve(prefix)} ${name.slice(prefix.length)}`;
      if (seen?.has(expanded)) throw new XmlError(`the attribute ${quoted(name)} is given twice, under two prefixes`);
      (seen ??= new Set()).add(expanded);
      (used ??= new Map()).set(prefix, this.resolve(prefix));
    }
    return used;
  }
}
