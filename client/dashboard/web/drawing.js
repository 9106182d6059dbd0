import { INK, REMOVED, SUPPLIED, UNSUPPLIED, colour, count } from "./dom.js";

/** The layout takes n^2 a frame; larger graphs are drawn as their components. */
export const MAX_DRAWN_NODES = 1200;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Sizes the canvas to its box, clears it, and puts the origin in the middle. */
export function prepare(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(width / 2, height / 2);
  pen.font = "12px system-ui, sans-serif";
  pen.textAlign = "center";
  return { pen, width, height };
}

export function disc(pen, x, y, radius, fill) {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/** Each above its place, or below it, or where there is no room not at all. */
export function writeNames(pen, names, radius, width) {
  Object.assign(pen, { strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
  const written = [];
  for (const [name, nodeX, y, ink = INK] of names) {
    const text = name.slice(0, 24);
    const half = pen.measureText(text).width / 2 + 2;
    const x = Math.max(half - width / 2, Math.min(nodeX, width / 2 - half));
    const isFree = (line) => written.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.line - line) > 13);
    const line = [y - radius - 4, y + radius + 13, y - radius - 18, y + radius + 27].find(isFree);
    if (line === undefined) continue;
    written.push({ x, line, half });
    pen.fillStyle = ink;
    pen.strokeText(text, x, line);
    pen.fillText(text, x, line);
  }
}

/** @type {(tags: [string, number[]][], x: Float64Array, y: Float64Array) => any[][]} Each at the middle of its course. */
export function placeTags(tags, x, y) {
  return tags.map(([text, course]) => {
    const [a, b] = [course[(course.length - 1) >> 1], course[course.length >> 1]];
    return [text, (x[a] + x[b]) / 2, (y[a] + y[b]) / 2, course.length === 1 ? REMOVED : INK];
  });
}

/** A force layout in which removed edges and those of removed nodes go slack, so that the parts drift apart. */
export class NetworkDrawing {
  /** @param {HTMLCanvasElement} canvas @param {import("./network.js").Network} network */
  constructor(canvas, network) {
    this.canvas = canvas;
    this.network = network;
    const spiral = (turn) => (_, i) => Math.sqrt(i + 0.5) * turn(i * GOLDEN_ANGLE);
    this.x = Float64Array.from({ length: network.size }, spiral(Math.cos));
    this.y = Float64Array.from({ length: network.size }, spiral(Math.sin));
    this.heat = 1;
    this.frame = 0;
  }

  /** @param {object} left From Network.split, with the `tags` to write. */
  show({ nodes, edges, cut, rank, fed, tags }) {
    const { from, to } = this.network;
    this.edges = Array.from(from, (a, edge) => [a, to[edge], rank[a] < 0 || rank[to[edge]] < 0 || cut[edge] === 1]);
    Object.assign(this, { removed: nodes, removedEdges: edges, rank, fed, tags, heat: Math.max(this.heat, 0.3) });
    this.close();
    const animate = () => {
      const until = performance.now() + 8;
      for (let i = 0; i < 5 && performance.now() < until; i++) this.relax();
      this.paint();
      if (this.heat > 0.003) this.frame = requestAnimationFrame(animate);
    };
    animate();
  }

  close() {
    cancelAnimationFrame(this.frame);
  }

  /** One step of Fruchterman and Reingold's method, with a pull to the middle. */
  relax() {
    const { x, y } = this;
    const forceX = x.map((value) => -0.5 * value);
    const forceY = y.map((value) => -0.5 * value);
    const push = (a, b, strength) => {
      forceX[a] += (x[a] - x[b]) * strength;
      forceY[a] += (y[a] - y[b]) * strength;
      forceX[b] -= (x[a] - x[b]) * strength;
      forceY[b] -= (y[a] - y[b]) * strength;
    };
    for (let a = 0; a < x.length; a++) {
      for (let b = 0; b < a; b++) push(a, b, 1 / ((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + 0.01));
    }
    for (const [a, b, slack] of this.edges) {
      push(a, b, slack ? -0.12 : -Math.hypot(x[a] - x[b], y[a] - y[b]));
    }
    const reach = this.heat * Math.sqrt(x.length) * 0.3;
    for (let node = 0; node < x.length; node++) {
      const share = Math.min(0.2, reach / (Math.hypot(forceX[node], forceY[node]) + 1e-9));
      x[node] += forceX[node] * share;
      y[node] += forceY[node] * share;
    }
    this.heat *= 0.985;
  }

  paint() {
    const { pen, width, height } = prepare(this.canvas);
    const fit = (values, room) => {
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return values.map((value) => ((value - (low + high) / 2) * room) / (high - low + 0.5));
    };
    const side = Math.min(width - 80, height - 30);
    const [x, y] = [fit(this.x, side), fit(this.y, side)];
    for (const slack of [true, false]) {
      pen.strokeStyle = slack ? `${REMOVED}22` : "#5d687899";
      pen.beginPath();
      for (const [a, b, isSlack] of this.edges) {
        if (isSlack !== slack) continue;
        pen.moveTo(x[a], y[a]);
        pen.lineTo(x[b], y[b]);
      }
      pen.stroke();
    }
    const radius = Math.max(2, Math.min(7, 50 / Math.sqrt(x.length)));
    const { from, to, sources } = this.network;
    Object.assign(pen, { strokeStyle: REMOVED, lineCap: "round", lineWidth: this.removedEdges.length > 30 ? 2 : 5 });
    pen.beginPath();
    for (const edge of this.removedEdges) {
      pen.moveTo(x[from[edge]], y[from[edge]]);
      pen.lineTo(x[to[edge]], y[to[edge]]);
    }
    pen.stroke();
    const fill = (rank, node) => (!this.fed ? colour(rank) : this.fed[node] ? SUPPLIED : UNSUPPLIED);
    this.rank.forEach((rank, node) => rank >= 0 && disc(pen, x[node], y[node], radius, fill(rank, node)));
    pen.fillStyle = INK;
    for (const node of sources) pen.fillRect(x[node] - radius, y[node] - radius, 2 * radius, 2 * radius);
    for (const node of this.removed) disc(pen, x[node], y[node], radius * 1.3, REMOVED);
    writeNames(pen, placeTags(this.tags, x, y), radius * 1.3, width);
  }
}

/** @type {(canvas: HTMLCanvasElement, sizes: number[]) => void} One disc for each, by area. */
export function drawComponents(canvas, sizes) {
  const { pen, width, height } = prepare(canvas);
  const placed = [];
  let step = 0;
  for (const size of sizes) {
    const radius = Math.sqrt(size / sizes[0]);
    // Outward along a spiral, until there is room.
    for (step = Math.floor(step * 0.7); ; step++) {
      const distance = 0.05 * Math.sqrt(step);
      const x = distance * Math.cos(step * GOLDEN_ANGLE);
      const y = distance * Math.sin(step * GOLDEN_ANGLE);
      const touches = (other) => (x - other.x) ** 2 + (y - other.y) ** 2 < (radius + other.radius + 0.02) ** 2;
      if (placed.some(touches)) continue;
      placed.push({ x, y, radius, size });
      break;
    }
  }
  const extent = Math.max(1, ...placed.map(({ x, y, radius }) => Math.hypot(x, y) + radius));
  const scale = (Math.min(width, height) / 2 - 4) / extent;
  placed.forEach(({ x, y, radius, size }, rank) => {
    disc(pen, x * scale, y * scale, Math.max(1, radius * scale), colour(rank));
    pen.fillStyle = "white";
    if (radius * scale > 14) pen.fillText(count(size), x * scale, y * scale + 4);
  });
}
