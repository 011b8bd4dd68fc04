// The side panel: walking to precedents and dependents, and the inputs behind a number.

import { addressOf } from "./address.js";
import { call, state, turns } from "./api.js";
import { $, fill, h, plural, sourceTag } from "./dom.js";
import { grouped } from "./formula_bar.js";

const TABS = { precedents: "Precedents", dependents: "Dependents", inputs: "All inputs" };
const STEPS_SHOWN = 6;

const breakable = (name) => name.split(/(?<=\.)|(?=\()/).flatMap((part) => [h("wbr"), part]);

export class TracePanel {
  tab = "precedents";
  newTurn = turns();

  /** `on` has follow(target) and analyse(kind). */
  constructor(on) {
    this.on = on;
  }

  /** The trail is the numbers walked through to get here: one entry of the browser's history each. */
  show(details, trail = []) {
    const isLatest = this.newTurn();
    const heading = (...others) => h("h2", {}, "Trace", others);
    if (!details || details.bare) {
      return fill(
        $("trace"),
        heading(),
        h(
          "p.hint",
          {},
          "Select a number, then click its precedents to walk down to the rows of the input files.",
        ),
      );
    }
    const tab = ([name, label]) =>
      h(
        "button",
        {
          role: "tab",
          "aria-selected": name === this.tab,
          onclick: () => ((this.tab = name), this.show(details, trail)),
        },
        label,
      );
    const step = (name, at) =>
      h("li", {}, h("button.quiet", { onclick: () => history.go(at - trail.length) }, name));
    const analysis = ([kind, label]) =>
      h(
        "button",
        { disabled: details.value === undefined, onclick: () => this.on.analyse(kind) },
        label,
      );
    const body = h("div", { id: "trace-list" });
    const steps = trail.map(step);
    if (steps.length > STEPS_SHOWN)
      steps.splice(
        1,
        steps.length - STEPS_SHOWN + 1,
        h("li.hint", {}, `${steps.length - STEPS_SHOWN + 1} more steps`),
      );
    fill(
      $("trace"),
      heading(h("button", { disabled: !trail.length, onclick: () => history.back() }, "← Back")),
      h(
        "ol.trail",
        {},
        steps,
        h("li.here", {}, h("code", {}, breakable(details.node)), h("b", {}, grouped(details.text))),
      ),
      h("div.tabs", { role: "tablist" }, Object.entries(TABS).map(tab)),
      body,
      h(
        "div.analyses",
        {},
        Object.entries({ seek: "Goal seek", sensitivity: "Sensitivity", walk: "Walk" }).map(
          analysis,
        ),
      ),
    );
    this.draw(body, isLatest, () => this[this.tab](details, body, isLatest));
  }

  async draw(body, isLatest, contents) {
    try {
      fill(body, h("p.hint", {}, "Tracing…"));
      const found = await contents();
      if (isLatest()) fill(body, found);
    } catch (error) {
      fill(body, h("p.hint", {}, error.message));
    }
  }

  precedents({ node, precedents, precedentCount, files, entry, error }) {
    const link =
      entry?.input &&
      h("a", { href: addressOf({ model: state.model, at: node }) }, "Show it on its own sheet");
    if (entry)
      return h(
        "div.origin",
        {},
        h("p", {}, "This is an input, from"),
        h("b", {}, entry.place),
        sourceTag(entry.source),
        link,
      );
    if (!precedents.length)
      return h(
        "p.hint",
        {},
        error ? "It cannot be calculated." : "Its formula reads no other cell here.",
      );
    return [
      files.map((each) => this.policyFile(each)),
      files.length > 0 && h("h3", {}, "Inputs that the total depends on"),
      this.list(precedents, precedentCount),
    ];
  }

  policyFile({ label, extent, text, leftOut, groups, policies }) {
    const line = (name, amount, about) =>
      h("div.item", {}, h("code", {}, name), h("b", {}, grouped(amount)), about && h("small", {}, about));
    return h(
      "section.policy-file",
      {},
      line(label, text, extent + (leftOut ? `; ${plural(leftOut, "row")} left out` : "")),
      groups.length > 0 && [h("h3", {}, "Groups"), groups.map((each) => line(each.label, each.text))],
      policies.length > 0 && [
        h("h3", {}, "Largest policies, each times its count"),
        policies.map((each) => this.item(each)),
      ],
    );
  }

  async dependents(details, body, isLatest, everything = false) {
    const found = await call("dependents", { at: details.node, everything }, isLatest);
    if (!found) return null;
    const onclick = () =>
      this.draw(body, isLatest, () => this.dependents(details, body, isLatest, true));
    const table = ({ title, count, first }) =>
      h(
        "button.item",
        { onclick: () => this.on.follow(first) },
        h("span", {}, title),
        h("small", {}, plural(count, "figure")),
      );
    const partial = [
      h("p.hint", {}, "These are among the cells calculated so far."),
      state.contents.tables.length > 0 &&
        h("button.wide", { onclick }, "Calculate every table to find all"),
    ];
    return [
      found.count ? this.list(found.items, found.count) : h("p.hint", {}, "No cell reads it."),
      found.tables
        ? [
            h("h3", {}, `It reaches ${plural(found.tables.length, "table")}`),
            found.tables.map(table),
          ]
        : partial,
    ];
  }

  async inputs(details, body, isLatest) {
    const found = await call("inputs", { at: details.node }, isLatest);
    const group = ({ name, count, span, items }) => {
      if (count === 1) return this.item(items[0]);
      const summary = h(
        "summary.item",
        {},
        h("code", {}, name),
        h("b", {}, `${count.toLocaleString("en")} entries`),
        h("small", {}, `${span} · ${items[0].entry.place.replace(/, row \d+$/, "")}`),
      );
      return h("details", {}, summary, this.list(items, count));
    };
    return (
      found && [
        h(
          "p.hint",
          {},
          `${plural(found.count, "value")} of ${plural(found.groups.length, "input")}`,
        ),
        found.groups.map(group),
      ]
    );
  }

  list(items, count) {
    return [
      items.map((each, at) =>
        this.item(
          each.description === items[at - 1]?.description ? { ...each, description: "" } : each,
        ),
      ),
      count > items.length &&
        h("p.hint", {}, `and ${(count - items.length).toLocaleString("en")} more`),
    ];
  }

  item({ node, label, place, text, description, entry, old }) {
    return h(
      entry ? "button.item.input" : "button.item",
      { "data-node": node, title: node, onclick: () => this.on.follow(node) },
      h("code", {}, place && h("span", {}, `${place}.`), breakable(label)),
      // Only an input's old value is always at hand, and marking some cells would mislead.
      h(
        entry && old !== undefined ? "b.moved" : "b",
        { title: old ? `Saved: ${old}` : undefined },
        grouped(text),
      ),
      description && h("small", {}, description),
      entry && h("small.place", {}, sourceTag(entry.source), entry.place),
    );
  }
}
