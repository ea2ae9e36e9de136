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

/** An element that scrolls must be within reach of the keyboard. */
export const scroller = (label, ...children) =>
  html("div", {class: "scroller", tabindex: 0, role: "group", "aria-label": label}, ...children);

/** Adds elements with this tag to `parent`, or removes its last ones, until it has `count`. */
export function resize(parent, count, tag) {
  for (let size = parent.childElementCount; size !== count; size += Math.sign(count - size)) {
    if (size < count) parent.append(document.createElement(tag));
    else parent.lastChild.remove();
  }
}

export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** Scrolls `frame` alone, and only if need be, so that `element` is well inside it. */
export function reveal(frame, element) {
  const outer = frame.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.left < outer.left + outer.width / 4 || inner.right > outer.right - inner.width) {
    frame.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    frame.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}
