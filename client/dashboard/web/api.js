/** @type {(path: string, options?: RequestInit) => Promise<Response>} */
export async function call(path, options) {
  const response = await fetch(path, options);
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Error(body.error ?? `the dashboard answered ${response.status}`);
}

/** @type {(id: string, signal: AbortSignal) => AsyncGenerator<object>} A solve's messages. */
export async function* watch(id, signal) {
  const response = await call(`/api/watch?id=${encodeURIComponent(id)}`, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    for (const message of lines.map((line) => JSON.parse(line))) {
      if (message.error) throw new Error(message.error);
      yield message;
    }
  }
}
