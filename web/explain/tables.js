// The algorithm's tables, with the entries that the current step uses.
// While the tables are built, the entries still to come are blank.
import {caption, html, reveal, scroller} from "./dom.js";
import {entryKey} from "./entries.js";

export class Tables {
  /** Maps a key to its cell, for each cell that is not a heading. */
  #cells = new Map();
  #marked = [];
  #position = null;

  constructor(tables, timeline) {
    this.timeline = timeline;
    const rowElement = ({label, cells, heading}) => {
      const elements = cells.map((cell) => html("td", {}, cell));
      if (!heading)
        elements.forEach((element, column) => this.#cells.set(entryKey([label, column]), element));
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
          scroller(table.title, html("table", {}, table.rows.map(rowElement))),
          caption(table.caption),
        ),
      ),
    );
  }

  show(position) {
    const {steps, entries} = this.timeline;
    const between = steps.slice(...[position, this.#position ?? position].sort((a, b) => a - b));
    const changed =
      this.#position === null ? entries.keys() : between.flatMap(({writes = []}) => writes.map(entryKey));
    for (const key of changed) {
      const value = entries.valueAt(key, position);
      this.#cells.get(key).textContent = value ?? "";
      this.#cells.get(key).classList.toggle("unset", value === undefined);
    }
    this.#position = position;

    const {entries: read = [], writes = []} = steps[position - 1] ?? {};
    for (const cell of this.#marked) cell.classList.remove("used", "written");
    const mark = (list, kind) =>
      list.map((entry) => {
        const cell = this.#cells.get(entryKey(entry));
        cell.classList.add(kind);
        return cell;
      });
    this.#marked = [...mark(writes, "written"), ...mark(read, "used")];
  }

  scroll() {
    if (this.#marked.length > 0) reveal(this.#marked[0].closest(".scroller"), this.#marked[0]);
  }
}
