// The algorithm's tables, with the entries that the current step uses.
import {caption, html, reveal} from "./dom.js";

export class Tables {
  /** By its label, each row's cells. */
  #rows = new Map();
  #used = [];

  constructor(tables, timeline) {
    this.timeline = timeline;
    const rowElement = ({label, cells, heading}) => {
      const elements = cells.map((cell) => html("td", {}, cell));
      if (!heading) this.#rows.set(label, elements);
      return html("tr", {class: heading ? "heading" : ""}, html("th", {scope: "row"}, label), elements);
    };
    this.element = html(
      "section",
      {class: "panel tables"},
      tables.map((table) =>
        html(
          "div",
          {},
          html("h3", {}, table.title),
          html("div", {class: "scroller"}, html("table", {}, table.rows.map(rowElement))),
          caption(table.caption),
        ),
      ),
    );
  }

  show(position) {
    const {steps, sorts} = this.timeline;
    const cellsOf = (step) => (step?.entries ?? []).map(([row, column]) => this.#rows.get(row)[column]);
    // While a table is being built, its later entries are blank.
    for (const number of sorts.entries)
      cellsOf(steps[number])[0].classList.toggle("unset", number >= position);
    for (const cell of this.#used) cell.classList.remove("used");
    this.#used = cellsOf(steps[position - 1]);
    for (const cell of this.#used) cell.classList.add("used");
  }

  scroll() {
    for (const cell of this.#used) reveal(cell.closest(".scroller"), cell);
  }
}
