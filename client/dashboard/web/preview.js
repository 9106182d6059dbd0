import { call } from "./api.js";
import { byId, dataUrl, fillList, say } from "./dom.js";
import { suggestQuestion } from "./question.js";

/** A larger file would be sent and read twice, and take long each time. */
const MAX_BYTES = 50e6;
let reading = new AbortController();

export const stopPreview = () => reading.abort();

/** @type {(body: FormData) => Promise<void>} Fills the preview's panel with the form's file. */
export async function preview(body) {
  reading.abort();
  const { signal } = (reading = new AbortController());
  const files = body.getAll("graph");
  const [status, picture] = [byId("preview-status"), byId("preview-picture")];
  say(byId("preview-title"), files.map((file) => file.name).join(", "));
  fillList(byId("preview-facts"), []);
  picture.parentNode.hidden = true;
  if (files.reduce((bytes, file) => bytes + file.size, 0) > MAX_BYTES) return say(status, "Too large for a preview. It is read when you start.");
  say(status, "Reading the file");
  try {
    const read = await (await call("/api/preview", { method: "POST", body, signal })).json();
    say(status, `Read ${read.read}.`);
    fillList(byId("preview-facts"), [read.supply, read.attributes.length > 0 && `The nodes have: ${read.attributes.join(", ")}.`].filter(Boolean));
    picture.src = dataUrl("image/svg+xml", read.picture);
    picture.parentNode.hidden = false;
    if (read.supply) suggestQuestion(read.question);
  } catch (error) {
    if (signal.aborted) return;
    say(status, error.message, true);
    if (error.message.includes(" --")) byId("reading").open = true;
  }
}
