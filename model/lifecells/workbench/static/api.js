// Calls to the server, and their progress.

import { $, fill } from "./dom.js";

const TOKEN = new URLSearchParams(location.search).get("token");
const PROGRESS_EVERY = 300; // Milliseconds.

/** What the page is showing. `at` is the selected number, and `view` the sheet. */
export const state = { model: "", contents: null, view: {}, at: "", status: {} };

/** Tells of "status" after every call, and of "progress" during a slow one. */
export const events = new EventTarget();

let pending = 0;

export const isBusy = () => pending > 0;
export const stop = () => post("stop");

async function post(name, content = {}) {
  let response;
  try {
    const headers = { "x-lifecells-token": TOKEN, "content-type": "application/json" };
    response = await fetch(`api/${name}`, {
      method: "POST",
      headers,
      body: JSON.stringify(content),
    });
  } catch {
    throw new Error("The workbench has stopped. Start it again with: lifecells serve");
  }
  const kind = response.headers.get("content-type") ?? "";
  if (!response.ok)
    throw new Error(kind.includes("json") ? (await response.json()).error : await response.text());
  return kind.includes("json") ? response.json() : response.blob();
}

/** A call that gave way to a newer one is made again while it is wanted; if not, it gives null. */
export async function call(name, content = {}, isWanted = () => true) {
  const model = state.model;
  if (pending++ === 0) watchProgress();
  try {
    for (let again = false; ; again = true) {
      const result = await post(name, { model, again, ...content });
      if (result.status && model === state.model) {
        state.status = { ...state.status, ...result.status };
        events.dispatchEvent(new Event("status"));
      }
      if (!isWanted()) return null;
      if (!result.again) return result;
    }
  } catch (error) {
    if (isWanted()) throw error;
    return null;
  } finally {
    if (--pending === 0) $("busy").hidden = true;
  }
}

/** Gives a function that starts a turn, and each turn a test of whether it is still the latest. */
export function turns() {
  let latest = 0;
  return () => {
    const mine = ++latest;
    return () => mine === latest;
  };
}

export function showProgress(label, bar, { done, total, doing }) {
  fill(
    label,
    (doing || "Calculating") +
      (total ? ` · ${done.toLocaleString("en")} of ${total.toLocaleString("en")}` : ""),
  );
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
}

const newWatch = turns();

async function watchProgress() {
  const isLatest = newWatch();
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PROGRESS_EVERY));
    const progress = pending && isLatest() && (await post("progress").catch(() => null));
    if (!progress || !pending) return;
    $("busy").hidden = false;
    showProgress($("doing"), $("busy").querySelector("progress"), progress);
    events.dispatchEvent(new CustomEvent("progress", { detail: progress }));
  }
}
