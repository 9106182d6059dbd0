// The form: the fields that each question needs, and the examples that fill it.
import { call } from "./api.js";
import { byId, element, say } from "./dom.js";

const form = byId("form");
const NEEDED = {
  supplied: ["remove-edges", "sources", "weight-column"],
  served: ["remove-edges", "flow", "supplies", "capacities", "weight-column"],
  intact: ["directed", "reverse-edges", "weight-column"],
  outbreak: ["probability", "sources"],
  "pairs-within": ["distance", "remove-edges"],
};
const EXAMPLES = [
  { title: "A water network", question: "Which three pipes cut off most demand?", file: "water.inp",
    fields: { objective: "supplied", amount: "3", "remove-edges": true } },
  { title: "A town's streets", question: "Which five closures split the town most?", file: "streets.graphml",
    fields: { objective: "pairs", amount: "5", "remove-edges": true } },
  { title: "People who meet", question: "Which eight should be vaccinated?", file: "les_miserables.csv",
    fields: { objective: "outbreak", amount: "8", probability: "0.2" } },
];

// Each group of fields, with those that go back to it when no question needs them.
const homes = [...new Set([...byId("problem").querySelectorAll("label"), form.elements.directed.closest("label")].map((label) => label.parentNode))]
  .map((group) => [group, [...group.children]]);

/** Brings the form into line with the question, the goal and the file. */
export function showChoices() {
  const { graph, goal, amount, objective } = form.elements;
  const names = [...graph.files].map((file) => file.name);
  if (names.length > 0) say(byId("file-name"), names.join(", "));
  const title = { budget: "How many", fewest: "Target", sweep: "Range", order: "Until below" }[goal.value];
  say(byId("amount-title"), title ?? "How many");
  amount.disabled = !title;
  const needed = (NEEDED[objective.value] ?? ["remove-edges"]).map((name) => form.elements[name].closest("label"));
  // Moving a field would take the focus from it.
  const shown = byId("needed").children;
  if (needed.length === shown.length && needed.every((field, i) => field === shown[i])) return;
  for (const [group, fields] of homes) group.append(...fields);
  byId("needed").append(...needed);
}

/** A file with its own sources and demand suggests the question, unless one has been chosen. */
export function suggestQuestion(question) {
  const { objective } = form.elements;
  if (objective.dataset.chosen || form.elements.goal.value === "order") return;
  objective.value = question;
  showChoices();
}

async function runExample({ file, fields }) {
  const transfer = new DataTransfer();
  transfer.items.add(new File([await (await call(`/${file}`)).blob()], file));
  form.reset();
  form.elements.graph.files = transfer.files;
  for (const [name, value] of Object.entries({ ...fields, "time-limit": "3s" })) {
    form.elements[name][value === true ? "checked" : "value"] = value;
  }
  showChoices();
  form.requestSubmit();
}

byId("examples").append(...EXAMPLES.map((example) => {
  const button = element("button", element("strong", example.title), example.question);
  button.addEventListener("click", () => runExample(example).catch((error) => say(byId("message"), error.message, true)));
  return button;
}));

// An order has defaults of its own, and a distance or a chance belongs to its question.
form.elements.goal.addEventListener("change", () => {
  const { goal, amount, objective } = form.elements;
  if (goal.value !== "order") return;
  amount.value = "10%";
  if (objective.value === "pairs" && !objective.dataset.chosen) objective.value = "largest-component";
});
form.elements.objective.addEventListener("change", () => {
  const { objective, distance, probability } = form.elements;
  objective.dataset.chosen = "yes";
  if (objective.value !== "outbreak") probability.value = "";
  if (objective.value !== "pairs-within") distance.value = "";
});
form.addEventListener("change", showChoices);
showChoices();
