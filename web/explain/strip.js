// Lines of cells, one column for each byte, seen through a viewport that follows the search.
// Only the columns in view exist as elements, and those are used again, so a step costs little on any text.
import {html, rem, resize} from "./dom.js";
import {characterAt, hex, isPart} from "./letters.js";
import {clamp, range} from "./numbers.js";

const SMALLEST_CELL_REM = 1.7;
const LARGEST_CELL_REM = 2.7;
const LARGEST_CELL_ON_LOW_SCREEN_REM = 2.1;
const SLIDE = {duration: 260, easing: "cubic-bezier(0.3, 0, 0.2, 1)"};
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** The style sheets have this same bound. */
export const lowScreen = matchMedia("(max-height: 850px)");

/** Changes only what differs from the cell that the element showed before. */
function redraw(element, cell, left, width) {
  const before = element.shown ?? {};
  const {kind = "", words = "", bold, small} = cell;
  if (before.kind !== kind) element.className = kind;
  if (before.left !== left) element.style.left = `${left}px`;
  if (before.width !== width) element.style.width = width === undefined ? "" : `${width}px`;
  if (before.words !== words || before.bold !== bold || before.small !== small) {
    if (bold === undefined) element.textContent = words;
    else element.replaceChildren(html("b", {}, bold), small === undefined ? "" : html("small", {}, small));
  }
  element.shown = {kind, left, width, words, bold, small};
}

/** The cell of a letter. Each byte of a longer character shows that character, over its own value. */
export function letterCell(letters, index, column, kind) {
  const glyph = letters.glyphs[index];
  const byte = hex(letters.bytes[index]);
  if (!isPart(letters, index))
    return {column, kind: `cell ${kind} ${glyph === byte ? "hex" : ""}`, words: glyph};
  const later = glyph === "" ? "later" : "";
  return {column, kind: `cell part ${kind} ${later}`, bold: characterAt(letters, index), small: byte};
}

export class Strip {
  #cell = 0;
  #columns = 0;
  #left = 0;
  #unit = 0;

  constructor() {
    this.gutter = html("div", {class: "gutter"});
    this.lines = html("div");
    this.viewport = html("div", {class: "viewport"}, this.lines);
    this.element = html("div", {class: "stage", "aria-hidden": true}, this.gutter, this.viewport);
  }

  /** The columns in view. */
  get columnsInView() {
    return {begin: this.#left, end: this.#left + this.#columns};
  }

  /** Makes the cells as large as they can be for `wanted` columns to fit. */
  measure(wanted) {
    const width = this.viewport.clientWidth;
    const largest = lowScreen.matches ? LARGEST_CELL_ON_LOW_SCREEN_REM : LARGEST_CELL_REM;
    this.#unit = rem();
    this.#cell = Math.floor(clamp(width / wanted, SMALLEST_CELL_REM * this.#unit, largest * this.#unit));
    this.#columns = Math.max(1, Math.floor(width / this.#cell));
    this.#left = 0;
    this.element.style.setProperty("--cell", `${this.#cell}px`);
  }

  /**
   * Moves the viewport, if it must, to hold `length` columns from `at`, or else at least the column `focus`. Where
   * there is room, it holds `behind` columns before them too. Returns by how much it moved.
   */
  follow({at, length, focus = at, behind = 0}, lastColumn) {
    const before = this.#left;
    const spare = this.#columns - length;
    const margin = Math.floor(spare / 3);
    const [begin, end] = spare > 1 ? [at - Math.min(behind, margin), at + length + 1] : [focus, focus + 1];
    if (begin < before || end > before + this.#columns)
      this.#left = spare > 1 ? at - margin : begin - (this.#columns >> 1);
    this.#left = clamp(this.#left, 0, lastColumn + 1 - this.#columns);
    return this.#left - before;
  }

  /** Those of the columns from `begin` to `end` that are in view. */
  visible(begin, end) {
    return range(Math.max(begin, this.#left), Math.min(end, this.#left + this.#columns + 1));
  }

  /** The indices of `length` letters that begin at the column `offset`. Some are left out, so that none collide. */
  labels(offset, length, name, current) {
    const highest = Math.min(length, this.#left + this.#columns - offset);
    const sparse = String(highest).length * 0.42 * this.#unit + 6 > this.#cell;
    const wide = sparse || this.#cell < String(current).length * 8 + 22;
    return this.visible(offset, offset + length).map((column) => {
      const index = column - offset;
      if (index === current) return {column, kind: "now", words: `${name}=${index}`};
      const shown = (!sparse || index % 5 === 0) && !(wide && Math.abs(index - current) < 2);
      return {column, words: shown ? String(index) : ""};
    });
  }

  /** Each line is {kind, label, cells}, and each cell {column, kind, words}, with a `span` if it is wider. */
  draw(lines) {
    resize(this.lines, lines.length, "div");
    resize(this.gutter, lines.length, "div");
    lines.forEach(({kind, label = "", cells}, number) => {
      const [line, side] = [this.lines.children[number], this.gutter.children[number]];
      if (line.className !== `line ${kind}`)
        [line.className, side.className] = [`line ${kind}`, `line ${kind}`];
      if (side.textContent !== label) side.textContent = label;
      resize(line, cells.length, "span");
      let element = line.firstChild;
      for (const cell of cells) {
        redraw(element, cell, (cell.column - this.#left) * this.#cell, cell.span && cell.span * this.#cell);
        element = element.nextSibling;
      }
    });
  }

  /** Lets one line, or all, glide in from `columns` to the right. */
  slide(columns, line = null) {
    if (columns === 0 || stillness.matches) return;
    const element = line === null ? this.lines : this.lines.children[line];
    element.animate([{transform: `translateX(${columns * this.#cell}px)`}, {transform: "none"}], SLIDE);
  }
}
