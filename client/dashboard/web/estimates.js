// Means over samples, for a network whose edges are live by chance.
import { byId, count, element, say, tableRow } from "./dom.js";

export const MEAN_TITLES = { OBJECTIVE_OUTBREAK: "Mean outbreak", OBJECTIVE_PAIRS: "Mean connected pairs", OBJECTIVE_SUPPLIED: "Mean supply" };

/** @type {(mean?: number | string, error?: number | string) => string} Both to the second digit of the error. */
export function withError(mean, error) {
  if (!Number(error ?? 0)) return count(mean);
  const step = 10 ** (Math.floor(Math.log10(error)) - 1);
  const rounded = (number) => count(Number((Math.round(number / step) * step).toPrecision(12)));
  return `${rounded(mean ?? 0)} ± ${rounded(error)}`;
}

function describeChance({ mean = 0, standardError = 0 }) {
  if (standardError === 0) return `${Number((100 * mean).toPrecision(3))}%`;
  if (mean === 1) return "in every sample";
  return mean === 0 ? "none seen" : `${withError(100 * mean, 100 * standardError)}%`;
}

/** @type {(comparison: object | undefined, title: string) => void} Hides the panel if there is none. */
export function showComparison(comparison, title) {
  byId("comparison-panel").hidden = !comparison;
  if (!comparison) return;
  const { before, after, baselines = [], largeOutbreak, probability } = comparison;
  say(byId("comparison-title"), `Beside other ways to choose${probability === undefined ? "" : `, at a probability of ${probability}`}; ± is a standard error`);
  const heads = ["Removed", title, ...(largeOutbreak ? [`Chance of ${count(largeOutbreak)} cases or more`] : [])];
  const rows = [{ ...before, name: "nothing" }, { ...after, name: "this answer" }, ...baselines].map(({ name, objective, largeOutbreakChance }) =>
    tableRow([name, withError(objective.mean, objective.standardError), ...(largeOutbreak ? [describeChance(largeOutbreakChance)] : [])]));
  byId("comparison").replaceChildren(element("thead", element("tr", ...heads.map((head) => element("th", head)))), element("tbody", ...rows));
}
