// The Save dialog: the difference, a conflict with the disk, and copying the library out.

import { call, state } from "./api.js";
import { dialog, fill, fillOrHide, h, tell } from "./dom.js";

/** `refresh()` draws the whole model again. */
export async function openSave(refresh) {
  const [body, error] = [h("div.output"), h("pre.fault", { hidden: true, role: "alert" })];
  const buttons = h("div.buttons");
  const box = dialog("Save", body, error, buttons);
  box.classList.add("wide");

  const attempt = (action) => async () => {
    buttons.inert = true;
    try {
      fillOrHide(error);
      await action();
    } catch (fault) {
      fillOrHide(error, fault.message);
    }
    buttons.inert = false;
  };
  const discard = h(
    "button.danger",
    {
      title: "This can be undone",
      onclick: attempt(() =>
        finish("discard", {}, () => "Your edits are discarded. Undo brings them back."),
      ),
    },
    "Discard my edits",
  );
  const offer = (label, action) =>
    fill(
      buttons,
      discard,
      h("button", { onclick: () => box.close() }, "Cancel"),
      label && h("button.primary", { onclick: attempt(action) }, label),
    );

  async function finish(name, content, message) {
    tell(message(await call(name, content)));
    box.close();
    await refresh();
  }

  async function andPlanAgain(name, content) {
    await call(name, content);
    await refresh();
    await plan();
  }

  async function plan() {
    const { files, notes, conflicts, digest } = await call("plan_save");
    fill(
      body,
      files.map(difference),
      notes.map((note) => h("p.notice", {}, note)),
    );
    if (conflicts.length) {
      const list = h(
        "ul",
        {},
        conflicts.map((file) => h("li", {}, h("code", {}, file))),
      );
      fill(
        body,
        h(
          "p.notice",
          {},
          "These files have changed on disk since they were opened. Nothing has been overwritten.",
        ),
        list,
      );
      offer("Load them and keep my edits", () => andPlanAgain("reload"));
    } else if (state.status.readOnly) {
      const name = h("input", { value: "my-models", "aria-label": "Name of the new folder" });
      body.prepend(
        h(
          "p.notice",
          {},
          "The bundled library is read-only. Copy it out as a project of your own, and your edits go with it.",
        ),
        h("p", {}, "New folder in ", h("code", {}, state.contents.copyFolder), " ", name),
      );
      offer("Copy the library out", () => andPlanAgain("copy_out", { name: name.value.trim() }));
    } else {
      offer(files.length > 0 && "Save", () =>
        finish("save", { digest }, (saved) => `Saved ${saved.files.join(", ")}.`),
      );
    }
  }

  offer();
  await attempt(plan)();
}

function difference({ file, lines }) {
  const line = (text) => {
    if (text.startsWith("@@")) return h("div.hunk", {}, `Line ${text.match(/\+(\d+)/)[1]}`);
    return h({ "+": "ins", "-": "del" }[text[0]] ?? "div", {}, text);
  };
  return h("section.difference", {}, h("h3", {}, file), h("pre", {}, lines.map(line)));
}
