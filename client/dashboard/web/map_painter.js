import { INK, REMOVED, SUPPLIED, UNSUPPLIED, colour } from "./dom.js";
import { disc, placeTags, prepare, writeNames } from "./drawing.js";

/** With more nodes in view than this, paths take too long, and pixels are set one by one. */
const MAX_SHAPES = 4000;
/** More dots or names than this would bury the links. */
const MAX_NAMED = 100;
const COLOURS = 270;
const FAINT = "#dde2ea";

/** A CSS colour as a pixel of an ImageData. */
function toPixel(style) {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  pen.fillStyle = style;
  pen.fillRect(0, 0, 1, 1);
  return new Uint32Array(pen.getImageData(0, 0, 1, 1).data.buffer)[0];
}

const STYLES = [...Array.from({ length: COLOURS }, (_, rank) => colour(rank)), UNSUPPLIED, FAINT, SUPPLIED];
let pixels;

/** Draws one frame of a map. */
export class MapPainter {
  /**
   * @param {import("./network.js").Network} network
   * @param {object} left From Network.split.
   * @param {Float64Array} x For each node and then each bend, in CSS pixels from the middle of the canvas; or NaN.
   * @param {Float64Array} y
   */
  constructor(network, left, x, y) {
    Object.assign(this, { network, left, x, y });
  }

  /** An index into STYLES. */
  styleOf(node) {
    const rank = this.left.rank[node];
    if (rank < 0) return COLOURS + 1;
    if (!this.left.fed) return rank % COLOURS;
    return this.left.fed[node] ? COLOURS + 2 : COLOURS;
  }

  styleOfEdge(edge) {
    const [a, b] = [this.network.from[edge], this.network.to[edge]];
    return this.left.cut[edge] || this.left.rank[b] < 0 ? COLOURS + 1 : this.styleOf(a);
  }

  /** @param {HTMLCanvasElement} canvas @param {number} [chosen] A node to ring. */
  paint(canvas, chosen) {
    const { pen, width, height } = prepare(canvas);
    const { network, left, x, y } = this;
    if (canvas.width === 0 || canvas.height === 0) return;
    const inView = (node) => Math.abs(x[node]) < width / 2 + 10 && Math.abs(y[node]) < height / 2 + 10;
    const seen = [];
    for (let node = 0; node < network.size && seen.length <= MAX_SHAPES; node++) if (inView(node)) seen.push(node);
    const radius = Math.max(1.5, Math.min(5, 0.15 * Math.sqrt((width * height) / (seen.length + 1))));
    if (seen.length > MAX_SHAPES) this.setPixels(pen, canvas.width, canvas.height);
    else this.drawShapes(pen, seen, radius, width, height);

    pen.fillStyle = INK;
    const side = 2 * radius + 4;
    for (const node of network.sources.filter(inView).slice(0, MAX_SHAPES)) pen.fillRect(x[node] - side / 2, y[node] - side / 2, side, side);
    const removed = left.nodes.length + left.edges.length;
    this.markRemoved(pen, removed > 2000 && seen.length > MAX_SHAPES ? 1 : removed > 30 ? Math.max(3, radius + 1) : 6, inView);
    const tagged = new Set(left.tags.flatMap(([, course]) => (course.length === 1 ? course : [])));
    const named = seen.length > MAX_NAMED ? [] : seen.filter((node) => !tagged.has(node)).sort((a, b) => network.weight(b) - network.weight(a));
    const tags = placeTags(left.tags, x, y).filter(([, atX, atY]) => Math.abs(atX) < width / 2 && Math.abs(atY) < height / 2);
    writeNames(pen, [...tags, ...named.map((node) => [network.name(node), x[node], y[node]])], radius + 2, width);
    if (chosen === undefined) return;
    pen.strokeStyle = INK;
    pen.lineWidth = 2;
    pen.beginPath();
    pen.arc(x[chosen], y[chosen], radius + 7, 0, 2 * Math.PI);
    pen.stroke();
  }

  markRemoved(pen, radius, inView) {
    const { network, left, x, y } = this;
    Object.assign(pen, { strokeStyle: REMOVED, fillStyle: REMOVED, lineCap: "round", lineWidth: 1.2 * radius });
    pen.beginPath();
    for (const edge of left.edges) {
      const [start, ...rest] = network.course(edge);
      if (Number.isNaN(x[start] + x[rest.at(-1)])) continue;
      pen.moveTo(x[start] + 0.01, y[start]);
      for (const point of rest) pen.lineTo(x[point], y[point]);
    }
    pen.stroke();
    for (const node of left.nodes.filter(inView)) {
      if (radius > 1) disc(pen, x[node], y[node], radius, REMOVED);
      else pen.fillRect(x[node] - 0.75, y[node] - 0.75, 1.5, 1.5);
    }
  }

  /** Calls `draw` with each straight piece of an edge that may cross the view. */
  forEachEdge(halfWidth, halfHeight, draw) {
    const { network: { from, to, courses }, x, y } = this;
    const piece = (edge, a, b) => {
      // Each comparison with NaN is false.
      if (Math.max(x[a], x[b]) >= -halfWidth && Math.min(x[a], x[b]) <= halfWidth &&
          Math.max(y[a], y[b]) >= -halfHeight && Math.min(y[a], y[b]) <= halfHeight) draw(edge, a, b);
    };
    for (let edge = 0; edge < from.length; edge++) {
      const course = courses.get(edge);
      if (!course) piece(edge, from[edge], to[edge]);
      else for (let i = 1; i < course.length; i++) piece(edge, course[i - 1], course[i]);
    }
  }

  drawShapes(pen, seen, radius, width, height) {
    const { x, y } = this;
    const paths = new Map();
    this.forEachEdge(width / 2, height / 2, (edge, a, b) => {
      const style = this.styleOfEdge(edge);
      if (!paths.has(style)) paths.set(style, new Path2D());
      paths.get(style).moveTo(x[a], y[a]);
      paths.get(style).lineTo(x[b], y[b]);
    });
    Object.assign(pen, { lineWidth: seen.length > 1000 ? 1.5 : 2, lineCap: "round" });
    for (const [style, path] of paths) {
      pen.strokeStyle = STYLES[style];
      pen.stroke(path);
    }
    const isAlone = (node) => this.left.parts[this.left.rank[node]]?.size === 1;
    for (const node of seen.length > MAX_NAMED ? seen.filter(isAlone) : seen) disc(pen, x[node], y[node], radius, STYLES[this.styleOf(node)]);
  }

  setPixels(pen, width, height) {
    pixels ??= Uint32Array.from(STYLES, toPixel);
    const image = pen.createImageData(width, height);
    const data = new Uint32Array(image.data.buffer);
    const { x, y } = this;
    const ratio = devicePixelRatio;
    const set = (atX, atY, pixel) => {
      const [column, row] = [atX * ratio + width / 2, atY * ratio + height / 2];
      if (column >= 0 && column < width && row >= 0 && row < height) data[(row | 0) * width + (column | 0)] = pixel;
    };
    // Where edges are long, all their pixels together would take seconds, and they are dotted.
    const most = Math.min(width + height, 8 + 2e7 / this.network.from.length);
    this.forEachEdge(width / ratio / 2, height / ratio / 2, (edge, a, b) => {
      const [dx, dy, pixel] = [x[b] - x[a], y[b] - y[a], pixels[this.styleOfEdge(edge)]];
      const steps = Math.min(most, ratio * Math.max(Math.abs(dx), Math.abs(dy)));
      for (let step = 1; step < steps; step++) set(x[a] + (dx * step) / steps, y[a] + (dy * step) / steps, pixel);
    });
    for (let node = 0; node < this.network.size; node++) set(x[node], y[node], pixels[this.styleOf(node)]);
    pen.putImageData(image, 0, 0);
  }
}
