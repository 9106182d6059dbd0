import { messages } from "./api.js";
import { byId, count, dataUrl, element, fillList, save, say, tableRow } from "./dom.js";
import { withError } from "./estimates.js";

let running = new AbortController();

function row(solveId, csv) {
  const [budget, objective, removed, , ending, error] = csv.trim().split(",");
  const link = element("a", budget);
  link.href = `#${encodeURIComponent(solveId)}`;
  return tableRow([link, withError(objective, error), count(removed), ending]);
}

function offerReport(page) {
  byId("curve-report").hidden = false;
  byId("curve-report").onclick = (event) => {
    event.preventDefault();
    save("curve.html", new Blob([page]));
  };
}

async function draw(stream, table, total, signal) {
  const points = byId("points");
  points.replaceChildren();
  byId("plot").hidden = byId("curve-downloads").hidden = byId("curve-report").hidden = true;
  byId("stop-sweep").hidden = false;
  const progress = () => `${count(points.children.length)} of ${count(total)} budgets`;
  say(byId("curve-status"), `Running: ${progress()}`);
  try {
    for await (const { solveId, csv, svg, report } of stream) {
      if (report) offerReport(report);
      if (!csv) continue;
      points.append(row(solveId, csv));
      byId("curve-csv").href = dataUrl("text/csv", (table += csv));
      say(byId("curve-status"), `Running: ${progress()}`);
      if (!svg) continue;
      byId("plot").src = byId("curve-svg").href = dataUrl("image/svg+xml", svg);
      byId("plot").hidden = byId("curve-downloads").hidden = false;
    }
    say(byId("curve-status"), `Ended: ${progress()}`);
  } catch (error) {
    say(byId("curve-status"), signal.aborted ? `Stopped: ${progress()}` : error.message, !signal.aborted);
  }
  byId("stop-sweep").hidden = true;
}

export const stopSweep = () => running.abort();

/**
 * Ends the sweep before it, and fills the curve's panel from then on.
 * @type {(body: FormData) => Promise<string>} What was read.
 */
export async function startSweep(body) {
  running.abort();
  const { signal } = (running = new AbortController());
  const stream = messages("/api/sweep", { method: "POST", body, signal });
  const { read, budgets, csv, question, assumptions } = (await stream.next()).value;
  say(byId("curve-question"), question);
  fillList(byId("curve-assumptions"), assumptions);
  draw(stream, csv, budgets, signal);
  return read;
}

byId("stop-sweep").addEventListener("click", stopSweep);
