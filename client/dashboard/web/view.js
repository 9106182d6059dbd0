import { drawHistory, sizeBar } from "./charts.js";
import { byId, count, element, say, seconds, words } from "./dom.js";
import { MAX_DRAWN_NODES, NetworkDrawing, drawComponents } from "./drawing.js";
import { Network } from "./network.js";

const LISTED_NODES = 200;
const TITLES = {
  OBJECTIVE_PAIRS: "Connected pairs",
  OBJECTIVE_LARGEST_COMPONENT: "Largest component",
  OBJECTIVE_COMPONENTS: "Components",
};

const sizesOf = (connectivity) => (connectivity.largestComponents ?? []).map(Number);

/** The main panel, following one solve. */
export class SolveView {
  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.points = [];
    this.timer = null;
    byId("downloads").hidden = true;
    byId("stop").hidden = false;
    for (const name of ["headline", "history", "sizes", "nodes"]) byId(name).replaceChildren();
    drawComponents(byId("drawing"), []);
    say(byId("status"), "Waiting for the first answer");
  }

  /** @param {object} message A WatchSolveResponse. */
  receive({ update, summary, graph, alreadyRemoved, history }) {
    if (summary) this.introduce(summary, graph, alreadyRemoved ?? [], history ?? []);
    this.now = Math.max(this.now ?? 0, seconds(update.elapsed));
    this.result = update.result;
    const solution = update.solution ?? update.result?.solution;
    if (solution) Object.assign(this, { solution, changed: true });
    if (update.solution) this.addPoint({ ...solution, elapsed: update.elapsed });
    // Solutions can come faster than they can be drawn.
    if (this.solution) this.timer ??= setTimeout(() => this.render(), 100);
  }

  /** @param {Error} error */
  fail(error) {
    this.error = error;
    byId("stop").hidden = true;
    say(byId("status"), error.message, true);
  }

  close() {
    clearTimeout(this.timer);
    this.drawing?.close();
  }

  introduce(summary, graph, gone, history) {
    this.summary = summary;
    this.minimisesCost = summary.fewestNodesTarget !== undefined;
    history.forEach((point) => this.addPoint(point));
    if (graph) this.network = new Network(graph, gone);
    if (this.network?.size <= MAX_DRAWN_NODES) {
      this.drawing = new NetworkDrawing(byId("drawing"), this.network);
    }
  }

  addPoint({ elapsed, objective, cost }) {
    if (seconds(elapsed) <= this.points.at(-1)?.[0]) return;
    this.points.push([seconds(elapsed), Number((this.minimisesCost ? cost : objective) ?? 0)]);
  }

  render() {
    this.timer = null;
    const { summary, solution, result } = this;
    const title = TITLES[summary.objective];
    const state = result ? `Ended after ${this.now.toFixed(2)} s: ${words(result.stopReason)}`
                         : `Running for ${this.now.toFixed(1)} s`;
    const size = `${count(summary.graph.nodes)} nodes, ${count(summary.graph.edges)} edges`;
    if (!this.error) say(byId("status"), [state, size, ...(result?.notes ?? [])].join(" · "));
    say(byId("history-title"), `${this.minimisesCost ? "Cost of the removal" : title} against time`);
    drawHistory(byId("history"), this.points, this.now);
    if (!this.changed) return;
    this.changed = false;

    const { names, indices } = solution.nodes ?? {};
    const shown = names ?? (indices ?? []).map(String);
    const cost = (solution.cost ?? 0) === shown.length ? "" : `, at a cost of ${solution.cost ?? 0}`;
    say(byId("headline"), `${title}: ${count(solution.objective)} with ${count(shown.length)} removed${cost}`);
    this.renderRemoval(shown);
    byId("stop").hidden = Boolean(result || this.error);
    byId("downloads").hidden = !result;
  }

  /** The server explains only its final answer; earlier ones are worked out here if they can be. */
  renderRemoval(names) {
    const { network, result, summary } = this;
    const removed = network?.indices(this.solution.nodes ?? {});
    const left = network?.split(removed);
    const impacts = result?.impacts ?? removed?.map((node) => network.impact(node, left, summary.objective));
    const order = names.map((_, i) => i);
    if (impacts) order.sort((a, b) => impacts[b] - impacts[a]);
    const rows = order.slice(0, LISTED_NODES).map((i, rank) => [count(rank + 1), names[i], impacts ? count(impacts[i]) : ""]);
    if (names.length > rows.length) rows.push(["", `and ${count(names.length - rows.length)} more in the download`, ""]);
    byId("nodes").replaceChildren(...rows.map((row) => element("tr", ...row.map((cell) => element("td", cell)))));

    const nodes = Number(summary.graph.nodes ?? 0);
    const before = sizesOf(summary.before);
    const after = left?.parts.map((part) => part.length) ?? (result && sizesOf(result.after));
    const components = left?.parts.length ?? Number(result?.after.components ?? 0);
    byId("sizes").replaceChildren(
      sizeBar("Before", before, Number(summary.before.components ?? 0), nodes),
      after ? sizeBar("After", after, components, nodes) : "After: counted when the solve ends",
    );
    if (this.drawing) {
      say(byId("drawing-title"), "The network falling apart; removed nodes are red");
      this.drawing.show(order.map((i) => removed[i]), left.rank);
    } else {
      say(byId("drawing-title"), `The largest components ${after ? "after" : "before"} the removal, by area`);
      drawComponents(byId("drawing"), (after ?? before).slice(0, 150));
    }
  }
}
