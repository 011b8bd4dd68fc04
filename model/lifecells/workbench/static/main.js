// Ties the parts of the page together: the address says what to show, and edits refresh it.

import { addressOf, namesSheet, readAddress } from "./address.js";
import { analyse } from "./analyses.js";
import { call, events, isBusy, state, stop, turns } from "./api.js";
import { drawCharts } from "./charts.js";
import { $, fill, fillOrHide, h, plural, tell } from "./dom.js";
import { FormulaBar } from "./formula_bar.js";
import { Grid } from "./grid.js";
import { openSave } from "./saving.js";
import { drawHead } from "./sheet_head.js";
import { TracePanel } from "./trace.js";
import { drawTree, markTree } from "./tree.js";

const LOOK_AT_DISK_EVERY = 3000; // Milliseconds.
const [newPage, newSheet, newDetails] = [turns(), turns(), turns()];

let details = null;
let shownSheet = ""; // The address of the sheet in the grid.
let selecting = Promise.resolve();
let typing = Promise.resolve(); // Values reach the server in the order in which they were typed.

const grid = new Grid({ select, type, open: () => selecting.then(() => bar.focus()) });
const bar = new FormulaBar({ follow, type, edited: (at) => refresh(at) });
const trace = new TracePanel({ follow, analyse: (kind) => analyse(kind, details, type) });

const trail = () => history.state?.trail ?? [];
const keepAddress = (steps = trail()) =>
  history.replaceState({ trail: steps }, "", addressOf(state));
const sheetAddress = () => addressOf({ model: state.model, view: state.view });

function go(place, steps = []) {
  history.pushState({ trail: steps }, "", addressOf({ model: state.model, ...place }));
  return showAddress(true);
}

/** One step of a trace. It stays on this sheet if the number is here. */
function follow(at) {
  return go({ at, view: grid.places.has(at) ? state.view : {} }, [...trail(), details.node]);
}

/** Selections wait in line, and all but the last are dropped, so that a held key stays smooth. */
function select(cell) {
  state.at = cell?.figure ?? cell?.node ?? "";
  const isLatest = newDetails();
  selecting = selecting.then(() => isLatest() && (keepAddress([]), loadDetails(isLatest)));
}

/** With `staying`, an input is opened in the formula bar over the sheet, so its effect can be watched. */
async function showAddress(staying = false) {
  const before = staying && !("input" in state.view) && namesSheet(state.view) && state.view;
  const isLatest = newPage();
  const { model, view, at } = readAddress();
  newSheet();
  if (!state.contents || (model && model !== state.model)) {
    state.model = model;
    if (!(await loadContents(isLatest))) return;
  }
  Object.assign(state, { view, at });
  await loadDetails(newDetails());
  if (!isLatest()) return;
  if (!namesSheet(view)) state.view = (details?.entry && before) || (details?.view ?? firstView());
  const isShown = sheetAddress() === shownSheet && (grid.reveal(selectedName()) || !details);
  if (!isShown || !grid.sheet.compared || $("grid").ariaBusy === "true") await loadSheet();
}

function firstView() {
  const { firstView, tables, spaces } = state.contents;
  const largest = spaces.reduce(
    (one, other) => (other.cells.length > one.cells.length ? other : one),
    spaces[0],
  );
  return namesSheet(firstView)
    ? firstView
    : tables.length
      ? { table: tables[0].id }
      : { space: largest?.name ?? "" };
}

const selectedName = () => (grid.places.has(state.at) ? state.at : details?.node);

async function loadContents(isWanted) {
  try {
    const contents = await call("contents", {}, isWanted);
    if (!contents) return false;
    Object.assign(state, { contents, model: contents.model, status: contents.status });
  } catch (error) {
    state.contents = null;
    for (const part of ["tree", "model-title"]) fill($(part));
    showDetails(null);
    showSheetFault(error);
    return false;
  }
  const { name, models, title, citation, folder } = state.contents;
  fill(
    $("model"),
    models.map((value) =>
      h("option", { value, selected: value === state.model }, models.length > 1 ? value : name),
    ),
  );
  fill($("model-title"), title !== name && title);
  $("model-title").title = citation;
  fill(
    $("folder"),
    state.status.readOnly && state.status.canEdit ? "Bundled library (read-only)" : folder,
  );
  drawStatus();
  drawTree();
  return true;
}

async function loadDetails(isLatest) {
  try {
    const found = state.at ? await call("details", { at: state.at }, isLatest) : null;
    if (isLatest()) showDetails(found);
  } catch (error) {
    showDetails(null);
    bar.showFault(state.at, error.message);
  }
}

function showDetails(found) {
  details = found;
  bar.show(found);
  trace.show(found, trail());
  grid.light(found?.lit ?? []);
}

/** First with the old values at hand; then, if some were missing, with the saved model run too. */
async function loadSheet(isLatest = newSheet(), compare = false) {
  markTree();
  $("grid").ariaBusy = String(!compare);
  $("grid").classList.toggle("leaving", sheetAddress() !== shownSheet);
  const at = details ? state.at : "";
  try {
    const sheet = await call("sheet", { view: state.view, at, compare }, isLatest);
    if (!sheet) return;
    state.view = sheet.view;
    drawSheet(sheet);
    keepAddress();
    if (details?.bare) selectFirstOf(details.node);
    else if (!sheet.compared && !compare) loadSheet(isLatest, true);
    else if (compare && details && !("old" in details)) await loadDetails(newDetails());
  } catch (error) {
    if (!compare) showSheetFault(error);
  }
}

function drawSheet(sheet) {
  grid.show(sheet, sheetAddress() === shownSheet);
  shownSheet = sheetAddress();
  if (details && !(grid.active && state.at !== details.node && state.at !== details.figure?.name))
    grid.reveal(selectedName());
  grid.light(details?.lit ?? []);
  drawHead(sheet, {
    type,
    view: changeView,
    addCell: () => (showDetails(null), bar.addCell(state.view.space)),
  });
  drawCharts(
    sheet.charts ?? [],
    (cell) => cell?.figure && grid.reveal(cell.figure) && select(cell),
  );
  const failed = sheet.rows.flatMap((row) => row.cells).filter((cell) => cell?.error);
  fillOrHide(
    $("sheet-error"),
    "table" in state.view &&
      failed.length > 0 &&
      `${plural(failed.length, "figure")} cannot be calculated. ${failed[0].error}`,
  );
  fillOrHide($("sheet-note"), sheet.note);
  document.title = `${sheet.title} · ${state.contents?.name ?? ""} · lifecells`;
  $("grid").ariaBusy = "false";
  $("grid").classList.remove("leaving");
  markTree();
}

function showSheetFault(error) {
  drawSheet({ title: state.view.space ?? state.view.table ?? state.model, rows: [], columns: [] });
  shownSheet = "";
  fillOrHide($("sheet-error"), error.message);
}

/** A cell found by its name alone has no arguments yet. */
function selectFirstOf(cell) {
  const cells = grid.sheet.rows.flatMap((row) => row.cells);
  const first = cells.find((each) => each?.text && each.node?.startsWith(`${cell}(`));
  if (first && grid.reveal(first.node)) select(first);
  else if (!grid.sheet.compared) loadSheet(newSheet(), true);
}

function changeView(changes) {
  const view = Object.fromEntries(
    Object.entries({ ...state.view, ...changes }).filter(([, value]) => value !== undefined),
  );
  return go({ view });
}

/** After an edit. With `at`, that number is selected. */
async function refresh(at, hasNewContents = true) {
  if (at) state.at = at;
  await loadDetails(newDetails());
  await loadSheet();
  if (hasNewContents) await loadContents();
}

async function type(values, errorBox = $("sheet-error")) {
  const { model } = state;
  const sent = typing.then(() => call("set_inputs", { model, values }));
  typing = sent.catch(() => null);
  try {
    await sent;
  } catch (error) {
    fillOrHide(errorBox, error.message);
    return false;
  }
  await refresh("", false);
  return true;
}

async function command(name, message) {
  try {
    await call(name);
    tell(message);
    await refresh();
  } catch (error) {
    fillOrHide($("sheet-error"), error.message);
  }
}

function drawStatus() {
  const { edits, undo, redo, canEdit, notices = [], changedOnDisk = [] } = state.status;
  fillOrHide($("edits"), canEdit === false ? "Browsing only" : edits > 0 && "Unsaved edits");
  Object.assign($("undo"), { disabled: !undo, title: undo && `Undo: ${undo} (Ctrl+Z)` });
  Object.assign($("redo"), { disabled: !redo, title: redo && `Redo: ${redo} (Ctrl+Y)` });
  $("save").disabled = !edits;
  // Only on a change, or each call would lose the reader's place and selection.
  if ($("notices").textContent !== notices.join(""))
    fillOrHide(
      $("notices"),
      notices.map((text) => h("p", {}, text)),
    );
  const changed = changedOnDisk.join(", ");
  if ($("banner").dataset.files === changed) return;
  $("banner").dataset.files = changed;
  const reload = h(
    "button",
    { onclick: () => command("reload", "Loaded the files again.") },
    "Load, keeping my edits",
  );
  fillOrHide($("banner"), changed && [h("span", {}, `Changed on disk: ${changed}`), reload]);
}

/** Notices changes made by an editor, or in another tab. */
async function lookAround() {
  if (document.hidden || isBusy() || !state.contents) return;
  const before = (grid.sheet.status ?? state.status).revision;
  const found = await call("status").catch((error) => tell(error.message));
  if (found && found.status.revision !== before) await refresh();
}

async function downloadWorkbook() {
  $("workbook").disabled = true;
  try {
    const name = state.contents.name;
    const href = URL.createObjectURL(await call("workbook"));
    h("a", { href, download: `${name}.xlsx` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    fillOrHide($("sheet-error"), error.message);
  }
  $("workbook").disabled = false;
}

$("undo").onclick = () => command("undo", `Undone: ${state.status.undo}.`);
$("redo").onclick = () => command("redo", `Redone: ${state.status.redo}.`);
$("save").onclick = () => openSave(refresh);
$("stop").onclick = stop;
$("workbook").onclick = downloadWorkbook;
$("model").onchange = (event) => go({ model: event.target.value });
$("search").oninput = () => state.contents && drawTree();
$("search").onkeydown = (event) => event.key === "Enter" && $("tree").querySelector("a")?.click();
$("name-box").onkeydown = async ({ key, target }) => {
  if (key !== "Enter") return;
  await go({ at: target.value.trim() });
  if (details && document.activeElement === target) $("grid").focus();
};
$("link").onclick = () =>
  navigator.clipboard
    .writeText(location.href)
    .then(() => tell("Copied the link. It holds your token, and works until the workbench stops."));

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog")) return;
  const isTyping = event.target.closest("input, .cm-editor");
  const button = {
    s: "save",
    z: !isTyping && (event.shiftKey ? "redo" : "undo"),
    y: !isTyping && "redo",
  }[event.key.toLowerCase()];
  if (!button) return;
  event.preventDefault();
  $(button).click();
});
events.addEventListener("status", drawStatus);
addEventListener("popstate", () => showAddress());
setInterval(lookAround, LOOK_AT_DISK_EVERY);
showAddress();
