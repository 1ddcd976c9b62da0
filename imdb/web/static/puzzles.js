// A puzzle is named in the address by `play`, which is a seed or "own", and by its `level` or its two names.

import { navigate } from "./address.js";
import { fetchApi } from "./api.js";

const RANDOM_SEED_LIMIT = 1e6; // A seed below this is never a date.
const DEFAULT_LEVEL = "medium";
const fetchedEnds = new Map();

export function today() {
  const now = new Date();
  return `${now.getFullYear() * 10000 + (now.getMonth() + 1) * 100 + now.getDate()}`;
}

export const levelOf = (query) => query.get("level") || DEFAULT_LEVEL;

// This holds for the puzzle of any day, so a game that runs past midnight is still a daily one.
export const isDaily = (query) => /^\d{8}$/.test(query.get("play")) && levelOf(query) === DEFAULT_LEVEL;

// Returns "own", "today", or the name of a level.
export function kindOf(query) {
  if (query.get("play") === "own") return "own";
  return isDaily(query) && query.get("play") === today() ? "today" : levelOf(query);
}

export const caption = (query) =>
  ({ own: "Your own pair", today: "Today’s puzzle" })[kindOf(query)] ?? `Puzzle ${query.get("play")} · ${levelOf(query)}`;

export const newPuzzle = (level) => navigate({ play: Math.floor(Math.random() * RANDOM_SEED_LIMIT), level });

// Resolves to the two names, from the address or else from the seed.
export async function endsOf(query, signal) {
  const seed = query.get("play"), level = levelOf(query), key = `${seed} ${level}`;
  const source = query.get("source"), target = query.get("target") ?? "";
  if (seed === "own" || (source && target)) return { source, target };
  if (!fetchedEnds.has(key)) fetchedEnds.set(key, (await fetchApi("puzzle", { seed, level }, signal)).answer);
  return fetchedEnds.get(key);
}

// Returns the parameters that start the same game on any database, with nothing of how it was played.
export function puzzleOf(query, { source, target }) {
  const play = query.get("play");
  return new URLSearchParams(play === "own" ? { play, source, target } : { play, level: levelOf(query), source, target });
}
