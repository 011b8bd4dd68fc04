// The tree of tables, spaces and inputs, and its search, which also finds cells.

import { addressOf } from "./address.js";
import { state } from "./api.js";
import { $, fill, h, signature } from "./dom.js";

const MOST_CELLS = 60;
const closed = new Set();

export function drawTree() {
  const { tables, spaces, inputs } = state.contents;
  const words = $("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (item) =>
    words.every((word) =>
      `${item.label} ${item.aside ?? ""} ${item.tip ?? ""}`.toLowerCase().includes(word),
    );
  const byName = (item) => words.every((word) => item.label.toLowerCase().includes(word));
  const inputItem = (each) => ({ label: each.name, tip: each.description, code: true });
  const groups = {
    "Report tables": tables.map((each) => {
      const [, first, rest] =
        each.title.match(/^((?:Table|Appendix|Section|Figure)[^:]{0,24}): (.+)/) ?? [];
      return {
        label: first ?? each.title,
        aside: rest,
        tip: `${each.title} (${each.id})`,
        view: { table: each.id },
      };
    }),
    Spaces: spaces.map((each) => ({
      label: each.form,
      tip: each.description,
      view: { space: each.name },
      code: true,
    })),
    Inputs: [
      { label: "Assumptions", view: { input: "" } },
      ...inputs
        .filter((each) => each.parameters.length)
        .map((each) => ({ ...inputItem(each), view: { input: each.name } })),
      ...inputs
        .filter((each) => words.length && !each.parameters.length)
        .map((each) => ({ ...inputItem(each), at: each.name })),
    ],
    Cells: (words.length ? spaces : []).flatMap((space) =>
      space.cells.map((cell) => ({
        label: signature(cell),
        aside: space.name,
        tip: cell.description,
        at: `${space.example}.${cell.name}`,
        code: true,
      })),
    ),
  };
  const sections = Object.entries(groups).map(([title, items]) => {
    const found = items.filter(matches).sort((one, other) => byName(other) - byName(one));
    const isOpen = words.length > 0 || !closed.has(title);
    const onclick = () => (closed[isOpen ? "add" : "delete"](title), drawTree());
    const heading = h(
      "button",
      { "aria-expanded": isOpen, onclick },
      title,
      h("span.count", {}, String(found.length)),
    );
    const shown = title === "Cells" ? found.slice(0, MOST_CELLS) : found;
    return found.length > 0 && h("section", {}, heading, isOpen && h("div", {}, shown.map(link)));
  });
  fill($("tree"), sections.some(Boolean) ? sections : h("p.hint", {}, "Nothing matches."));
  markTree();
}

function link({ label, aside, tip, view, at, code }) {
  const element = h(
    "a",
    { href: addressOf({ model: state.model, view, at }), title: tip },
    h(code ? "code" : "span", {}, label),
    aside && " ",
    aside && h("small", {}, aside),
  );
  element.view = view;
  return element;
}

export function markTree() {
  for (const each of $("tree").querySelectorAll("a")) {
    const isCurrent = Object.entries(each.view ?? {}).some(
      ([kind, name]) => state.view[kind] === name,
    );
    each.setAttribute("aria-current", isCurrent);
    if (isCurrent) each.scrollIntoView({ block: "nearest" });
  }
}
