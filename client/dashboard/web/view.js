import { drawHistory, sizeBar } from "./charts.js";
import { brief, byId, count, dataUrl, element, say, seconds, tableRow, words } from "./dom.js";
import { MAX_DRAWN_NODES, NetworkDrawing, drawComponents } from "./drawing.js";
import { MEAN_TITLES, showComparison, withError } from "./estimates.js";
import { NetworkMap } from "./map.js";
import { Network } from "./network.js";

const LISTED_NODES = 200;
const TITLES = {
  OBJECTIVE_PAIRS: "Connected pairs",
  OBJECTIVE_LARGEST_COMPONENT: "Largest component",
  OBJECTIVE_COMPONENTS: "Components",
  OBJECTIVE_SUPPLIED: "Supply",
  OBJECTIVE_PAIRS_WITHIN: "Pairs within distance",
  OBJECTIVE_OUTBREAK: "Mean outbreak",
};
const WEIGHTED_TITLES = { OBJECTIVE_PAIRS: "Weighted pairs", OBJECTIVE_LARGEST_COMPONENT: "Heaviest component" };

const objectiveOf = ({ objective, weightedObjective }) => Number(weightedObjective ?? objective ?? 0);
const namesOf = ({ names, indices } = {}) => names ?? (indices ?? []).map(String);

function objectiveBefore({ objective, before }) {
  return Number({
    OBJECTIVE_PAIRS: before.weightedPairs ?? before.connectedPairs,
    OBJECTIVE_LARGEST_COMPONENT: (before.heaviestComponents ?? before.largestComponents)?.[0],
    OBJECTIVE_COMPONENTS: before.components,
    OBJECTIVE_SUPPLIED: before.supplied,
    OBJECTIVE_PAIRS_WITHIN: before.pairsWithin,
  }[objective] ?? 0);
}

/** Never 0% or 100% unless it is. */
function shareLost(before, after) {
  const share = before === 0 ? 0 : 100 * (1 - after / before);
  if (after > 0 && share > 99.9) return "over 99.9%";
  return after < before && share < 0.1 ? "under 0.1%" : `${Number(share.toFixed(1))}%`;
}

const sizesOf = (connectivity) => (connectivity.largestComponents ?? []).map(Number);

/** The main panel, following one solve. */
export class SolveView {
  /** @param {string} id */
  constructor(id) {
    this.id = id;
    this.points = [];
    this.timer = null;
    byId("downloads").hidden = byId("order-panel").hidden = byId("comparison-panel").hidden = true;
    byId("stop").hidden = false;
    for (const name of ["headline", "figures", "history", "sizes", "nodes"]) byId(name).replaceChildren();
    drawComponents(byId("drawing"), []);
    say(byId("status"), "Waiting for the first answer");
  }

  /** @param {object} message A WatchSolveResponse. */
  receive(message) {
    const { update } = message;
    if (message.summary) this.introduce(message);
    this.now = Math.max(this.now ?? 0, seconds(update.elapsed));
    this.result = update.result;
    const solution = update.solution ?? update.result?.solution;
    if (solution) Object.assign(this, { solution, plot: message.plot, changed: true });
    this.bound = (solution ?? update.progress)?.bound ?? this.bound;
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
    const { summary, graph, history = [] } = message;
    this.summary = summary;
    this.minimisesCost = summary.fewestNodesTarget !== undefined;
    history.forEach((point) => this.addPoint(point));
    if (graph) this.network = new Network(message);
    byId("downloads").querySelector("[data-format=geojson]").hidden = !graph?.positions?.x;
    const ordered = summary.bestArea !== undefined;
    byId("downloads").querySelector("[data-format=svg]").hidden = byId("order-panel").hidden = !ordered;
    say(byId("removed-title"), ordered ? "The order of removal" : "What is removed, by the harm of putting each one back");
    say(byId("removed-figure"), ordered ? `${TITLES[summary.objective]} after it` : "Impact");
    say(byId("removed-kind"), summary.removesEdges ? "Edge" : "Node");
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
    const { summary, solution, result } = this;
    const byChance = solution.standardError !== undefined;
    const titles = byChance ? MEAN_TITLES : solution.weightedObjective === undefined ? TITLES : WEIGHTED_TITLES;
    const kind = titles[summary.objective] ?? TITLES[summary.objective];
    const title = summary.distance ? `${kind} ${summary.distance}` : kind;
    const state = result ? `Ended after ${this.now.toFixed(2)} s: ${words(result.stopReason)}`
                         : `Running for ${this.now.toFixed(1)} s`;
    const size = `${count(summary.graph.nodes)} nodes, ${count(summary.graph.edges)} edges`;
    if (!this.error) say(byId("status"), [state, summary.label, size, ...(result?.notes ?? [])].filter(Boolean).join(" · "));
    say(byId("history-title"), `${solution.curve ? "Area" : this.minimisesCost ? "Cost of the removal" : title} against time`);
    drawHistory(byId("history"), solution.standardError ? this.points.map(([time, figure]) => [time, Number(figure.toPrecision(4))]) : this.points, this.now);
    const [before, after] = [objectiveBefore(summary), objectiveOf(solution)];
    say(byId("figures"), `${byChance ? this.describeEstimate() : `From ${count(before)} to ${count(after)}`}${this.describeBound()}`);
    if (!this.changed) return;
    this.changed = false;

    const targets = namesOf(solution.edges?.targets);
    const shown = solution.edges ? namesOf(solution.edges.sources).map((source, i) => `${source} – ${targets[i]}`) : namesOf(solution.nodes);
    const cost = (solution.cost ?? 0) === shown.length ? "" : `, at a cost of ${count(solution.cost)}`;
    const removed = `${count(shown.length)} ${solution.edges ? "edge" : "node"}${shown.length === 1 ? "" : "s"} removed${cost}`;
    const change = byChance || summary.objective === "OBJECTIVE_COMPONENTS" ? withError(after, solution.standardError) : `${shareLost(before, after)} lost`;
    say(byId("headline"), `${title}: ${solution.curve ? `area ${brief(solution.curve.area)}` : change} with ${removed}`);
    if (this.plot) byId("order-plot").src = dataUrl("image/svg+xml", this.plot);
    showComparison(result?.comparison, title);
    this.renderRemoval(shown);
    byId("stop").hidden = Boolean(result || this.error);
    byId("downloads").hidden = !result;
  }

  /** The figure with nothing removed comes with the result. */
  describeEstimate() {
    const { solution, result } = this;
    const after = withError(objectiveOf(solution), solution.standardError);
    const before = result?.comparison?.before.objective;
    const samples = solution.standardError ? ` · ${count(solution.samples)} ${before ? "fresh " : ""}samples` : "";
    return `${before ? `From ${withError(before.mean, before.standardError)} to` : "So far"} ${after}${samples}`;
  }

  describeBound() {
    if (this.result?.stopReason === "STOP_REASON_PROVEN_OPTIMUM") return " · the best possible";
    if (!this.bound) return "";
    const figure = this.minimisesCost ? this.solution.cost ?? 0 : objectiveOf(this.solution);
    const gap = Math.ceil((1000 * Math.abs(figure - this.bound)) / Math.max(figure, this.bound)) / 10;
    return ` · at most ${gap}% from the best possible (bound${this.minimisesCost ? " on the cost" : ""}: ${count(this.bound)})`;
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
    const left = network?.split(this.solution);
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
    const isDark = (rank) => this.drawing instanceof NetworkMap && network.sources.length > 0 && !left.parts[rank].supplied;
    byId("sizes").replaceChildren(
      sizeBar("Before", before, Number(summary.before.components ?? 0), nodes),
      after ? sizeBar("After", after, components, nodes, isDark) : "After: counted when the solve ends",
    );
    if (this.drawing) {
      const notes = ["what is removed is red"];
      const unreached = summary.objective === "OBJECTIVE_OUTBREAK" ? "what they cannot reach" : "what has no supply";
      if (this.drawing instanceof NetworkMap && network.sources.length > 0) notes.push(`sources are boxed, and ${unreached} is dark`);
      if (byChance) notes.push("every edge is drawn as if live");
      if (this.drawing.unplaced) notes.push(`${count(this.drawing.unplaced)} without coordinates left out`);
      say(byId("drawing-title"), `The parts in colour; ${notes.join("; ")}`);
      this.drawing.show({ ...left, nodes: left.nodes.length > 0 ? order.map((i) => left.nodes[i]) : [] });
    } else {
      say(byId("drawing-title"), `The largest components ${after ? "after" : "before"} the removal, by area`);
      drawComponents(byId("drawing"), (after ?? before).slice(0, 150));
    }
  }
}
