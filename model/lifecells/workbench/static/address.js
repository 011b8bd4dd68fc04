// The page's address names its model, sheet and number, so each number has a link of its own.

const VIEW = ["table", "space", "input", "axis", "from", "to", "page"];

export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const view = Object.fromEntries(
    VIEW.filter((name) => given.has(name)).map((name) => [name, given.get(name)]),
  );
  if (given.has("arg")) view.args = given.getAll("arg");
  return { model: given.get("model") ?? "", view, at: given.get("at") ?? "" };
}

export function addressOf({ model, view = {}, at = "" }) {
  const parts = [
    ["model", model],
    ...VIEW.filter((name) => name in view).map((name) => [name, view[name]]),
  ];
  parts.push(...(view.args ?? []).map((each) => ["arg", each]), ...(at ? [["at", at]] : []));
  return `#${new URLSearchParams(parts)}`;
}

export const namesSheet = (view) => "table" in view || "space" in view || "input" in view;
