// Everything on the page is built from elements and text nodes, so a name can never be markup.

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);

/** @type {(value: number | string | undefined) => string} Protobuf's JSON leaves zeros out. */
export const count = (value) => Number(value ?? 0).toLocaleString("en");

/** @type {(duration: string | undefined) => number} */
export const seconds = (duration) => parseFloat(duration ?? "0");

/** @type {(name: string) => string} "STOP_REASON_TIME_LIMIT" becomes "time limit". */
export const words = (name) => name.split("_").slice(2).join(" ").toLowerCase();

/** @type {(rank: number) => string} Never red, which marks the removed nodes. */
export const colour = (rank) => `hsl(${40 + ((175 + rank * 107) % 270)} 58% 50%)`;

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
