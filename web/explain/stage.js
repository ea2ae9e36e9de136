// The text, the pattern under it, and below that its earlier alignments.
import {html} from "./dom.js";
import {range} from "./numbers.js";
import {letterCell, lowScreen, Strip} from "./strip.js";

const PAST_LINES = 4;
const PAST_LINES_ON_LOW_SCREEN = 2;
const PATTERN_LINE = 3;
export const SIGNS = {match: "=", miss: "≠", known: "~", hashed: "#"};

/** A frame round each match so far that is in view. */
export function bands(strip, timeline, position) {
  const {begin, end} = strip.columnsInView;
  return timeline
    .taken("matches", position, 2 * (end - begin))
    .filter((match) => match.end > Math.max(begin, match.begin) && match.begin <= end)
    .map((match) => ({
      column: match.begin,
      kind: match.equal ? "band" : "band false",
      span: match.end - match.begin,
    }));
}

export class Stage {
  #pastLines = 0;

  /** `labels` name the two rows of letters. */
  constructor({text, patterns, cut}, timeline, labels = ["text T", "pattern P"]) {
    Object.assign(this, {text, pattern: patterns[0], cut, timeline, labels});
    this.strip = new Strip();
    this.element = this.strip.element;
  }

  measure() {
    this.strip.measure(Math.max(this.text.bytes.length, this.pattern.bytes.length) + 1);
    this.#pastLines = lowScreen.matches ? PAST_LINES_ON_LOW_SCREEN : PAST_LINES;
  }

  /** `animate` is for a single step forward. */
  show(position, animate) {
    const {timeline, strip} = this;
    const [n, m] = [this.text.bytes.length, this.pattern.bytes.length];
    const step = timeline.steps[position - 1] ?? {};
    const shifts = timeline.count("shifts", position);
    const now = timeline.alignment(shifts, position);
    const past = range(1, this.#pastLines + 1).map((age) =>
      age <= shifts ? timeline.alignment(shifts - age, position) : null,
    );
    const panned = strip.follow({at: now.at, length: m, focus: step.i, behind: step.by}, n);
    const cut = this.cut === undefined ? [] : [{column: now.at + this.cut, kind: "cut"}];
    const leap = {column: step.at - step.by + 0.5, kind: "leap", bold: `+${step.by}`, span: step.by};
    strip.draw([
      {kind: "ruler", cells: strip.labels(0, n, "i", step.i)},
      {
        kind: "text",
        label: this.labels[0],
        cells: [...this.#textCells(now, step, position), ...bands(strip, timeline, position)],
      },
      {kind: "signs", cells: this.#signs(now)},
      {kind: "pattern", label: this.labels[1], cells: [...this.#patternCells(now, step), ...cut]},
      {kind: "under", cells: step.kind === "shift" ? [leap] : strip.labels(now.at, m, "j", step.j)},
      ...past.map((alignment) => ({
        kind: alignment?.found ? "past found" : "past",
        label: alignment ? `at ${alignment.at}` : "",
        cells: alignment ? this.#patternCells(alignment, {}) : [],
      })),
    ]);
    if (!animate) return;
    if (step.kind === "shift") strip.slide(-step.by, PATTERN_LINE);
    strip.slide(panned);
  }

  #textCells({at, outcomes}, step, position) {
    return this.strip.visible(0, this.text.bytes.length).map((i) => {
      const skipped = i < at && this.timeline.firstUse[i] >= position;
      const kind = `${outcomes[i - at] ?? (skipped ? "skipped" : "")} ${i === step.i ? "now" : ""}`;
      return letterCell(this.text, i, i, kind);
    });
  }

  #patternCells({at, outcomes}, step) {
    return this.strip.visible(at, at + this.pattern.bytes.length).map((i) => {
      const beyond = i >= this.text.bytes.length ? "beyond" : "";
      return letterCell(
        this.pattern,
        i - at,
        i,
        `${outcomes[i - at] ?? ""} ${i === step.i ? "now" : ""} ${beyond}`,
      );
    });
  }

  #signs({at, outcomes}) {
    return this.strip
      .visible(at, at + outcomes.length)
      .map((i) => ({column: i, kind: outcomes[i - at], words: SIGNS[outcomes[i - at]]}));
  }

  get legend() {
    const items = [
      ["match", "= matched"],
      ["miss", "≠ mismatched"],
    ];
    if (this.timeline.sorts.hashes.length > 0) items.push(["hashed", "# hashed"]);
    else items.push(["known", "~ known to match"], ["skipped", "skipped: never read"]);
    if (this.timeline.sorts.entries.length === 0) items.push(["found", "occurrence"]);
    if (this.timeline.taken("matches", Infinity).some((match) => !match.equal))
      items.push(["false", "false match"]);
    return items;
  }
}

export const legendElement = (items) =>
  html(
    "div",
    {class: "legend"},
    items.map(([kind, words]) =>
      html("span", {class: kind === "false" ? "spoiler" : ""}, html("i", {class: `swatch ${kind}`}), words),
    ),
  );
