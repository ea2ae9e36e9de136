// The report's data, and its numbers as people read them.
import {shortNames} from "./names.js";

export const select = (selector) => document.querySelector(selector);

export const fromTemplate = (id) => select(`template#${id}`).content.firstElementChild.cloneNode(true);

/** A new element. Children that are strings stay text. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function svgElement(tag, attributes, title) {
  const make = (name) => document.createElementNS("http://www.w3.org/2000/svg", name);
  const node = make(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (title) node.appendChild(make("title")).textContent = title;
  return node;
}

const data = JSON.parse(select("#data").textContent);
const labels = shortNames(data.documents);
const byId = new Map(data.documents.map((entry) => [entry.id, {...entry, label: labels.get(entry.id)}]));

export const report = {
  ...data,
  unit: data.code ? "token" : "word",
  work: data.byStudent ? "student" : data.code ? "program" : "document",
  documents: [...byId.values()],
  pairs: data.pairs.map((pair, index) => {
    const passages = pair.passages.map(([a, b, words]) => ({ranges: [a, b], words}));
    return {
      ...pair,
      rank: index + 1,
      score: Math.max(...pair.shares),
      documents: pair.documents.map((id) => byId.get(id)),
      explainedBy: pair.explainedBy.map((id) => byId.get(id)),
      passages,
      longest: passages.reduce((most, passage) => (passage.words > most.words ? passage : most)),
    };
  }),
};

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A share in percent. Only a whole document gets 100. */
export const percent = (share) => Math.min(Math.round(100 * share), share < 1 ? 99 : 100);

export const percentage = (share) => (share < 0.01 ? "<1%" : `${percent(share)}%`);

export const nameOf = (entry) => (entry.source ? `${entry.label} (source)` : entry.label);

export const linkTo = (entry, href = `#document-${entry.id}`) =>
  element("a", {href, dir: "auto", title: entry.name}, nameOf(entry));

export const partnerIn = (pair, entry) => pair.documents.find((other) => other !== entry);

/** Whether a pair is of two works, with no known source for what they share. */
export const isUnexplained = (pair) => !pair.documents[1].source && pair.explainedBy.length === 0;

export const reasonItem = ({file, reason}) => element("li", {}, `${file}: ${reason}`);
