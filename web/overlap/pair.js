// The second view: two documents side by side.
import {cutPieces, Pane} from "./pane.js";
import {counted, report, select} from "./report.js";

function notesOn(pair) {
  return [
    "Overlap is evidence for a person to judge.",
    `Passages of ${counted(pair.minWords, "word")} or more are coloured; click one to find it in the other document.`,
    pair.chance ? "Short answers that were written apart can share this much by chance." : "",
    pair.capped
      ? "The text repeats itself, so the passages are capped: every shared word is coloured, but not linked to every place where it recurs."
      : "",
  ].join(" ");
}

export class PairView {
  constructor(pair) {
    this.rank = pair.rank;
    const pieces = pair.sides.map((side, index) => cutPieces(side, index, pair.passages));
    // A passage that lies inside longer ones on both sides adds nothing to see.
    const seen = new Set(pieces.flat().map((piece) => piece.passage));
    this.passages = pair.passages.filter((passage) => seen.has(passage));
    this.numbers = new Map(this.passages.map((passage, number) => [passage, number]));
    this.panes = pair.sides.map(
      (side, index) =>
        new Pane(side, pieces[index], this.numbers, (passage) => this.show(this.numbers.get(passage), index)),
    );

    select("#panes").replaceChildren(...this.panes.map((pane) => pane.element));
    select("#pair-place").textContent = `Pair ${pair.rank} of ${report.pairs.length}`;
    select("#previous-pair").disabled = pair.rank === 1;
    select("#next-pair").disabled = pair.rank === report.pairs.length;
    select("#pair-notes").textContent = notesOn(pair);
    this.show(0);
  }

  step(distance) {
    this.show((this.current + distance + this.passages.length) % this.passages.length);
  }

  /** Brings a passage level in both panes. The one that was clicked, if any, stays still where it can. */
  show(number, clicked = null) {
    this.current = number;
    const passage = this.passages[number];
    const nodes = this.panes.map((pane, index) => pane.highlight(passage.ranges[index]));
    const visible = this.panes[0].scroller.clientHeight;
    const height = clicked === null ? visible / 4 : this.panes[clicked].heightOf(nodes[clicked]);
    this.panes.forEach((pane, index) => pane.place(nodes[index], height));
    select("#passage-place").textContent =
      `Passage ${number + 1} of ${this.passages.length}: ${counted(passage.words, "word")}`;
  }
}
