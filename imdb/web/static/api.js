// This module calls the server's JSON API.

// A count of paths, or an index among them, can be too large for a Number to hold exactly.
const reviveBigInts = (key, value, context) => (["count", "index"].includes(key) && value !== null ? BigInt(context?.source ?? value) : value);

const REFUSAL_STATUSES = [400, 404, 414];

// The server understood the request and said no, so asking again would not help.
export class Refusal extends Error {
  constructor({ error, suggestions, films = [] }) {
    super(error);
    this.suggestions = suggestions;
    this.films = films;
  }
}

// Resolves to the answer and the server's time for it.
export async function fetchApi(route, parameters, signal) {
  let response, answer;
  try {
    response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`, { signal });
    answer = JSON.parse(await response.text(), reviveBigInts);
  } catch (error) {
    throw signal?.aborted ? error : new Error("the server did not answer");
  }
  if (REFUSAL_STATUSES.includes(response.status) && answer.error) throw new Refusal(answer);
  if (!response.ok) throw new Error(answer.error ?? "the server did not answer");
  return { answer, milliseconds: Number(response.headers.get("server-timing")?.split("dur=")[1]) };
}
