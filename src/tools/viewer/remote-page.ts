// The script of the page that `qscxml view` serves. The machine runs in the server, so this imports no package.
import type { Request, Update } from "./messages.js";
import { Panel } from "./panel.js";

const panel = new Panel(document.querySelector("main")!, send);
let sent: Promise<unknown> = Promise.resolve();

/** Posts requests one at a time, so that events arrive in the order of the clicks. */
function send(request: Request): void {
  const options = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(request) };
  sent = sent
    .then(() => fetch("requests", options))
    .then(async (response) => response.ok || panel.update({ problem: await response.text() }), showDisconnected);
}

function showDisconnected(): void {
  panel.update({ problem: "The connection to `qscxml view` is lost. Is the command still running?" });
}

const updates = new EventSource("updates");
updates.addEventListener("error", showDisconnected);
updates.addEventListener("open", () => panel.update({ status: null }));
updates.addEventListener("message", ({ data }: MessageEvent<string>) => {
  const update = JSON.parse(data) as Update;
  if (update.status?.name) document.title = update.status.name;
  panel.update(update);
});
