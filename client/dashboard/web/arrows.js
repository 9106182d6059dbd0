// Searches that follow the arrows of a Network. An undirected edge leads both ways.

/** The nodes that `starts` lead to over the edges that are not `cut`, around those that are `absent`. @returns {Uint8Array} */
export function reached(network, starts, cut, absent) {
  const seen = new Uint8Array(network.size);
  const queue = [];
  const visit = (node) => {
    if (!absent[node] && !seen[node]) seen[node] = queue.push(node) && 1;
  };
  starts.forEach(visit);
  for (const node of queue) {
    for (const edge of network.edgesAt(node)) if (!cut[edge] && network.leaves(edge, node)) visit(network.across(edge, node));
  }
  return seen;
}

/**
 * The nodes, those that a depth-first search finishes last first. Searches against the arrows from
 * each in turn then find the strong components (Kosaraju).
 */
export function byLatestFinish(network, cut, absent) {
  const next = network.first.slice(0, network.size);
  const seen = absent.slice();
  const finished = [];
  for (let start = 0; start < network.size; start++) {
    const path = seen[start] ? [] : [start];
    seen[start] = 1;
    while (path.length > 0) {
      const node = path.at(-1);
      if (next[node] === network.first[node + 1]) {
        finished.push(path.pop());
        continue;
      }
      const edge = network.incident[next[node]++];
      const other = network.across(edge, node);
      if (!cut[edge] && !seen[other] && network.leaves(edge, node)) seen[other] = path.push(other) && 1;
    }
  }
  return finished.reverse();
}
