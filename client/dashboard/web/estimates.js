// Means over samples, for a network whose edges are live by chance.
import { count } from "./dom.js";

/** @type {(mean?: number | string, error?: number | string) => string} Both to the second digit of the error; without one, a fraction to four digits. */
export function withError(mean, error) {
  if (!Number(error ?? 0)) return count(Number.isInteger(Number(mean ?? 0)) ? mean : Math.abs(mean) >= 1000 ? Math.round(mean) : Number(mean).toPrecision(4));
  const step = 10 ** (Math.floor(Math.log10(error)) - 1);
  const rounded = (number) => count(Number((Math.round(number / step) * step).toPrecision(12)));
  return `${rounded(mean ?? 0)} ± ${rounded(error)}`;
}
