// Building the page. Text only ever goes in as text nodes, so users' words cannot become markup.

export const $ = (id) => document.getElementById(id);

/** An element, as in h("button.primary", { onclick }, "Save"). Empty children are left out. */
export function h(form, properties = {}, ...children) {
  const [tag, ...classes] = form.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (/^(aria-|data-|role$|list$)/.test(name)) element.setAttribute(name, value);
    else element[name] = value;
  }
  fill(element, ...children);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
}

/** Show the content, or hide the element if there is none. */
export function fillOrHide(element, ...children) {
  fill(element, ...children);
  element.hidden = !element.hasChildNodes();
}

export const plural = (count, word) =>
  `${count.toLocaleString("en")} ${word}${count === 1 ? "" : "s"}`;

export const signature = (cell) => `${cell.name}(${cell.parameters.join(", ")})`;

export const sourceTag = (source) => h("span.tag", { "data-source": source }, source);

export function dialog(title, ...children) {
  const close = h("button.quiet", { "aria-label": "Close", onclick: () => box.close() }, "✕");
  const box = h("dialog", { "aria-label": title }, h("h2", {}, title, close), children);
  box.addEventListener("close", () => box.remove());
  document.body.append(box);
  box.showModal();
  return box;
}

let messageTimer;

export function tell(text) {
  fill($("message"), text);
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => fill($("message")), 8000);
}
