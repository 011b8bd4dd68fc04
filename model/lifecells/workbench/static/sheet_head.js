// What stands above the grid: the title, a space's parameters, and the sheet's own commands.

import { state } from "./api.js";
import { $, dialog, fill, h, plural } from "./dom.js";

/** `on` has view(changes), addCell() and type(values). */
export function drawHead(sheet, on) {
  const cells = sheet.rows.flatMap((row) => row.cells);
  const moved = cells.filter((cell) => cell && "old" in cell).length;
  const { canEdit } = state.status;
  const commands = [
    moved > 0 &&
      h(
        "span.moved-count",
        { title: "Against the model as it is saved" },
        `${plural(moved, "figure")} moved`,
      ),
    moved > 0 && toggle("Old values", "without-old"),
    sheet.charts?.length > 0 && showTabs(),
    canEdit && sheet.axes && h("button", { onclick: on.addCell }, "+ Add cell"),
    canEdit && sheet.keys && h("button", { onclick: () => addEntry(sheet, on) }, "+ Add entry"),
  ];
  const controls = [
    sheet.parameters?.map((_, at) => parameter(sheet, at, on)),
    sheet.axes?.length > 1 &&
      h(
        "div.tabs",
        { role: "tablist" },
        sheet.axes.map((axis) => axisTab(sheet, axis, on)),
      ),
    sheet.range && ["from", "to"].map((end, at) => rangeEnd(end, sheet.range[at], on)),
    sheet.paging && pager(sheet.paging, on),
  ]
    .flat()
    .filter(Boolean);
  const titles = [
    h("h1", {}, sheet.title),
    h("div.titles", {}, h("p", {}, sheet.subtitle), commands),
  ];
  fill($("sheet-head"), titles, controls.length > 0 && h("div.controls", {}, controls));
}

function showTabs() {
  const tabs = h("div.tabs", { role: "tablist" });
  const choose = (chosen) => {
    $("sheet").dataset.show = chosen;
    fill(
      tabs,
      ["Table", "Both", "Charts"].map((label) =>
        h(
          "button",
          { role: "tab", "aria-selected": label === chosen, onclick: () => choose(label) },
          label,
        ),
      ),
    );
  };
  choose($("sheet").dataset.show ?? "Both");
  return tabs;
}

function toggle(label, kind) {
  const onchange = (event) => document.body.classList.toggle(kind, !event.target.checked);
  return h(
    "label.toggle",
    {},
    h("input", { type: "checkbox", checked: !document.body.classList.contains(kind), onchange }),
    label,
  );
}

/** Any value can be typed; the list holds those that the model has used. */
function parameter(sheet, at, on) {
  const { name, description, value, options } = sheet.parameters[at];
  const choose = (event) =>
    on.view({
      args: sheet.parameters.map((each, position) =>
        position === at ? event.target.value : each.value,
      ),
    });
  const field = h("input", {
    value,
    size: Math.max(4, value.length + 1),
    "aria-label": name,
    onchange: choose,
  });
  const list = h(
    "select",
    { "aria-label": `Values of ${name}`, onchange: choose },
    options.map((each) => h("option", { selected: each === value }, each)),
  );
  return h(
    "span.field",
    { title: description },
    h("code", {}, name),
    h("span.combo", {}, field, list),
  );
}

function axisTab(sheet, { id, count }, on) {
  const label = { "single values": "Single values", others: "Others" }[id] ?? `By ${id}`;
  const onclick = () => on.view({ axis: id, from: undefined, to: undefined, page: undefined });
  return h(
    "button",
    { role: "tab", "aria-selected": id === sheet.view.axis, onclick },
    label,
    h("span.count", {}, String(count)),
  );
}

function rangeEnd(end, value, on) {
  const onchange = (event) => on.view({ [end]: event.target.value || undefined, page: undefined });
  return h(
    "label.field",
    {},
    end === "from" ? "Rows" : "to",
    h("input", { value, size: 4, "aria-label": `Rows ${end}`, onchange }),
  );
}

function pager({ page, first, last, count }, on) {
  const step = (label, text, by, disabled) =>
    h(
      "button",
      { "aria-label": label, disabled, onclick: () => on.view({ page: page + by }) },
      text,
    );
  return h(
    "span.field",
    {},
    step("Earlier rows", "‹", -1, first === 1),
    `${first}–${last} of ${count.toLocaleString("en")}`,
    step("Later rows", "›", 1, last === count),
  );
}

function addEntry(sheet, on) {
  const fields = [...sheet.keys, "value"].map((name) =>
    h("input", { required: true, "aria-label": name }),
  );
  const error = h("pre.fault", { hidden: true, role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    const typed = fields.map((field) => field.value);
    if (await on.type({ [`${sheet.title}[${typed.slice(0, -1)}]`]: typed.at(-1) }, error))
      box.close();
  };
  const labels = fields.map((field) => h("label", {}, field.getAttribute("aria-label"), field));
  const box = dialog(
    `Add an entry to ${sheet.title}`,
    h("form", { onsubmit }, labels, h("button.primary", {}, "Add")),
    error,
  );
  fields[0].focus();
}
