// The grid: drawing a sheet, moving and selecting, copying and pasting, and typing over inputs.

import { $, fill, h, plural, sourceTag, tell } from "./dom.js";

const PAGE = 12; // Rows.
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const DECIMAL_MARK = (1.5).toLocaleString().includes(",") ? "," : ".";

export class Grid {
  sheet = { rows: [], columns: [] };
  boxes = []; // The td of each row and column.
  places = new Map(); // The rows and columns of each node and figure.
  active = null;
  corner = null; // The far end of the selected range.
  withHeadings = false;
  typed = new Map(); // By input: text that is on its way to the server, or was refused.

  /** `on` has select(cell), open(cell) and type(values), which says whether they were accepted. */
  constructor(on) {
    this.on = on;
    this.element = $("grid");
    this.element.addEventListener("mousedown", (event) => this.press(event));
    this.element.addEventListener("mouseover", (event) => this.drag(event));
    this.element.addEventListener("dblclick", (event) => placeOf(event) && this.edit());
    this.element.addEventListener(
      "keydown",
      (event) => event.target === this.element && this.key(event),
    );
    for (const name of ["copy", "paste"]) {
      document.addEventListener(name, (event) => {
        if (document.activeElement !== this.element || !this.active) return;
        event.preventDefault();
        this[name](event.clipboardData);
      });
    }
  }

  show(sheet, isSameSheet) {
    const kept = isSameSheet && this.active;
    const typing = isSameSheet && this.element.querySelector("input");
    if (typing) typing.onblur = null;
    Object.assign(this, { sheet, places: new Map(), active: null, corner: null });
    this.boxes = sheet.rows.map((row, down) =>
      row.cells.map((cell, across) => this.box(cell, down, across)),
    );
    const headings = sheet.columns.map((column) =>
      h(
        `th${column.words ? ".words" : ""}${column.code ? ".code" : ""}`,
        { title: column.tip, scope: "col" },
        column.label,
      ),
    );
    const rows = sheet.rows.map((row, down) =>
      h(row.total ? "tr.total" : "tr", {}, h("th", { scope: "row" }, row.label), this.boxes[down]),
    );
    const head = h("thead", {}, h("tr", {}, h("th", {}, sheet.heading), headings));
    fill(
      this.element,
      sheet.columns.length > 0 && h("table", { role: "grid" }, head, h("tbody", {}, rows)),
    );
    if (!isSameSheet) this.element.scrollTo(0, 0);
    if (!isSameSheet) this.typed.clear();
    this.showTyped();
    if (kept && this.boxes[kept[0]]?.[kept[1]]) this.mark(kept, kept);
    else fill($("summary"));
    if (typing && this.active) this.edit(typing.value);
  }

  box(cell, down, across) {
    const box = document.createElement("td");
    box.place = [down, across];
    if (!cell) return box;
    box.append(cell.tag ? sourceTag(cell.text) : cell.text);
    for (const kind of ["node", "figure"]) {
      if (!cell[kind]) continue;
      box.dataset[kind] = cell[kind];
      this.places.set(cell[kind], [...(this.places.get(cell[kind]) ?? []), box.place]);
    }
    const isMoved = "old" in cell;
    const kinds = {
      words: this.sheet.columns[across].words,
      input: cell.input,
      error: cell.error,
      faint: cell.faint || cell.value === 0,
      moved: isMoved,
      slight: cell.slight,
    };
    box.className = Object.keys(kinds)
      .filter((kind) => kinds[kind])
      .join(" ");
    if (isMoved) box.dataset.old = cell.old;
    if (isMoved || cell.error) box.title = cell.error ?? (cell.old ? `Saved: ${cell.old}` : "New");
    return box;
  }

  cellAt([down, across]) {
    return this.sheet.rows[down]?.cells[across];
  }

  /** Put the selection on this node or figure, if it is on the sheet. */
  reveal(name) {
    const places = this.places.get(name);
    const here = this.active && this.cellAt(this.active);
    if (name && here && [here.node, here.figure].includes(name)) return true;
    const box = places && this.boxes[places[0][0]][places[0][1]];
    if (box && box.offsetLeft + box.offsetWidth > this.element.clientWidth && !this.active)
      box.scrollIntoView({ block: "nearest", inline: "center" });
    this.mark(places?.[0] ?? null, places?.[0] ?? null);
    return Boolean(places);
  }

  light(nodes) {
    this.unmark("lit");
    for (const node of nodes) {
      for (const [down, across] of this.places.get(node) ?? [])
        this.boxes[down][across].classList.add("lit");
    }
  }

  unmark(kind) {
    for (const box of this.element.querySelectorAll(`.${kind}`)) box.classList.remove(kind);
  }

  mark(active, corner) {
    Object.assign(this, { active, corner, withHeadings: false });
    for (const kind of ["active", "ranged", "current"]) this.unmark(kind);
    fill($("summary"));
    if (!active) return;
    const box = this.boxes[active[0]][active[1]];
    box.classList.add("active");
    box.parentElement.firstChild.classList.add("current");
    this.element.querySelector("thead tr").children[active[1] + 1].classList.add("current");
    const range = this.range().flat();
    if (range.length > 1) {
      for (const [down, across] of range) this.boxes[down][across].classList.add("ranged");
      summarise(
        range.map((place) => this.cellAt(place)?.value).filter((value) => value !== undefined),
      );
    }
    this.scrollTo(this.boxes[corner[0]][corner[1]]);
  }

  /** Clear of the headings and the row labels, which stay where they are. */
  scrollTo(box) {
    const corner = this.element.querySelector("th");
    this.element.style.scrollPadding = `${corner.offsetHeight}px 30px 26px ${corner.offsetWidth}px`;
    if (!this.isPressed) box.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  range() {
    const [rows, columns] = [0, 1].map((axis) => {
      const [low, high] = [this.active[axis], this.corner[axis]].sort((one, other) => one - other);
      return Array.from({ length: high - low + 1 }, (_, step) => low + step);
    });
    return rows.map((down) => columns.map((across) => [down, across]));
  }

  select(place) {
    this.mark(place, place);
    const cells = this.sheet.rows[place[0]].cells;
    this.on.select(this.sheet.columns[place[1]].words ? cells[0] : cells[place[1]]);
  }

  press(event) {
    const place = placeOf(event);
    if (!place || event.button || event.target.matches("input")) return;
    this.isPressed = true;
    addEventListener("mouseup", () => (this.isPressed = false), { once: true });
    if (event.shiftKey && this.active) this.mark(this.active, place);
    else this.select(place);
  }

  drag(event) {
    if (this.isPressed && this.active && placeOf(event)) this.mark(this.active, placeOf(event));
  }

  key(event) {
    const isCommand = event.ctrlKey || event.metaKey;
    const last = [this.sheet.rows.length - 1, this.sheet.columns.length - 1];
    if (last[0] < 0) return;
    if (event.key in MOVES && !event.altKey) {
      const from = (event.shiftKey ? this.corner : this.active) ?? [0, 0];
      const steps = MOVES[event.key].map((step) =>
        !this.active ? 0 : isCommand && step ? step * Infinity : step,
      );
      const to = from.map((at, axis) => Math.max(0, Math.min(at + steps[axis], last[axis])));
      if (event.shiftKey && this.active) this.mark(this.active, to);
      else this.select(to);
    } else if (isCommand && event.key === "a") {
      this.mark(last, [0, 0]);
      this.withHeadings = true;
    } else if (!this.active) return;
    else if (event.key === "Enter" || event.key === "F2") this.edit();
    else if (event.key.length === 1 && !isCommand && this.cellAt(this.active)?.input)
      this.edit(event.key);
    else return;
    event.preventDefault();
  }

  copy(clipboard) {
    const range = this.range();
    const rows = range.map((row) =>
      row.map((place) => this.cellAt(place)).map((cell) => cell?.value ?? cell?.text ?? ""),
    );
    if (this.withHeadings) {
      rows.forEach((row, down) => row.unshift(this.sheet.rows[down].label));
      rows.unshift([this.sheet.heading ?? "", ...this.sheet.columns.map((column) => column.label)]);
    }
    clipboard.setData("text/plain", rows.map((row) => row.map(asField).join("\t")).join("\r\n"));
    tell(`Copied ${plural(range.flat().length, "cell")} at full precision.`);
  }

  paste(clipboard) {
    const lines = clipboard
      .getData("text/plain")
      .replace(/[\r\n]+$/, "")
      .split(/\r?\n/);
    const [top, left] = this.range()[0][0];
    const pasted = lines.flatMap((line, down) =>
      line
        .split("\t")
        .map((text, across) => [this.cellAt([top + down, left + across])?.input, text]),
    );
    if (pasted.every(([input]) => input)) this.sendAll(pasted);
    else
      tell("Nothing was pasted: values go only over inputs, and these would not all land on one.");
  }

  edit(start) {
    const place = this.active;
    const cell = this.cellAt(place);
    if (!cell?.input) return cell?.node && this.on.open(cell);
    const box = this.boxes[place[0]][place[1]];
    if (box.querySelector("input")) return;
    const own = String(cell.value ?? cell.text);
    const field = h("input", {
      value: start ?? this.typed.get(cell.input)?.text ?? own,
      "aria-label": cell.input,
    });
    const finish = (isKept, move) => {
      field.onblur = null;
      if (document.activeElement === field) this.element.focus();
      field.remove();
      if (isKept && (field.value !== own || this.typed.has(cell.input)))
        this.send(cell.input, field.value);
      if (!isKept) this.typed.delete(cell.input) && this.showTyped();
      if (move) this.key(new KeyboardEvent("keydown", { key: move }));
    };
    field.onblur = () => document.hasFocus() && finish(true);
    field.onkeydown = (event) => {
      const move = {
        Enter: "ArrowDown",
        ArrowDown: "ArrowDown",
        ArrowUp: "ArrowUp",
        Tab: "ArrowRight",
      }[event.key];
      if (!move && event.key !== "Escape") return;
      event.preventDefault();
      finish(Boolean(move), move);
    };
    box.append(field);
    field.focus();
    if (start === undefined) field.select();
  }

  /** A refused value stays on show. In a table with a total it waits for the others to be typed. */
  send(input, text) {
    const waiting = this.sheet.hasTotal
      ? [...this.typed].map(([name, each]) => [name, each.text])
      : [];
    return this.sendAll([...waiting, [input, text]]);
  }

  async sendAll(values) {
    const entries = values.map(([input, text]) => [input, { text }]);
    for (const [input, entry] of entries) this.typed.set(input, entry);
    this.showTyped();
    const isAccepted = await this.on.type(Object.fromEntries(values));
    for (const [input, entry] of entries) {
      entry.isRefused = !isAccepted;
      if (isAccepted && this.typed.get(input) === entry) this.typed.delete(input);
    }
    this.showTyped();
  }

  showTyped() {
    for (const box of this.element.querySelectorAll("td.input")) {
      const entry = this.typed.get(this.cellAt(box.place).input);
      if (entry) box.dataset.typed = entry.text;
      else delete box.dataset.typed;
      box.classList.toggle("refused", Boolean(entry?.isRefused));
    }
  }
}

const placeOf = (event) => event.target.closest("td")?.place;

/** Text that Excel would take for a formula gets an apostrophe. */
function asField(value) {
  if (typeof value === "number") return String(value).replace(".", DECIMAL_MARK);
  const text = value.replace(/\s+/g, " ").trim();
  return /^[=+\-@"]/.test(text) && !/^-?\d+$/.test(text) ? `'${text}` : text;
}

function summarise(values) {
  const sum = values.reduce((total, value) => total + value, 0);
  const shown = (value) => value.toLocaleString("en", { maximumSignificantDigits: 10 });
  fill(
    $("summary"),
    values.length > 1 &&
      `Count ${values.length}   Average ${shown(sum / values.length)}   Sum ${shown(sum)}`,
  );
}
