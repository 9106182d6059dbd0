import { byLatestFinish, reached } from "./arrows.js";

/** A watched graph, and what each solution leaves of it. */
export class Network {
  /** @param {object} message A WatchSolveResponse that has the graph. */
  constructor({ graph, alreadyRemoved, weights, sources, shown, summary, edgePositions = [], twoWay = [] }) {
    this.size = Number(graph.nodeCount ?? 0);
    this.labels = graph.labels ?? [];
    this.called = new Map(shown.labels);
    this.positions = graph.positions;
    this.gone = alreadyRemoved ?? [];
    this.weights = weights;
    this.sources = sources ?? [];
    this.from = Int32Array.from(graph.sources ?? []);
    this.to = Int32Array.from(graph.targets ?? []);
    this.objective = summary.objective;
    this.directed = Boolean(summary.directed);
    this.tails = summary.reversed ? this.to : this.from;
    this.twoWay = new Set(twoWay);
    // Where two nodes may have several edges, messages tell those apart by their positions.
    this.atPosition = new Map(edgePositions.map((position, edge) => [position, edge]));
    // The edges at a node are incident[first[node]] to incident[first[node + 1] - 1].
    this.first = new Int32Array(this.size + 1);
    for (const ends of [this.from, this.to]) for (const node of ends) this.first[node]++;
    for (let node = 0; node < this.size; node++) this.first[node + 1] += this.first[node];
    this.incident = new Int32Array(2 * this.from.length);
    for (const ends of [this.from, this.to]) ends.forEach((node, edge) => (this.incident[--this.first[node]] = edge));
    this.addBends(shown.bends);
  }

  /** The bends of the links get positions too, after those of the nodes. */
  addBends(bends) {
    this.courses = new Map();
    if (!this.positions?.x) return;
    const { x, y } = this.positions;
    for (const [source, target, points, position] of bends) {
      const between = points.map(([atX, atY]) => x.push(atX) && y.push(atY) - 1);
      this.courses.set(this.atPosition.get(position) ?? this.edgeBetween(source, target), [source, ...between, target]);
    }
  }

  /** @returns {number[]} The positions that an edge passes, from end to end. */
  course(edge) {
    return this.courses.get(edge) ?? [this.from[edge], this.to[edge]];
  }

  edgeBetween(first, second) {
    const [near, far] = [first, second].sort((a, b) => this.edgesAt(a).length - this.edgesAt(b).length);
    return this.edgesAt(near).find((edge) => this.across(edge, near) === far);
  }

  name(node) {
    return this.called.get(node) ?? this.labels[node] ?? String(node);
  }

  weight(node) {
    return this.weights?.[node] ?? 1;
  }

  edgesAt(node) {
    return this.incident.subarray(this.first[node], this.first[node + 1]);
  }

  across(edge, node) {
    return this.from[edge] ^ this.to[edge] ^ node;
  }

  /** Whether the edge can be followed from this end. */
  leaves(edge, node) {
    return !this.directed || this.tails[edge] === node || this.twoWay.has(edge);
  }

  /** @param {object} [nodes] A NodeList. @returns {number[]} */
  indices(nodes = {}) {
    if (nodes.indices || !nodes.names) return nodes.indices ?? [];
    this.indexOf ??= new Map(this.labels.map((label, index) => [label, index]));
    return nodes.names.map((name) => this.indexOf.get(name));
  }

  /** @param {object} [edges] An EdgeList. @returns {number[]} */
  edgeNumbers(edges = {}) {
    if (edges.positions) return edges.positions.map((position) => this.atPosition.get(position));
    const targets = this.indices(edges.targets);
    return this.indices(edges.sources).map((source, i) => this.edgeBetween(source, targets[i]));
  }

  /**
   * @param {object} solution A Solution.
   * @param {object} [shedding] That of its Result.
   * @returns {{nodes: number[], edges: number[], cut: Uint8Array, rank: Int32Array, parts: object[], fed?: Uint8Array, states?: string[]}}
   *     What it removes; the components that it leaves, largest first, each with its size, weight
   *     and whether it is supplied; each node's place among them, -1 if it is absent; and what `fates` gives.
   */
  split(solution, shedding) {
    const [nodes, edges] = [this.indices(solution.nodes), this.edgeNumbers(solution.edges)];
    const cut = new Uint8Array(this.from.length);
    for (const edge of edges) cut[edge] = 1;
    const found = new Int32Array(this.size).fill(-2);
    for (const node of nodes.concat(this.gone)) found[node] = -1;
    const queue = new Int32Array(this.size);
    const parts = [];
    const absent = Uint8Array.from(found, (mark) => mark === -1);
    for (const start of this.directed ? byLatestFinish(this, cut, absent) : found.keys()) {
      if (found[start] !== -2) continue;
      const part = { index: parts.length, size: 1, weight: 0, supplied: false };
      found[(queue[0] = start)] = part.index;
      for (let head = 0; head < part.size; head++) {
        const node = queue[head];
        part.weight += this.weight(node);
        for (let i = this.first[node]; i < this.first[node + 1]; i++) {
          const other = this.across(this.incident[i], node);
          if (found[other] === -2 && !cut[this.incident[i]] && this.leaves(this.incident[i], other)) found[(queue[part.size++] = other)] = part.index;
        }
      }
      parts.push(part);
    }
    for (const source of this.sources) if (found[source] >= 0) parts[found[source]].supplied = true;
    const places = new Int32Array(parts.length);
    parts.sort((a, b) => b.size - a.size).forEach((part, place) => (places[part.index] = place));
    return { nodes, edges, cut, parts, rank: found.map((index) => (index < 0 ? -1 : places[index])), ...this.fates(nodes, edges, cut, absent, shedding) };
  }

  /** Where the question has two outcomes for a node: which nodes have the good one, and the words for both. */
  fates(nodes, edges, cut, absent, shedding) {
    if (shedding) {
      const fed = new Uint8Array(this.size).fill(1);
      for (const node of this.indices(shedding.nodes)) fed[node] = 0;
      return { fed, states: ["served in full", "sheds load"] };
    }
    if (this.objective === "OBJECTIVE_INTACT") {
      const heads = (edge, tails) => tails.filter((node) => this.leaves(edge, node)).map((node) => this.across(edge, node));
      const hit = [...nodes.flatMap((node) => [...this.edgesAt(node)].flatMap((edge) => heads(edge, [node]))),
                   ...edges.flatMap((edge) => heads(edge, [this.from[edge], this.to[edge]]))];
      return { fed: reached(this, hit, cut, absent).map((broken) => 1 - broken), states: ["intact", "broken"] };
    }
    if (this.sources.length === 0) return {};
    const states = this.objective === "OBJECTIVE_OUTBREAK" ? ["within reach", "out of reach"] : ["supplied", "without supply"];
    return { fed: reached(this, this.sources, cut, absent), states };
  }

  /** For each removed node or edge, as the server reports it in the result. @returns {number[] | undefined} */
  impacts({ nodes, edges, parts, rank }, objective) {
    // Those do not follow from the components.
    if (this.directed || objective === "OBJECTIVE_PAIRS_WITHIN" || objective === "OBJECTIVE_SERVED") return undefined;
    const heaviest = parts.reduce((most, part) => Math.max(most, part.weight), 0);
    const sources = new Set(this.sources);
    const impact = (ends, weight, isSource) => {
      const beside = [...new Set(ends.map((node) => rank[node]))].filter((place) => place >= 0).map((place) => parts[place]);
      let [joined, dark, pairs] = [weight, weight, 0];
      for (const part of beside) {
        pairs += joined * part.weight;
        joined += part.weight;
        if (!part.supplied) dark += part.weight;
      }
      if (objective === "OBJECTIVE_COMPONENTS") return beside.length - 1;
      if (objective === "OBJECTIVE_PAIRS") return pairs;
      if (objective === "OBJECTIVE_LARGEST_COMPONENT") return Math.max(0, joined - heaviest);
      if (objective === "OBJECTIVE_SUPPLIED") return isSource || beside.some((part) => part.supplied) ? dark : 0;
      throw new Error(`this page does not know the objective ${objective}`);
    };
    const around = (node) => Array.from(this.edgesAt(node), (edge) => this.across(edge, node));
    return [...nodes.map((node) => impact(around(node), this.weight(node), sources.has(node))),
            ...edges.map((edge) => impact([this.from[edge], this.to[edge]], 0, false))];
  }
}
