// Making elements. Strings only ever become text nodes, so users' text stays text.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child !== null));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const panel = (kind, title, ...children) =>
  html("section", {class: `panel ${kind}`}, html("h3", {}, title), ...children);

export const caption = (words) => html("p", {class: "caption"}, words);

export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** Scrolls `scroller` alone, and only if need be, so that `element` is well inside it. */
export function reveal(scroller, element) {
  const outer = scroller.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.left < outer.left + outer.width / 4 || inner.right > outer.right - inner.width) {
    scroller.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    scroller.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}
