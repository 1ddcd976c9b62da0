// This module calls the server's JSON API.

// A count of paths, or an index among them, can be too large for a Number to hold exactly.
const reviveBigInts = (key, value, context) => (["count", "index"].includes(key) && value !== null ? BigInt(context?.source ?? value) : value);

// Resolves to the answer and the server's time for it. An error carries any suggestions.
export async function fetchApi(route, parameters, signal) {
  let response, answer;
  try {
    response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`, { signal });
    answer = JSON.parse(await response.text(), reviveBigInts);
  } catch (error) {
    throw signal?.aborted ? error : new Error("the server did not answer");
  }
  if (!response.ok) throw Object.assign(new Error(answer.error), { suggestions: answer.suggestions });
  return { answer, milliseconds: Number(response.headers.get("server-timing")?.split("dur=")[1]) };
}
