// One document of a pair, with its passages marked.
import {counted, fromTemplate, nameOf, percentage} from "./report.js";

const COLOURS = 6;

/**
 * Cuts a document at the edges of its passages, and gives each piece the longest passage that covers it.
 * Offsets count bytes of UTF-8. `index` says which side of the pair the document is.
 */
export function cutPieces(side, index, passages) {
  const bytes = new TextEncoder().encode(side.text);
  const ranges = [...side.templated, ...passages.map((passage) => passage.ranges[index])];
  const edges = [...new Set([side.offset, side.offset + bytes.length, ...ranges.flat()])].sort(
    (x, y) => x - y,
  );
  const places = new Map(edges.map((edge, place) => [edge, place]));

  const owners = new Array(edges.length - 1).fill(null);
  const cover = ([begin, end], owner) => owners.fill(owner, places.get(begin), places.get(end));
  for (const range of side.templated) cover(range, "template");
  const shortestFirst = [...passages].reverse().sort((x, y) => x.words - y.words);
  for (const passage of shortestFirst) cover(passage.ranges[index], passage);

  const decoder = new TextDecoder("utf-8", {ignoreBOM: true});
  return owners.map((owner, place) => ({
    begin: edges[place],
    end: edges[place + 1],
    // A lone carriage return or a form feed ends a line too, though a browser shows neither.
    text: decoder
      .decode(bytes.subarray(edges[place] - side.offset, edges[place + 1] - side.offset))
      .replace(/\r\n?|\f/g, "\n"),
    templated: owner === "template",
    passage: owner === "template" ? null : owner,
  }));
}

export class Pane {
  /** `numbers` maps each passage to its place in the order of reading; `choose` is called with a clicked one. */
  constructor(side, pieces, numbers, choose) {
    this.element = fromTemplate("pane");
    this.element.querySelector("h2").textContent = nameOf(side);
    this.element.querySelector("header p").textContent =
      `${percentage(side.share)} of ${counted(side.words, "word")} shared` +
      (side.templated.length > 0 ? "; grey is the template’s" : "");
    this.scroller = this.element.querySelector(".text");
    this.scroller.setAttribute("aria-label", nameOf(side));
    this.marks = [];
    for (const piece of pieces) this.scroller.append(this.nodeOf(piece, numbers, choose));
  }

  nodeOf(piece, numbers, choose) {
    if (!piece.passage && !piece.templated) return piece.text;
    const node = document.createElement(piece.templated ? "span" : "mark");
    node.textContent = piece.text;
    if (piece.templated) return Object.assign(node, {className: "templated"});
    const number = numbers.get(piece.passage);
    node.className = `colour-${number % COLOURS}`;
    node.title = `Passage ${number + 1}: ${counted(piece.passage.words, "word")}`;
    node.addEventListener("click", () => choose(piece.passage));
    this.marks.push({...piece, node});
    return node;
  }

  /** Singles out a range of bytes, and returns its first element. */
  highlight([begin, end]) {
    const inside = (mark) => mark.begin >= begin && mark.end <= end;
    for (const mark of this.marks) mark.node.classList.toggle("current", inside(mark));
    return this.marks.find(inside).node;
  }

  /** How far below the top of the visible text an element begins. */
  heightOf(node) {
    return node.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top;
  }

  /** Scrolls an element to a height. */
  place(node, height) {
    this.scroller.scrollTop += this.heightOf(node) - height;
  }
}
