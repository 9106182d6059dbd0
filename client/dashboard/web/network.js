/** A watched graph, and what each solution leaves of it. */
export class Network {
  /** @param {object} graph An IndexedGraph. @param {number[]} gone Nodes that were gone already. */
  constructor(graph, gone) {
    this.size = Number(graph.nodeCount ?? 0);
    this.labels = graph.labels ?? [];
    this.gone = gone;
    this.edges = (graph.sources ?? []).map((source, i) => [source, graph.targets[i]]);
    this.neighbours = Array.from({ length: this.size }, () => []);
    for (const [a, b] of this.edges) {
      this.neighbours[a].push(b);
      this.neighbours[b].push(a);
    }
    this.indexOf = new Map(this.labels.map((label, index) => [label, index]));
  }

  /** @param {object} nodes A NodeList. @returns {number[]} */
  indices(nodes) {
    return nodes.indices ?? (nodes.names ?? []).map((name) => this.indexOf.get(name));
  }

  /**
   * @param {number[]} removed
   * @returns {{parts: number[][], rank: Int32Array}} The components, largest first, and each
   *     node's place among them; -1 if it is absent.
   */
  split(removed) {
    const rank = new Int32Array(this.size).fill(-2);
    for (const node of removed.concat(this.gone)) rank[node] = -1;
    const parts = [];
    for (let start = 0; start < this.size; start++) {
      if (rank[start] !== -2) continue;
      rank[start] = 0;
      const part = [start];
      for (const node of part) {
        for (const other of this.neighbours[node]) {
          if (rank[other] !== -2) continue;
          rank[other] = 0;
          part.push(other);
        }
      }
      parts.push(part);
    }
    parts.sort((a, b) => b.length - a.length);
    parts.forEach((part, index) => part.forEach((node) => (rank[node] = index)));
    return { parts, rank };
  }

  /** As the server reports it in the result. @returns {number} */
  impact(node, { parts, rank }, objective) {
    const beside = new Set(this.neighbours[node].map((other) => rank[other]));
    beside.delete(-1);
    let joined = 1;
    let pairs = 0;
    for (const index of beside) {
      pairs += joined * parts[index].length;
      joined += parts[index].length;
    }
    if (objective === "OBJECTIVE_COMPONENTS") return beside.size - 1;
    if (objective === "OBJECTIVE_PAIRS") return pairs;
    if (objective === "OBJECTIVE_LARGEST_COMPONENT") return Math.max(0, joined - (parts[0]?.length ?? 0));
    throw new Error(`this page does not know the objective ${objective}`);
  }
}
