import { drawHistory, sizeBar } from "./charts.js";
import { SUPPLIED, UNSUPPLIED, byId, capital, count, dataUrl, element, fillList, say, seconds, tableRow, words } from "./dom.js";
import { MAX_DRAWN_NODES, NetworkDrawing, drawComponents } from "./drawing.js";
import { withError } from "./estimates.js";
import { showLegend, showTables } from "./explanation.js";
import { NetworkMap } from "./map.js";
import { Network } from "./network.js";

const LISTED_NODES = 200;

const objectiveOf = ({ objective, weightedObjective }) => Number(weightedObjective ?? objective ?? 0);
const sizesOf = (connectivity) => (connectivity.largestComponents ?? []).map(Number);

/** The main panel, following one solve. */
export class SolveView {
  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.points = [];
    this.timer = null;
    this.shown = {};
    for (const name of ["downloads", "order-panel", "explanation", "assumptions-panel"]) byId(name).hidden = true;
    byId("stop").hidden = false;
    for (const name of ["question", "headline", "figures", "legend", "history", "sizes", "nodes"]) byId(name).replaceChildren();
    drawComponents(byId("drawing"), []);
    say(byId("status"), "Waiting for the first answer");
  }

  /** @param {object} message A WatchSolveResponse, and under `shown` the words for it. */
  receive(message) {
    const { update } = message;
    Object.assign(this.shown, message.shown);
    if (message.summary) this.introduce(message);
    this.now = Math.max(this.now ?? 0, seconds(update.elapsed));
    this.result = update.result;
    const solution = update.solution ?? update.result?.solution;
    if (solution) Object.assign(this, { solution, changed: true });
    if (update.solution) this.addPoint({ ...solution, area: solution.curve && (solution.curve.area ?? 0), elapsed: update.elapsed });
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

  introduce(message) {
    const { summary, graph, shown, history = [] } = message;
    this.summary = summary;
    this.minimisesCost = summary.fewestNodesTarget !== undefined;
    history.forEach((point) => this.addPoint(point));
    if (graph) this.network = new Network(message);
    byId("downloads").querySelector("[data-format=geojson]").hidden = !graph?.positions?.x;
    const ordered = summary.bestArea !== undefined;
    byId("order-panel").hidden = !ordered;
    say(byId("question"), shown.question);
    fillList(byId("assumptions"), shown.assumptions);
    byId("assumptions-panel").hidden = shown.assumptions.length === 0;
    say(byId("removed-title"), ordered ? "The order of removal" : "What is removed, by the harm of putting each one back");
    say(byId("removed-kind"), capital(shown.noun));
    if (graph?.positions?.x) {
      this.drawing = new NetworkMap(byId("drawing"), this.network);
    } else if (this.network?.size <= MAX_DRAWN_NODES) {
      this.drawing = new NetworkDrawing(byId("drawing"), this.network);
    }
  }

  addPoint(point) {
    if (seconds(point.elapsed) <= this.points.at(-1)?.[0]) return;
    this.points.push([seconds(point.elapsed), point.area === undefined ? (this.minimisesCost ? point.cost ?? 0 : objectiveOf(point)) : Number(point.area.toPrecision(6))]);
  }

  render() {
    this.timer = null;
    const { summary, solution, result, shown } = this;
    const title = capital(shown.title);
    const state = result ? `Ended after ${this.now.toFixed(2)} s: ${words(result.stopReason)}`
                         : `Running for ${this.now.toFixed(1)} s`;
    const size = `${count(summary.graph.nodes)} nodes, ${count(summary.graph.edges)} edges`;
    if (!this.error) say(byId("status"), [state, summary.label, size, ...(result?.notes ?? [])].filter(Boolean).join(" · "));
    say(byId("history-title"), `${solution.curve ? "Area" : this.minimisesCost ? "Cost of the removal" : title} against time`);
    drawHistory(byId("history"), solution.standardError ? this.points.map(([time, figure]) => [time, Number(figure.toPrecision(4))]) : this.points, this.now);
    say(byId("headline"), shown.summary.headline);
    say(byId("figures"), shown.summary.sentences.join(" "));
    if (!this.changed) return;
    this.changed = false;

    say(byId("removed-figure"), solution.curve ? `${title} after it` : "Impact");
    if (shown.plot) byId("order-plot").src = dataUrl("image/svg+xml", shown.plot);
    showTables(shown.summary.tables);
    this.renderRemoval(shown.names);
    byId("stop").hidden = Boolean(result || this.error);
    byId("downloads").hidden = !result;
  }

  /** On a map, a click on the name goes there. */
  nameCell(name, left, position) {
    if (!(this.drawing instanceof NetworkMap)) return name;
    const button = element("button", name);
    button.addEventListener("click", () => this.drawing.choose(left.nodes[position] ?? this.network.from[left.edges[position]]));
    return button;
  }

  /** The server explains only its final answer; earlier ones are worked out here if they can be. */
  renderRemoval(names) {
    const { network, result, summary } = this;
    const left = network?.split(this.solution, result?.shedding);
    const { curve } = this.solution;
    const byChance = this.solution.standardError !== undefined;
    const impacts = curve ? undefined : result?.weightedImpacts ?? result?.impacts ?? (byChance ? undefined : network?.impacts(left, summary.objective));
    const errors = curve?.standardErrors ?? result?.impactStandardErrors;
    const figures = impacts ?? curve?.figures ?? (curve?.objective === "OBJECTIVE_PAIRS" ? curve.connectedPairs : curve?.largestComponents);
    const order = names.map((_, i) => i);
    if (impacts) order.sort((a, b) => impacts[b] - impacts[a]);
    const rows = order.slice(0, LISTED_NODES).map((i, rank) => [count(rank + 1), this.nameCell(names[i], left, i), figures ? withError(figures[i], errors?.[i]) : ""]);
    if (names.length > rows.length) rows.push(["", `and ${count(names.length - rows.length)} more in the download`, ""]);
    byId("nodes").replaceChildren(...rows.map(tableRow));

    const nodes = Number(summary.graph.nodes ?? 0);
    const before = sizesOf(summary.before);
    const after = left?.parts.map((part) => part.size) ?? (result && sizesOf(result.after));
    const components = left?.parts.length ?? Number(result?.after.components ?? 0);
    const hasSources = Boolean(this.drawing) && network.sources.length > 0;
    const bySupply = (rank) => (left.parts[rank].supplied ? SUPPLIED : UNSUPPLIED);
    byId("sizes").replaceChildren(
      sizeBar("Before", before, Number(summary.before.components ?? 0), nodes),
      after ? sizeBar("After", after, components, nodes, hasSources && !network.directed && summary.objective !== "OBJECTIVE_SERVED" ? bySupply : undefined) : "After: counted when the solve ends",
    );
    if (this.drawing) {
      const notes = ["The network after the removal", byChance && "every link is drawn as if live", network.directed && "arrows are not drawn",
                     this.drawing.unplaced && `${count(this.drawing.unplaced)} without coordinates left out`];
      say(byId("drawing-title"), notes.filter(Boolean).join("; "));
      showLegend(left, { isMap: this.drawing instanceof NetworkMap, hasSources, isOutbreak: summary.objective === "OBJECTIVE_OUTBREAK" });
      const tags = this.shown.tags.map((tag, i) => [tag, left.nodes.length > 0 ? [left.nodes[i]] : network.course(left.edges[i])]);
      this.drawing.show({ ...left, tags });
    } else {
      say(byId("drawing-title"), `The largest components ${after ? "after" : "before"} the removal, by area`);
      drawComponents(byId("drawing"), (after ?? before).slice(0, 150));
    }
  }
}
