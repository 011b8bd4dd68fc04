// The formula editor: CodeMirror with Python's colours and the model's own names.

import { state } from "./api.js";
import * as cm from "./codemirror/index.js";

const python = await cm.languages.find((each) => each.name === "Python").load();

export class Editor {
  space = ""; // Whose cells are offered.

  /** `on` has change(text), apply() and cancel(). */
  constructor(parent, on) {
    const command = (action) => () => (action(), true);
    this.extensions = [
      cm.Prec.highest(cm.keymap.of([{ key: "Mod-Enter", run: command(on.apply) }])),
      cm.basicSetup,
      cm.keymap.of([cm.indentWithTab, { key: "Escape", run: command(on.cancel) }]),
      python.language,
      python.language.data.of({ autocomplete: (context) => this.complete(context) }),
      cm.indentUnit.of("    "),
      cm.tooltips({ parent: document.body }),
      cm.EditorView.lineWrapping,
      cm.EditorView.contentAttributes.of({ "aria-label": "Formula" }),
      cm.EditorView.updateListener.of((update) => update.docChanged && on.change(this.text)),
    ];
    this.view = new cm.EditorView({ parent });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  load(text, space, isEditable) {
    if (text === this.text && space === this.space) return;
    this.space = space;
    const extensions = [this.extensions, cm.EditorState.readOnly.of(!isEditable)];
    this.view.setState(cm.EditorState.create({ doc: text, extensions }));
    const docstring = text.match(/^[^]*?"""[^]*?"""\s*/)?.[0] ?? ""; // A long one must not hide the formula.
    this.view.dispatch({
      effects: cm.EditorView.scrollIntoView(docstring.length, { y: "start", yMargin: 20 }),
    });
  }

  /** At the end, or with the first such word selected. */
  focus(word = "") {
    const anchor = word ? this.text.indexOf(word) : this.text.length;
    this.view.dispatch({ selection: { anchor, head: anchor + word.length }, scrollIntoView: true });
    this.view.focus();
  }

  complete(context) {
    const word = context.matchBefore(/\w*/);
    const owner = context.matchBefore(/\w+(\[[^\]]*\]|\(\))?\.\w*/)?.text.match(/^\w+/)[0];
    const isProse = /String|Comment/.test(
      cm.syntaxTree(context.state).resolveInner(context.pos, -1).name,
    );
    if (isProse || /^\d/.test(owner ?? word.text) || !(word.text || owner || context.explicit))
      return null;
    if (!this.view.hasFocus) return null;
    const { spaces, inputs, functions } = state.contents;
    const option = (type, boost) => (each) => ({
      label: each.name,
      detail: `(${each.parameters.join(", ")})`,
      info: each.description,
      type,
      boost,
    });
    const space = spaces.find((each) => each.name === (owner ?? this.space));
    const cells = space ? space.cells : spaces.flatMap((each) => each.cells);
    const options = cells.map(option("function", 2));
    if (!owner) {
      options.push(
        ...inputs.map(option("variable", 1)),
        ...space.parameters.map((label) => ({ label, type: "constant" })),
        ...spaces.map((each) => ({ label: each.name, info: each.description, type: "class" })),
        ...[...functions, "return", "if", "else", "for", "in"].map((label) => ({
          label,
          type: "keyword",
        })),
      );
    }
    const typed = word.text.toLowerCase();
    return {
      from: word.from,
      options: options.filter((each) => each.label.toLowerCase().includes(typed)),
    };
  }
}
