// Text index against pattern index for each comparison. A line that turns left has backed up in the text.
import {panel, rem, svg} from "./dom.js";
import {ticks} from "./numbers.js";

/** A longer run is plotted one section at a time, or its points would merge. */
const MOST_POINTS = 240;
const SECTION_POINTS = 120;

export class Trajectory {
  #size = null;
  #from = -1;
  #points = [];

  constructor({text, patterns}, timeline, seek) {
    Object.assign(this, {timeline, textLength: text.bytes.length});
    this.top = Math.max(1, ...patterns.map((pattern) => pattern.bytes.length - 1));
    this.paths = Object.fromEntries(
      ["ahead", "behind", "equal", "unequal"].map((kind) => [kind, svg("path", {class: kind})]),
    );
    this.axes = svg("g");
    this.ring = svg("circle", {r: 8});
    const pick = (event) => {
      const box = this.plot.getBoundingClientRect();
      const distance = ({x, y}) => Math.hypot(x - (event.clientX - box.left), y - (event.clientY - box.top));
      const [nearest] = [...this.#points].sort((a, b) => distance(a) - distance(b));
      seek(nearest.number + 1);
    };
    this.plot = svg(
      "svg",
      {class: "trajectory", role: "img", "aria-label": "Text index against pattern index", onclick: pick},
      this.axes,
      Object.values(this.paths),
      this.ring,
    );
    this.element = panel("", "Trajectory", this.plot);
  }

  measure() {
    const {width, height} = this.plot.getBoundingClientRect();
    const unit = rem();
    this.#size = {
      left: 2.8 * unit,
      right: width - unit,
      top: 0.7 * unit,
      bottom: height - 2.6 * unit,
      height,
      unit,
    };
    this.#from = -1;
  }

  show(position) {
    const {looks} = this.timeline.sorts;
    const count = this.timeline.count("looks", position);
    const whole = looks.length <= MOST_POINTS;
    const from = whole ? 0 : Math.floor(Math.max(0, count - 1) / SECTION_POINTS) * SECTION_POINTS;
    if (from !== this.#from) this.#layOut(whole ? looks : looks.slice(from, from + SECTION_POINTS), whole);
    this.#from = from;

    const done = this.#points.slice(0, count - from);
    const trace = (kind, points, segment) => this.paths[kind].setAttribute("d", points.map(segment).join(""));
    const joined = ({x, y}, k) => `${k === 0 ? "M" : "L"}${x} ${y}`;
    trace("ahead", this.#points.slice(Math.max(0, done.length - 1)), joined);
    trace("behind", done, joined);
    trace(
      "equal",
      done.filter((point) => point.equal),
      ({x, y}) => `M${x} ${y}h0`,
    );
    trace(
      "unequal",
      done.filter((point) => !point.equal),
      ({x, y}) => `M${x - 3} ${y - 3}l6 6m0 -6l-6 6`,
    );
    this.ring.setAttribute("cx", done.at(-1)?.x ?? -20);
    this.ring.setAttribute("cy", done.at(-1)?.y ?? -20);
  }

  #layOut(numbers, whole) {
    const {left, right, top, bottom, height, unit} = this.#size;
    const steps = numbers.map((number) => this.timeline.steps[number]);
    const low = whole ? 0 : Math.min(...steps.map((step) => step.i));
    const high = Math.max(low + 1, whole ? this.textLength - 1 : 0, ...steps.map((step) => step.i));
    const deepest = Math.max(this.top, ...steps.map((step) => step.j));
    const x = (i) => Math.round(left + ((i - low) / (high - low)) * (right - left));
    const y = (j) => Math.round(bottom - (j / deepest) * (bottom - top));
    this.#points = steps.map((step, k) => ({
      x: x(step.i),
      y: y(step.j),
      equal: step.equal,
      number: numbers[k],
    }));

    const across = ticks(low, high, (right - left) / (3 * unit));
    const up = ticks(0, deepest, 6);
    const label = (attributes, words) => svg("text", {"text-anchor": "middle", ...attributes}, String(words));
    this.axes.replaceChildren(
      svg("path", {
        class: "grid",
        d: [
          ...across.map((i) => `M${x(i)} ${top}V${bottom}`),
          ...up.map((j) => `M${left} ${y(j)}H${right}`),
        ].join(""),
      }),
      ...across.map((i) => label({x: x(i), y: bottom + 1.25 * unit}, i)),
      ...up.map((j) => label({x: left - 0.7 * unit, y: y(j) + 4, "text-anchor": "end"}, j)),
      label({x: (left + right) / 2, y: height - 4}, "text index i"),
      label({transform: `translate(${0.7 * unit} ${(top + bottom) / 2}) rotate(-90)`}, "pattern index j"),
    );
  }
}
