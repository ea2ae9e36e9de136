// Two documents side by side.
import {drawMap} from "./map.js";
import {Pane} from "./pane.js";
import {cutPieces, spansOf} from "./pieces.js";
import {counted, element, nameOf, percentage, report, select} from "./report.js";

function notesOn(pair) {
  return [
    "Overlap is evidence for a person to judge.",
    `Passages of ${counted(pair.minWords, report.unit)} or more are coloured.`,
    report.code ? "Names, literals and comments may differ in them." : "",
    pair.edits.length > 0 ? "Edits are dotted." : "",
    report.code ? "Short solutions of one task can be alike without any copying." : "",
    pair.chance ? "Short answers that were written apart can share this much by chance." : "",
    pair.capped
      ? "The text repeats itself, so the passages are capped: every shared word is coloured, but not linked to every place where it recurs."
      : "",
  ].join(" ");
}

export class PairView {
  constructor(pair) {
    this.rank = pair.rank;
    const files = pair.documents.map((entry, side) => cutPieces(entry, spansOf(pair, side)));
    // A passage that lies inside longer ones on both sides adds nothing to see.
    const seen = new Set(files.flat().flatMap(({pieces}) => pieces.map((piece) => piece.span?.passage)));
    this.passages = pair.passages.filter((passage) => seen.has(passage));
    const numbers = new Map(this.passages.map((passage, number) => [passage, number]));
    const titleOf = (passage) =>
      `Passage ${numbers.get(passage) + 1}: ${counted(passage.words, report.unit)}`;
    this.panes = pair.documents.map(
      (entry, side) =>
        new Pane(entry, files[side], {
          caption: `${percentage(pair.shares[side])} of ${counted(entry.words, report.unit)} shared`,
          describe: ({passage}) => ({number: numbers.get(passage), title: titleOf(passage)}),
          choose: ({passage}) => this.show(numbers.get(passage), side),
        }),
    );
    this.bands = drawMap(select("#map"), pair, this.passages, titleOf, (number) => this.show(number));

    select("#panes").replaceChildren(...this.panes.map((pane) => pane.element));
    select("#pair-title").textContent = `Shared passages: ${pair.documents.map(nameOf).join(" and ")}`;
    select("#pair-place").textContent = `Pair ${pair.rank} of ${report.pairs.length}`;
    select("#previous-pair").disabled = pair.rank === 1;
    select("#next-pair").disabled = pair.rank === report.pairs.length;
    select("#pair-notes").textContent = notesOn(pair);
    select("#pair-source").hidden = pair.explainedBy.length === 0;
    select("#pair-source span").textContent = pair.explainedBy.map((source) => source.label).join(", ");
    this.listPassages(pair);
    this.show(numbers.get(pair.longest));
  }

  /** Lists the passages for a printed page, where nothing can be clicked. */
  listPassages(pair) {
    const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    select("#passage-list thead").replaceChildren(
      row("th", ["Passage", "Length", ...pair.documents.map(nameOf)]),
    );
    select("#passage-list tbody").replaceChildren();
    this.passages.forEach(({words, ranges}, number) => {
      const places = this.panes.map((pane, side) => pane.locate(ranges[side]));
      select("#passage-list tbody").append(row("td", [number + 1, counted(words, report.unit), ...places]));
    });
  }

  step(distance) {
    this.show((this.current + distance + this.passages.length) % this.passages.length);
  }

  /** Brings a passage level in both panes. The one that was clicked, if any, stays still where it can. */
  show(number, clicked = null) {
    this.bands[this.current]?.classList.remove("chosen");
    this.bands[number].classList.add("chosen");
    this.current = number;
    const passage = this.passages[number];
    select("#passage-place").textContent =
      `Passage ${number + 1} of ${this.passages.length}: ${counted(passage.words, report.unit)}`;
    const nodes = this.panes.map((pane, side) => pane.highlight(passage.ranges[side]));
    const visible = this.panes[0].scroller.clientHeight;
    const height = clicked === null ? visible / 4 : this.panes[clicked].heightOf(nodes[clicked]);
    this.panes.forEach((pane, side) => pane.place(nodes[side], height));
  }
}
