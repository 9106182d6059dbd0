import { byId, count, say } from "./dom.js";
import { MapPainter } from "./map_painter.js";

const REACH = 12; // How near the pointer must be to a node, in pixels.
const MAX_ZOOM = 1e6;

/** The places with north up, centred, and scaled so that the longer side is 1. */
function project({ x: givenX, y: givenY, geographic }) {
  const range = (values) => values.reduce(([low, high], value) => [value < low ? value : low, value > high ? value : high], [Infinity, -Infinity]);
  // Protobuf's JSON writes NaN as text.
  let x = Float64Array.from(givenX, Number);
  const y = Float64Array.from(givenY, (value) => -Number(value));
  const [top, bottom] = range(y);
  if (geographic) {
    // A network across the date line is narrower when the longitudes run from 0 to 360.
    const span = ([low, high]) => high - low;
    const turned = x.map((value) => (value + 360) % 360);
    const squeeze = Math.max(0.1, Math.cos(((top + bottom) * Math.PI) / 360));
    x = (span(range(turned)) < span(range(x)) - 90 ? turned : x).map((value) => value * squeeze);
  }
  const [left, right] = range(x);
  const side = Math.max(right - left, bottom - top) || 1;
  return { x: x.map((value) => (value - (left + right) / 2) / side), y: y.map((value) => (value - (top + bottom) / 2) / side),
           width: (right - left) / side || 0.01, height: (bottom - top) / side || 0.01 };
}

/** The network at its coordinates, with zoom, hover and search. */
export class NetworkMap {
  /** @param {HTMLCanvasElement} canvas @param {import("./network.js").Network} network */
  constructor(canvas, network) {
    Object.assign(this, { canvas, network, places: project(network.positions), pointers: new Map(), closing: new AbortController() });
    this.unplaced = this.places.x.reduce((sum, value) => sum + Number.isNaN(value), 0);
    this.x = new Float64Array(this.places.x.length);
    this.y = new Float64Array(this.places.x.length);
    const on = (target, type, listener) => target.addEventListener(type, listener, { signal: this.closing.signal, passive: false });
    on(canvas, "wheel", (event) => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.pointOf(event));
    });
    on(canvas, "pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.hover(this.pointOf(event));
      this.pointers.set(event.pointerId, this.pointOf(event));
    });
    on(canvas, "pointermove", (event) => this.move(event));
    for (const type of ["pointerup", "pointercancel"]) on(canvas, type, (event) => this.pointers.delete(event.pointerId));
    on(byId("zoom-in"), "click", () => this.zoomBy(2, [0, 0]));
    on(byId("zoom-out"), "click", () => this.zoomBy(0.5, [0, 0]));
    on(byId("zoom-all"), "click", () => this.look([0, 0], 1));
    on(byId("map-tools"), "submit", (event) => {
      event.preventDefault();
      this.search(byId("find").value.trim());
    });
    on(window, "resize", () => this.look(this.centre, this.zoom));
    byId("map-tools").hidden = false;
    canvas.classList.add("map");
    this.look([0, 0], 1);
  }

  /** @param {object} left From Network.split. */
  show(left) {
    this.left = left;
    this.redraw();
  }

  close() {
    this.closing.abort();
    cancelAnimationFrame(this.frame);
    byId("map-tools").hidden = byId("tip").hidden = true;
    this.canvas.classList.remove("map");
  }

  /** Pixels for a unit of the places. */
  get scale() {
    const { canvas, places } = this;
    return this.zoom * Math.min((canvas.clientWidth - 40) / places.width, (canvas.clientHeight - 40) / places.height);
  }

  /** From the middle of the canvas. */
  pointOf({ offsetX, offsetY }) {
    return [offsetX - this.canvas.clientWidth / 2, offsetY - this.canvas.clientHeight / 2];
  }

  look(centre, zoom) {
    Object.assign(this, { centre, zoom });
    byId("tip").hidden = true;
    this.redraw();
  }

  /** What is at `point` stays there. */
  zoomBy(factor, point) {
    const zoom = Math.max(0.5, Math.min(MAX_ZOOM, this.zoom * factor));
    this.look(this.centre.map((value, axis) => value + (point[axis] / this.scale) * (1 - this.zoom / zoom)), zoom);
  }

  /** One pointer that is down drags, and two pinch. */
  move(event) {
    const [before, now] = [this.pointers.get(event.pointerId), this.pointOf(event)];
    if (!before) return this.hover(now);
    const other = [...this.pointers.values()].find((point) => point !== before);
    const distance = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) + 1;
    this.pointers.set(event.pointerId, now);
    if (other) this.zoomBy(distance(now) / distance(before), other);
    else this.look(this.centre.map((value, axis) => value - (now[axis] - before[axis]) / this.scale), this.zoom);
  }

  redraw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      if (!this.left) return;
      const { scale, places, centre, x, y } = this;
      for (let node = 0; node < x.length; node++) {
        x[node] = (places.x[node] - centre[0]) * scale;
        y[node] = (places.y[node] - centre[1]) * scale;
      }
      new MapPainter(this.network, this.left, x, y).paint(this.canvas, this.chosen);
    });
  }

  hover([atX, atY]) {
    if (!this.left) return;
    const distance = (node) => (this.x[node] - atX) ** 2 + (this.y[node] - atY) ** 2;
    let [nearest, least] = [undefined, REACH ** 2];
    for (let node = 0; node < this.network.size; node++) if (distance(node) < least) [nearest, least] = [node, distance(node)];
    // A removed node's mark covers its neighbours.
    if (least > 0.5) nearest = this.left.nodes.find((node) => distance(node) < 16) ?? nearest;
    if (nearest === undefined) byId("tip").hidden = true;
    else this.tell(this.describe(nearest), [atX, atY]);
  }

  describe(node) {
    const { network, left } = this;
    const part = left.parts[left.rank[node]];
    const facts = [network.weights && `weight ${count(network.weight(node))}`, network.sources.includes(node) && "a source"];
    if (part) {
      facts.push(`in a component of ${count(part.size)}`, left.states?.[1 - left.fed[node]]);
    } else {
      facts.push(left.nodes.includes(node) ? "removed" : "gone already");
    }
    const lost = Array.from(network.edgesAt(node)).filter((edge) => left.cut[edge]).slice(0, 5);
    if (lost.length > 0) facts.push(`cut from ${lost.map((edge) => network.name(network.across(edge, node))).join(", ")}`);
    return `${network.name(node)}\n${facts.filter(Boolean).join(" · ")}`;
  }

  /** Beside the point, towards the middle. */
  tell(text, [atX, atY]) {
    const { canvas } = this;
    const tip = byId("tip");
    say(tip, text);
    tip.hidden = false;
    const left = canvas.clientWidth / 2 + atX + (atX > 0 ? -tip.offsetWidth - 14 : 14);
    tip.style.left = `${canvas.offsetLeft + Math.max(0, Math.min(left, canvas.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${canvas.offsetTop + canvas.clientHeight / 2 + atY + (atY > 0 ? -tip.offsetHeight - 14 : 14)}px`;
  }

  /** The name itself, or else the next one that holds it. */
  search(text) {
    const { network } = this;
    const wanted = text.toLowerCase();
    let found;
    for (let step = 1; step <= network.size && text; step++) {
      const node = ((this.chosen ?? -1) + step) % network.size;
      if (network.name(node) === text || network.labels[node] === text) return this.choose(node);
      if (found === undefined && network.name(node).toLowerCase().includes(wanted)) found = node;
    }
    if (found === undefined) this.tell(`No node is named ${text}`, [0, 0]);
    else this.choose(found);
  }

  /** Goes to the node, near enough to tell it from its neighbours. */
  choose(node) {
    if (!this.left) return;
    const centre = [this.places.x[node], this.places.y[node]];
    this.chosen = node;
    if (Number.isNaN(centre[0])) return this.tell(`${this.describe(node)} · no coordinates`, [0, 0]);
    this.look(centre, Math.max(this.zoom, Math.sqrt(this.network.size / 400)));
    this.tell(this.describe(node), [0, 0]);
  }
}
