// The web server of `qscxml view`. It runs under Node only, and `qscxml/viewer` does not import it.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { Request, Update } from "./messages.js";

const LOOPBACK = "127.0.0.1";
/** The `Host` headers that are accepted. Any port is, since a tunnel may forward another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
/** The page's script, which the build puts beside the command. */
const PAGE_SCRIPT = new URL("remote-page.js", import.meta.url);
const LARGEST_REQUEST = 1 << 20;
const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "content-security-policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
};
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>qscxml view</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css">
<script type="module" src="page.js"></script>
<main></main>
</html>
`;
const PAGE_STYLE = ":root { color-scheme: light dark } body { margin: 0 } main { height: 100dvh }";

/** Serves the viewer's page on loopback, streams updates to every open copy, and takes their requests. */
export class ViewServer {
  readonly #handle: (request: Request) => void;
  readonly #pages = new Set<ServerResponse>();
  /** The sum of all updates, for a page that opens later or has fallen behind. */
  #current: Update = { problem: "" };

  constructor(handle: (request: Request) => void) {
    this.#handle = handle;
  }

  /** Resolves with the page's URL. Port 0 is any that is free. */
  async listen(port: number): Promise<string> {
    const server = createServer((request, response) => {
      this.#respond(request, response).catch((error: Error) => reply(response, 500, error.message));
    });
    await once(server.listen(port, LOOPBACK), "listening");
    return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  }

  publish(update: Update): void {
    this.#current = { ...this.#current, ...update };
    for (const page of this.#pages) this.#stream(page, update);
  }

  #stream(page: ServerResponse, update: Update): void {
    this.#pages.add(page);
    if (page.write(`data: ${JSON.stringify(update)}\n\n`)) return;
    // Nothing piles up for a page that does not read. When it does again, it gets what has changed meanwhile.
    const known = this.#current;
    this.#pages.delete(page);
    page.once("drain", () => {
      const changes = Object.entries(this.#current).filter(([name, value]) => value !== known[name as keyof Update]);
      this.#stream(page, Object.fromEntries(changes));
    });
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = "", origin = `http://${host}` } = request.headers;
    // Another site can point a name of its own at loopback, or post to it from its own page.
    if (!LOOPBACK_HOST.test(host) || origin !== `http://${host}`) {
      return reply(response, 403, "Only the viewer's own page, on localhost or 127.0.0.1, is served.");
    }
    const path = request.url!.split("?")[0]!;
    if (request.method === "POST" && path === "/requests") return this.#receive(request, response);
    if (request.method !== "GET") return reply(response, 405, "Method not allowed.");
    if (path === "/") return reply(response, 200, PAGE, "text/html");
    if (path === "/page.css") return reply(response, 200, PAGE_STYLE, "text/css");
    if (path === "/updates") {
      response.writeHead(200, { ...HEADERS, "content-type": "text/event-stream" });
      response.on("close", () => this.#pages.delete(response));
      return this.#stream(response, this.#current);
    }
    if (path === "/page.js") return reply(response, 200, await readFile(PAGE_SCRIPT, "utf8"), "text/javascript");
    reply(response, 404, "Not found.");
  }

  async #receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!(Number(request.headers["content-length"]) <= LARGEST_REQUEST)) {
      return reply(response, 413, `A request must state its length, of at most ${LARGEST_REQUEST} bytes.`);
    }
    const parsed = request.headers["content-type"] === "application/json" && parseRequest(await text(request));
    if (!parsed) return reply(response, 400, "This is not a request of the viewer.");
    this.#handle(parsed);
    reply(response, 200, "");
  }
}

function parseRequest(json: string): Request | undefined {
  try {
    const request = JSON.parse(json) as Request;
    if (request.action === "submit") return typeof request.event === "string" ? request : undefined;
    return request.action === "show" || request.action === "restart" ? request : undefined;
  } catch {
    return undefined;
  }
}

function reply(response: ServerResponse, status: number, body: string, type = "text/plain"): void {
  response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
}
