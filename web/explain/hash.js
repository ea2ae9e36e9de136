// Rabin-Karp's arithmetic for the current window, and its spurious hits. This view sets out the numbers
// of the run, and computes none.
import {html, panel} from "./dom.js";
import {shortName} from "./letters.js";
import {counted, range} from "./numbers.js";

const MOST_DIGITS_SHOWN = 8;
const MOST_HITS_SHOWN = 12;

const term = (value, meaning, tone = "") =>
  html("div", {class: `term ${tone}`}, html("b", {}, String(value)), html("small", {}, meaning));
const operator = (signs) => html("span", {}, signs);

export class HashView {
  constructor({text, hash}, timeline, seek) {
    Object.assign(this, {text, hash, timeline, seek});
    this.sum = html("div", {class: "sum"});
    this.hits = html("div", {class: "spurious chips"});
    this.element = panel("broad", "Rolling hash", this.sum, this.hits);
  }

  show(position) {
    const windows = this.timeline.taken("hashes", position, 2);
    const now = windows.at(-1);
    const pattern = term(this.hash.pattern, "pattern's");
    this.sum.replaceChildren(
      ...(now === undefined
        ? [pattern]
        : [
            ...(windows.length === 1 ? this.#first(now) : this.#rolled(windows[0], now)),
            operator("mod"),
            term(this.hash.modulus, "modulus"),
            operator("="),
            term(now.hash, "hash", "move"),
            operator(now.equal ? "=" : "≠"),
            pattern,
          ]),
    );

    const count = this.timeline.count("spurious", position);
    const hits = this.timeline.sorts.spurious
      .slice(Math.max(0, count - MOST_HITS_SHOWN), count)
      .map((number) =>
        html(
          "button",
          {type: "button", onclick: () => this.seek(number + 1)},
          `at ${this.timeline.steps[number].begin}`,
        ),
      );
    this.hits.replaceChildren(
      `${counted(count, "spurious hit")} so far`,
      count > hits.length ? " … " : "",
      ...hits,
    );
  }

  #digit(index, words, tone) {
    return term(this.hash.digits[this.text.bytes[index]], `${shortName(this.text, index)} ${words}`, tone);
  }

  #first({end}) {
    const terms = range(0, Math.min(end, MOST_DIGITS_SHOWN)).flatMap((i) => [
      this.#digit(i, "enters", "good"),
      html(
        "span",
        {},
        i + 1 < end ? ["×", this.hash.radix, html("sup", {}, String(end - 1 - i)), " +"] : ")",
      ),
    ]);
    return [operator("("), ...terms, ...(end > MOST_DIGITS_SHOWN ? [operator("… )")] : [])];
  }

  #rolled(before, now) {
    return [
      operator("(("),
      term(before.hash, "last hash"),
      operator("−"),
      this.#digit(before.begin, "leaves", "bad"),
      operator("×"),
      term(this.hash.weight, "weight"),
      operator(") ×"),
      term(this.hash.radix, "radix"),
      operator("+"),
      this.#digit(now.end - 1, "enters", "good"),
      operator(")"),
    ];
  }
}
