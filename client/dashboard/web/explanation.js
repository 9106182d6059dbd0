// The report's tables, as the dashboard's process words them, and the picture's legend.
import { INK, REMOVED, SUPPLIED, UNSUPPLIED, byId, colour, count, element } from "./dom.js";

const styled = (tag, className, ...children) => Object.assign(element(tag, ...children), { className });

function partsOf({ kind, title, sides, header, rows, notes }) {
  const row = (cells, tag) => element("tr", ...cells.map((cell, column) => styled(tag, sides[column], cell)));
  const table = styled("table", kind, element("thead", row(header, "th")), element("tbody", ...rows.map((cells) => row(cells, "td"))));
  return [...(title ? [element("h3", title)] : []), table, ...notes.map((note) => styled("p", "note", note))];
}

/** @type {(tables: object[]) => void} The ranking and the sizes have panels of their own. */
export function showTables(tables) {
  const parts = tables.filter(({ kind }) => kind !== "ranking" && kind !== "change").flatMap(partsOf);
  byId("explanation").replaceChildren(...parts);
  byId("explanation").hidden = parts.length === 0;
}

/**
 * @param {object} left From Network.split.
 * @param {{isMap: boolean, hasSources: boolean, isOutbreak: boolean}} kind
 */
export function showLegend({ nodes, edges, parts, states }, { isMap, hasSources, isOutbreak }) {
  const mark = isMap ? "line" : "disc";
  const keys = [edges.length > 0 && ["removed", REMOVED, "thick"], nodes.length > 0 && [isOutbreak ? "vaccinated" : "removed", REMOVED, "disc"]];
  if (states) {
    keys.push(hasSources && [isOutbreak ? "first case" : "source", INK, "square"], [states[0], SUPPLIED, mark], [states[1], UNSUPPLIED, mark]);
  } else {
    keys.push(...parts.slice(0, 4).map(({ size }, rank) => [`part of ${count(size)}`, colour(rank), mark]),
              parts.length > 4 && [`and ${count(parts.length - 4)} smaller, in further colours`, colour(4), mark]);
  }
  byId("legend").replaceChildren(...keys.filter(Boolean).map(([text, background, shape]) => {
    const swatch = styled("i", shape);
    swatch.style.background = background;
    return element("li", swatch, text);
  }));
}
