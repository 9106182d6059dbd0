import { call } from "./api.js";
import { byId, count, save, say, tableRow } from "./dom.js";

/** @type {(body: FormData) => Promise<string>} Fills the weak points' panel, and gives what was read. */
export async function showWeakPoints(body) {
  const { read, supply, title, nodes, edges, points, csv } = await (await call("/api/weak-points", { method: "POST", body })).json();
  const listed = points.length < nodes + edges ? ` The first ${count(points.length)} are listed.` : "";
  say(byId("weak-status"), `Nodes: ${count(nodes)}. Edges: ${count(edges)}. Harm is the change in "${title}".${listed} ${supply}`);
  byId("weak-points").replaceChildren(...points.map(({ name, harm, cut_off: cutOff }, rank) =>
    tableRow([count(rank + 1), name, count(cutOff), count(harm)])));
  byId("weak-csv").onclick = (event) => {
    event.preventDefault();
    save("weak-points.csv", new Blob([csv]));
  };
  return read;
}
