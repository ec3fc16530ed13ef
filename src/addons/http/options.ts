import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { checkOptionNames } from "../../core/options.js";

/** The options of {@link attachHttpProcessor}. */
export interface HttpOptions {
  /** The address to listen on. The default is `127.0.0.1`. */
  host?: string;
  /** The port to listen on. The default is any free one. */
  port?: number;
  /** The origin at which others reach the listener, where that is not its own address, as behind a proxy. */
  publicOrigin?: string;
  /** The origins that charts may send to, such as `https://example.com`, besides the listener's own. The default is none. */
  allowedOrigins?: readonly string[];
  /** The bytes in the body of one message, in either direction. The default is 1 MiB. */
  maxBodySize?: number;
  /** The milliseconds that one message may take, in either direction. The default is 10,000. */
  timeout?: number;
}

export type HttpSettings = Required<Omit<HttpOptions, "publicOrigin">> & Pick<HttpOptions, "publicOrigin">;

/** Refuses a URL with a path, which would look like a narrower permission than the whole origin that it grants. */
function readOrigin(name: string, text: string): string {
  checkArgument(name, "string", text);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new RangeError(`argument '${name}': '${text}' is not an origin such as 'https://example.com'`);
}

function readAmount(name: string, value: number): number {
  checkArgument(name, "number", value);
  if (Number.isInteger(value) && value > 0 && value < 2 ** 31) return value;
  throw new RangeError(`argument '${name}' must be a whole number from 1 to ${2 ** 31 - 1}, not ${value}`);
}

export function readOptions(options: HttpOptions): HttpSettings {
  checkOptionNames(options, ["host", "port", "publicOrigin", "allowedOrigins", "maxBodySize", "timeout"]);
  const { host = "127.0.0.1", port = 0, allowedOrigins = [], maxBodySize = 2 ** 20, timeout = 10_000 } = options;
  checkArgument("options.host", "string", host);
  checkArgument("options.port", "number", port);
  // Node would take an empty host to mean every address.
  if (!host) throw new RangeError("argument 'options.host' is empty");
  if (!Array.isArray(allowedOrigins)) wrongArgument("options.allowedOrigins", "an array", allowedOrigins);
  return {
    host,
    port,
    publicOrigin: options.publicOrigin && readOrigin("options.publicOrigin", options.publicOrigin),
    allowedOrigins: allowedOrigins.map((origin: string) => readOrigin("options.allowedOrigins", origin)),
    maxBodySize: readAmount("options.maxBodySize", maxBodySize),
    timeout: readAmount("options.timeout", timeout),
  };
}
