// Everything on the page is built from elements and text nodes, so a name can never be markup.

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);

/** @type {(value: number | string | undefined) => string} Protobuf's JSON leaves zeros out. */
export const count = (value) => {
  const number = Number(value ?? 0);
  if (number >= 1e21 || (number > 0 && number < 1e-6)) return number.toPrecision(6);
  return number.toLocaleString("en", Number.isInteger(number) ? {} : { maximumSignificantDigits: 12 });
};

/** @type {(value: number | undefined) => string} To six digits. */
export const brief = (value) => count(Number((value ?? 0).toPrecision(6)));

/** @type {(type: string, text: string) => string} */
export const dataUrl = (type, text) => `data:${type},${encodeURIComponent(text)}`;

/** @type {(cells: (Node | string)[]) => HTMLElement} */
export const tableRow = (cells) => element("tr", ...cells.map((cell) => element("td", cell)));

/** @type {(duration: string | undefined) => number} */
export const seconds = (duration) => parseFloat(duration ?? "0");

/** @type {(name: string) => string} "STOP_REASON_TIME_LIMIT" becomes "time limit". */
export const words = (name) => name.split("_").slice(2).join(" ").toLowerCase();

/** @type {(rank: number) => string} Never red, which marks the removed nodes. */
export const colour = (rank) => `hsl(${40 + ((175 + (rank % 270) * 107) % 270)} 58% 50%)`;

export const REMOVED = "#d1242f";
export const INK = "#1c2330";
export const SUPPLIED = "#7d9cbf";
export const UNSUPPLIED = "#e08a00";

/** @type {(text: string) => string} */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @type {(name: string, content: Blob) => void} */
export function save(name, content) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @type {(tag: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {(target: HTMLElement, text: string, isError?: boolean) => void} */
export function say(target, text, isError = false) {
  target.textContent = text;
  target.classList.toggle("error", isError);
}

/** @type {(list: HTMLElement, sentences: string[]) => void} */
export function fillList(list, sentences) {
  list.replaceChildren(...sentences.map((sentence) => element("li", sentence)));
}
