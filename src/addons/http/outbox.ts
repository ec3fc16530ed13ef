import type { Message } from "./message.js";

const MOST_REDIRECTS = 5;
const MOST_WAITING_MESSAGES = 1000;

/** Posts messages to the origins that are allowed, one at a time for each origin so that they arrive in order. */
export class Outbox {
  readonly #origins: ReadonlySet<string>;
  readonly #timeout: number;
  readonly #lastByOrigin = new Map<string, Promise<unknown>>();
  readonly #underWay = new Set<AbortController>();
  #waiting = 0;
  #isClosed = false;

  constructor(origins: readonly string[], timeout: number) {
    this.#origins = new Set(origins);
    this.#timeout = timeout;
  }

  /** Throws at once for a message that may not leave. */
  post(message: Message): Promise<void> {
    const { origin } = this.#allowed(message.url);
    if (this.#waiting >= MOST_WAITING_MESSAGES) throw new RangeError(`${this.#waiting} messages are waiting already`);
    this.#waiting++;
    const previous = this.#lastByOrigin.get(origin) ?? Promise.resolve();
    const posted = previous.then(() => this.#transmit(message)).finally(() => this.#waiting--);
    this.#lastByOrigin.set(
      origin,
      posted.catch(() => {}),
    );
    return posted;
  }

  /** Gives up on what is waiting or under way. */
  close(): void {
    this.#isClosed = true;
    for (const request of this.#underWay) request.abort(new Error("the HTTP processor is closed"));
  }

  #allowed(url: URL): URL {
    // The origin of a `blob:` URL is that of the address inside it.
    if (/^https?:$/.test(url.protocol) && this.#origins.has(url.origin)) return url;
    throw new Error(`${url.protocol}//${url.host} is not among the allowedOrigins`);
  }

  async #transmit(message: Message): Promise<void> {
    if (this.#isClosed) throw new Error("the HTTP processor is closed");
    const request = new AbortController();
    const { origin } = message.url;
    const timer = setTimeout(() => request.abort(new Error(`no answer in ${this.#timeout} ms`)), this.#timeout);
    this.#underWay.add(request);
    try {
      await this.#follow(message, request.signal);
    } catch (error) {
      // All that fetch itself says is "fetch failed".
      const { message: reason } = ((error as Error).cause ?? error) as Error;
      throw new Error(`cannot post to ${origin}: ${reason}`, { cause: error });
    } finally {
      clearTimeout(timer);
      this.#underWay.delete(request);
    }
  }

  /** Only 307 and 308 ask for the same POST elsewhere. A 303 says that the message was accepted. */
  async #follow({ url, headers, body }: Message, signal: AbortSignal): Promise<void> {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
      await response.body?.cancel();
      if (response.ok || response.status === 303) return;
      const location = response.headers.get("location");
      if (!location || ![307, 308].includes(response.status)) throw new Error(`the answer was ${response.status}`);
      url = this.#allowed(new URL(location, url));
    }
    throw new Error(`more than ${MOST_REDIRECTS} redirects`);
  }
}
