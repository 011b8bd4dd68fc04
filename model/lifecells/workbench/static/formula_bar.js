// The formula bar: the selected number, its formula, and the formula with its values put in.

import { call, state } from "./api.js";
import { $, fill, fillOrHide, h, sourceTag } from "./dom.js";
import { Editor } from "./editor.js";

const NEW_CELL =
  'def new_cell(t: int) -> float:\n    """What it means, when, and in what unit."""\n    return 0.0';

// Text not yet applied is kept by cell, through other selections and through a reload.
const drafts = {
  get: (key) => JSON.parse(sessionStorage.getItem(key)),
  set: (key, draft) =>
    draft ? sessionStorage.setItem(key, JSON.stringify(draft)) : sessionStorage.removeItem(key),
};

export class FormulaBar {
  details = null;
  formula = null; // Without `cell`, it is a cell being added.

  /** `on` has follow(node), edited(at) and type(values, errorBox). */
  constructor(on) {
    this.on = on;
    this.editor = new Editor($("editor"), {
      change: (text) => this.keep({ text }),
      apply: () => this.apply(),
      cancel: () => $("grid").focus(),
    });
  }

  get key() {
    return JSON.stringify([state.model, this.formula.space, this.formula.cell ?? ""]);
  }

  show(details) {
    this.details = details;
    const shown = details?.figure ?? details;
    $("name-box").value = details?.node ?? "";
    $("name-box").style.width = `${$("name-box").value.length + 4}ch`;
    $("link").hidden = !details;
    fill($("bar-value"), details?.text && `= ${grouped(details.text)}`);
    fill($("bar-old"), shown && "old" in details && movement(details));
    fill($("bar-description"), details?.description);
    $("bar-description").title = details?.description ?? "";
    fill(
      $("values-pane"),
      details
        ? this.valuesPane(details)
        : h("p.hint", {}, "Select a number to see its formula and where it came from."),
    );
    this.load(details?.formula);
  }

  showFault(at, message) {
    this.show(null);
    $("name-box").value = at;
    fillOrHide($("bar-error"), message);
  }

  addCell(space) {
    this.show(null);
    fill(
      $("values-pane"),
      h("p.hint", {}, "A cell is a function of other cells. Ctrl+Space lists their names."),
    );
    this.load({ space, source: NEW_CELL });
    this.editor.focus(this.editor.text === NEW_CELL ? "new_cell" : "");
  }

  focus() {
    if (this.formula) this.editor.focus();
  }

  load(formula) {
    this.formula = formula;
    $("formula-pane").hidden = !formula;
    if (formula) {
      const place = formula.cell
        ? `${formula.inherited ? "inherited from " : ""}${formula.file}, line ${formula.line}`
        : `a new cell of ${formula.space}`;
      const whole = formula.partOf && `${formula.space}.${formula.partOf}`;
      const edit = () => h("button.quiet", { onclick: () => this.on.follow(whole) }, whole);
      fill($("formula-place"), whole ? ["part of a total: to change it, edit ", edit()] : place);
      this.editor.load(
        drafts.get(this.key)?.text ?? formula.source,
        formula.space,
        state.status.canEdit && !whole,
      );
    }
    this.drawActions();
  }

  keep(changes) {
    const draft = { ...drafts.get(this.key), ...changes };
    drafts.set(this.key, draft.text === this.formula.source ? null : draft);
    this.drawActions();
  }

  drawActions() {
    const { formula } = this;
    const draft = formula && drafts.get(this.key);
    fillOrHide(
      $("bar-error"),
      draft?.error && [
        draft.error,
        h("small", {}, "Your text is kept, and the model still runs on the last good formula."),
      ],
    );
    if (!draft && (!formula || formula.cell)) return fillOrHide($("bar-actions"));
    const scope = (everywhere, label, title) =>
      h(
        "label.toggle",
        { title },
        h("input", {
          type: "radio",
          name: "scope",
          checked: everywhere === Boolean(draft.everywhere),
          onchange: () => this.keep({ everywhere }),
        }),
        label,
      );
    fillOrHide(
      $("bar-actions"),
      h("button.primary", { onclick: () => this.apply(), title: "Ctrl+Enter" }, "Apply"),
      h("button", { onclick: () => this.cancel() }, "Cancel"),
      formula.inherited && [
        scope(
          false,
          `In ${formula.space} only`,
          `${formula.space} gets its own version of the cell`,
        ),
        scope(
          true,
          `Everywhere (${formula.sharing.join(", ")})`,
          `Changes ${formula.file}, for every model that inherits it`,
        ),
      ],
    );
  }

  cancel() {
    drafts.set(this.key, null);
    this.show(this.details);
    $("grid").focus();
  }

  async apply() {
    const { key, formula } = this;
    const source = this.editor.text;
    if (!state.status.canEdit || formula.partOf) return;
    try {
      const everywhere = Boolean(drafts.get(key)?.everywhere);
      const edit = formula.cell
        ? ["set_formula", { at: this.details.figure?.name ?? this.details.node, everywhere }]
        : ["add_cell", {}];
      const { at } = await call(edit[0], { ...edit[1], source, view: state.view });
      if (drafts.get(key)?.text === source) drafts.set(key, null);
      await this.on.edited(at);
    } catch (error) {
      drafts.set(key, { text: source, ...drafts.get(key), error: error.message });
      this.drawActions();
    }
  }

  valuesPane(details) {
    const caption = (title, aside) => h("div.caption", {}, h("b", {}, title), h("span", {}, aside));
    const { figure, entry } = details;
    const printed = figure && `shown as ${figure.text}${figure.unit ? ` (${figure.unit})` : ""}`;
    if (details.error) return [caption("Cannot be calculated"), h("pre.failed", {}, details.error)];
    if (details.contents)
      return [caption("Value", entry?.place), h("pre.unwrapped", {}, details.contents)];
    if (entry) return [caption("Input", printed), this.inputForm(details)];
    if (details.bare)
      return h("p.hint", {}, "Select one of this cell's numbers to see it worked out.");
    if (details.files.length)
      return h("p.hint", {}, "A total over policies. The trace lists its groups and its largest.");
    return [
      caption("With its values", printed),
      h(
        "pre",
        { id: "with-values" },
        details.values.map((each) => this.piece(each)),
      ),
    ];
  }

  piece({ text, node, value, skipped }) {
    if (node) return h("button.value", { title: node, onclick: () => this.on.follow(node) }, text);
    return value || skipped ? h(skipped ? "span.skipped" : "span.plain-value", {}, text) : text;
  }

  inputForm({ entry, value, text }) {
    const field = h("input", {
      id: "input-value",
      value: value ?? text,
      readOnly: !entry.input,
      "aria-label": "Value",
      spellcheck: false,
    });
    const onsubmit = (event) => {
      event.preventDefault();
      if (entry.input) this.on.type({ [entry.input]: field.value }, $("bar-error"));
    };
    const allowed = [entry.unit, entry.allowed].filter(Boolean).join(", ");
    return h(
      "form.input-form",
      { onsubmit },
      h(
        "div",
        {},
        field,
        entry.input && h("button.primary", {}, "Apply"),
        h("span.hint", {}, allowed),
      ),
      h("div", {}, sourceTag(entry.source), h("span", { id: "input-place" }, entry.place)),
    );
  }
}

/** Thousands apart, unless it could be a year. */
export const grouped = (text) =>
  text.replace(
    /^(-?)(\d{5,}|\d{4}(?=\.))/,
    (_, sign, whole) => sign + Number(whole).toLocaleString("en"),
  );

function movement({ old, oldValue, value }) {
  if (!old) return "new";
  const share = oldValue && value !== undefined ? (value - oldValue) / Math.abs(oldValue) : 0;
  const percent = share.toLocaleString("en", {
    style: "percent",
    signDisplay: "always",
    maximumSignificantDigits: 3,
  });
  return `was ${grouped(old)}${share ? ` (${percent})` : ""}`;
}
