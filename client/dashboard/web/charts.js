import { colour, count, element } from "./dom.js";

/** Enough for the widest of the usual fonts, at 11px. */
const DIGIT_WIDTH = 7.2;

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

/** @type {(svg: SVGElement, points: [number, number][], now: number) => void} */
export function drawHistory(svg, points, now) {
  const values = points.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const ticks = [...new Set([low, high - low > 2 ? Math.round((low + high) / 2) : low, high])];
  const [left, right, top, bottom] = [12 + DIGIT_WIDTH * Math.max(...ticks.map((value) => count(value).length)), 460, 10, 148];
  // Time is logarithmic, since most of the gain comes at once.
  const first = Math.max(1e-4, points[0][0]);
  const last = Math.max(now, first * 10);
  const x = (time) => left + ((right - left) * Math.log(Math.max(time, first) / first)) / Math.log(last / first);
  const y = (value) => bottom - (bottom - top) * (high === low ? 0.5 : (value - low) / (high - low));

  const parts = [];
  for (const value of ticks) {
    parts.push(shape("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }));
    parts.push(shape("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, count(value)));
  }
  for (let power = Math.ceil(Math.log10(first)); 10 ** power <= last; power++) {
    const place = { x: x(10 ** power), y: bottom + 17, "text-anchor": "middle" };
    parts.push(shape("text", place, `${Number(`1e${power}`)} s`));
  }
  const steps = points.map(([time, value]) => `H${x(time)}V${y(value)}`).join("");
  parts.push(shape("path", { class: "curve", d: `M${left} ${y(values[0])}${steps}H${x(now)}` }));
  svg.replaceChildren(...parts);
}

/**
 * A caption, and a bar with one block for each of the largest components.
 * @type {(title: string, sizes: number[], components: number, nodes: number, fill?: (rank: number) => string) => HTMLElement}
 */
export function sizeBar(title, sizes, components, nodes, fill = colour) {
  const bar = element("div");
  bar.className = "bar";
  sizes.slice(0, 100).forEach((size, rank) => {
    const block = bar.appendChild(element("span"));
    block.title = count(size);
    Object.assign(block.style, { width: `${(100 * size) / nodes}%`, background: fill(rank) });
  });
  const largest = sizes.slice(0, 3).map(count).join(" · ") + (components > 3 ? " …" : "");
  const noun = components === 1 ? "component" : "components";
  return element("div", `${title}: ${count(components)} ${noun}, of size ${largest}`, bar);
}
