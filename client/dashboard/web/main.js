import { call, messages } from "./api.js";
import { brief, byId, count, element, save, say, seconds, words } from "./dom.js";
import { preview, stopPreview } from "./preview.js";
import { showChoices } from "./question.js";
import { startSweep, stopSweep } from "./sweep.js";
import { SolveView } from "./view.js";
import { showWeakPoints } from "./weak_points.js";

const form = byId("form");
const selectedId = () => decodeURIComponent(location.hash.slice(1));
let following = new AbortController();
/** The panel to show while no solve is selected. */
let resting = "welcome";

async function follow() {
  following.abort();
  const id = selectedId();
  for (const panel of document.querySelector("main").children) panel.hidden = panel.id !== (id ? "view" : resting);
  // On a phone the result is above the form and the list.
  scrollTo(0, 0);
  if (!id) return;
  const { signal } = (following = new AbortController());
  const view = new SolveView(id);
  signal.addEventListener("abort", () => view.close());
  for (const link of byId("downloads").querySelectorAll("a")) {
    link.href = `/api/download?${new URLSearchParams({ id, format: link.dataset.format })}`;
  }
  refreshList();
  try {
    for await (const message of messages(`/api/watch?id=${encodeURIComponent(id)}`, { signal })) view.receive(message);
  } catch (error) {
    if (!signal.aborted) view.fail(error);
  }
}

/** Links are reused from one refresh to the next, so that none is replaced during a click. */
const items = new Map();

function listItem(solve) {
  if (!items.has(solve.solveId)) {
    const link = element("a", element("span"), element("small"));
    link.href = `#${encodeURIComponent(solve.solveId)}`;
    items.set(solve.solveId, element("li", link));
  }
  const link = items.get(solve.solveId).firstChild;
  link.ariaCurrent = solve.solveId === selectedId() ? "true" : null;
  const best = solve.bestObjective === undefined ? "" : ` → ${solve.bestArea === undefined ? describeBest(solve) : `area ${brief(solve.bestArea)}`}`;
  say(link.firstChild, `${solve.label ?? `${count(solve.graph?.nodes)} nodes`}${best}`);
  const details = [solve.label && `${count(solve.graph?.nodes)} nodes`, words(solve.state), `${seconds(solve.elapsed).toFixed(1)} s`,
                   new Date(solve.startTime).toLocaleTimeString(), solve.caller];
  say(link.lastChild, details.filter(Boolean).join(" · "));
  return link.parentNode;
}

async function refreshList() {
  const list = byId("solves");
  try {
    const { solves = [] } = await (await call("/api/solves")).json();
    const wanted = solves.map(listItem);
    const same = wanted.length === list.children.length && wanted.every((item, i) => item === list.children[i]);
    if (!same) list.replaceChildren(...wanted);
    for (const [id, item] of items) if (!item.isConnected) items.delete(id);
  } catch (error) {
    list.replaceChildren(element("li"));
    say(list.firstChild, error.message, true);
  }
}

/** Leaves the selected solve for another panel. */
function rest(panel) {
  resting = panel;
  if (selectedId()) history.pushState(null, "", location.pathname);
  follow();
}

/** @type {(body: FormData) => Promise<string>} What was read. */
async function start(body) {
  const [panel, show] = { sweep: ["curve", startSweep], weak: ["weak", showWeakPoints] }[body.get("goal")] ?? [];
  if (show) {
    stopSweep();
    const read = await show(body);
    rest(panel);
    return read;
  }
  const { solveId, read } = await (await call("/api/solve", { method: "POST", body })).json();
  location.hash = encodeURIComponent(solveId);
  return read;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  stopPreview();
  byId("start").disabled = true;
  say(byId("message"), "Reading the file");
  try {
    say(byId("message"), `Read ${await start(new FormData(form))}.`);
  } catch (error) {
    say(byId("message"), error.message, true);
    if (error.message.includes(" --")) byId("reading").open = true;
  }
  byId("start").disabled = false;
});

/** A figure with a fraction may be an estimate, so it gets six digits. */
function describeBest({ weightedBestObjective: figure, bestObjective }) {
  return figure === undefined || Number.isInteger(figure) ? count(figure ?? bestObjective) : brief(figure);
}

function showPreview() {
  if (form.elements.graph.files.length === 0) return;
  say(byId("message"), "");
  rest("preview");
  preview(new FormData(form));
}
form.addEventListener("change", ({ target }) => target.closest("#drop, #reading") && showPreview());

// A file dropped anywhere but on another file field is the graph.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (event.target.type === "file" || event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  form.elements.graph.files = event.dataTransfer.files;
  showChoices();
  showPreview();
});

byId("stop").addEventListener("click", () =>
  call(`/api/stop?id=${encodeURIComponent(selectedId())}`, { method: "POST", body: "" })
    .catch((error) => say(byId("status"), error.message, true)));

// Fetched, since following a link to an error would leave the result behind.
byId("downloads").addEventListener("click", async (event) => {
  if (!event.target.href) return;
  event.preventDefault();
  try {
    const { format } = event.target.dataset;
    save(format === "components" ? "components.csv" : `critical-nodes.${format}`, await (await call(event.target.href)).blob());
  } catch (error) {
    say(byId("status"), `The download failed: ${error.message}`, true);
  }
});

addEventListener("hashchange", follow);
setInterval(refreshList, 1000);
refreshList();
follow();
