// Goal seek, sensitivity and walk of the selected number, each in a dialog.

import { call, events, showProgress, state, stop } from "./api.js";
import { tornado, waterfall } from "./charts.js";
import { dialog, fill, fillOrHide, h } from "./dom.js";

/** `type(values, errorBox)` makes a goal seek's answer an edit. */
export async function analyse(kind, details, type) {
  const target = details.figure?.name ?? details.node;
  const [doing, bar] = [h("span"), h("progress")];
  const running = h(
    "div.running",
    { hidden: true },
    bar,
    doing,
    h("button", { onclick: stop }, "Stop"),
  );
  const [form, output, error] = [
    h("form"),
    h("div.output"),
    h("pre.fault", { hidden: true, role: "alert" }),
  ];
  const title = { seek: "Goal seek", sensitivity: "Sensitivity", walk: "Walk" }[kind];
  const subject = h(
    "p.subject",
    {},
    h("code", {}, target),
    " is ",
    h("b", {}, (details.figure ?? details).text),
  );
  const box = dialog(title, subject, form, running, error, output);
  box.classList.toggle("wide", kind !== "seek");
  const onProgress = (event) => showProgress(doing, bar, event.detail);
  events.addEventListener("progress", onProgress);
  box.addEventListener("close", () => {
    events.removeEventListener("progress", onProgress);
    if (!running.hidden) stop();
  });
  async function run(action) {
    running.hidden = false;
    fillOrHide(error);
    showProgress(doing, bar, {});
    try {
      await action();
    } catch (fault) {
      fillOrHide(error, fault.message);
    } finally {
      running.hidden = true;
    }
  }
  await run(async () => {
    const inputs = kind === "walk" ? [] : await inputsBehind(details);
    const use = async (values) => (await type(values, error)) && box.close();
    const { fields, button, result } = { seek, sensitivity, walk }[kind](target, inputs, use);
    fill(form, fields, h("button.primary", {}, button));
    form.querySelector("input").focus();
    form.onsubmit = (event) => {
      event.preventDefault();
      fill(output);
      if (running.hidden) run(async () => fill(output, await result()));
    };
  });
}

async function inputsBehind(details) {
  const { groups } = await call("inputs", { at: details.node });
  return groups
    .map((group) => group.name)
    .filter((name) => state.contents.inputs.some((each) => each.name === name));
}

function seek(target, inputs, use) {
  const to = h("input", { required: true, size: 12 });
  const by = h("input", {
    required: true,
    size: 30,
    list: "seek-inputs",
    placeholder: "An input, a table, or table[key]",
  });
  const options = h(
    "datalist",
    { id: "seek-inputs" },
    inputs.map((value) => h("option", { value })),
  );
  return {
    fields: [h("label", {}, "Set it to", to), h("label", {}, "by changing", by), options],
    button: "Solve",
    async result() {
      const found = await call("seek", { target, to: to.value, by: by.value });
      const canUse = Object.keys(found.changes).length > 0;
      return [
        table(found),
        canUse &&
          h(
            "div.buttons",
            {},
            h("button.primary", { onclick: () => use(found.changes) }, "Use this value"),
          ),
      ];
    },
  };
}

function sensitivity(target, inputs) {
  const shock = h("input", { value: "10%", size: 6 });
  const boxes = inputs.map((value) => h("input", { type: "checkbox", checked: true, value }));
  const setAll = (label, checked) =>
    h(
      "button.quiet",
      { type: "button", onclick: () => boxes.forEach((box) => (box.checked = checked)) },
      label,
    );
  const choices = h(
    "div.choices",
    {},
    boxes.map((box) => h("label.toggle", {}, box, h("code", {}, box.value))),
  );
  const chooser = h(
    "details",
    { open: true },
    h("summary", {}, "Inputs to move", setAll("All", true), setAll("None", false)),
    choices,
  );
  return {
    fields: [chooser, h("label", {}, "Move each down and up by", shock)],
    button: "Run",
    async result() {
      const by = boxes.filter((box) => box.checked).map((box) => box.value);
      if (boxes.length && !by.length) throw new Error("Choose at least one input.");
      const found = await call("sensitivity", {
        target,
        by: by.length < boxes.length ? by : [],
        shock: shock.value,
      });
      chooser.open = false;
      return [tornado(found), table(found)];
    },
  };
}

function walk(target) {
  const choice = (checked) => h("input", { type: "radio", name: "walk", checked });
  const [byEdits, byFile] = [choice(state.status.edits > 0), choice(!state.status.edits)];
  const chosen = h("input", {
    type: "file",
    accept: ".csv,.txt,.xlsx",
    "aria-label": "File of inputs",
    onchange: () => (byFile.checked = true),
  });
  const orderFree = h("input", { type: "checkbox" });
  return {
    fields: h(
      "div.lines",
      {},
      h(
        "label.toggle",
        {},
        byEdits,
        "From the saved inputs, through each change that I have typed",
      ),
      h(
        "label.toggle",
        {},
        byFile,
        "From the present inputs to those in a file of names and values",
        chosen,
      ),
      h("label.toggle", {}, orderFree, "Average over every order of the steps"),
    ),
    button: "Run",
    async result() {
      if (byFile.checked && !chosen.files.length)
        throw new Error("Choose a file, with the columns name and value.");
      const file = byFile.checked
        ? { name: chosen.files[0].name, content: await encoded(chosen.files[0]) }
        : null;
      const found = await call("walk", { target, file, order_free: orderFree.checked });
      return [waterfall(found), table(found)];
    },
  };
}

function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name}: cannot be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

function table({ headings, rows, notes }) {
  const row = (tag) => (texts) =>
    h(
      "tr",
      {},
      texts.map((text) => h(tag, {}, text)),
    );
  return [
    h("table.result", {}, h("thead", {}, row("th")(headings)), h("tbody", {}, rows.map(row("td")))),
    notes.map((note) => h("p.hint", {}, note)),
  ];
}
