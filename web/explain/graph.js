// The automaton or trie, with its current state and the arc just taken. The drawing grows as it is built.
import {caption, panel, rem, reveal, scroller, svg} from "./dom.js";
import {entryKey} from "./entries.js";
import {GraphLayout, RADIUS} from "./graph_layout.js";
import {clamp, range} from "./numbers.js";
import {lowScreen} from "./strip.js";

/** Below this scale the letters could not be read, so the drawing scrolls instead of shrinking. */
const SMALLEST_SCALE = 0.62;
const MOST_HEIGHT_REM = 22;
const MOST_HEIGHT_ON_LOW_SCREEN_REM = 13;
const narrowScreen = matchMedia("(max-width: 640px)");

export class Graph {
  #upright = null;
  #states = [];
  #arcs = [];
  #lit = [];

  constructor({title, accepts, edges, links, outputs, ends_row: endsRow}, timeline) {
    Object.assign(this, {timeline, accepts, isTrie: endsRow !== undefined});
    const layout = new GraphLayout(accepts.length, edges);
    this.layout = layout;
    const placed = (arcs, kind, curveOf) =>
      arcs.map((arc) => ({...arc, kind, curve: curveOf(arc), since: timeline.entries.finalFrom(arc.entry)}));
    this.arcs = [
      ...placed(links, "link", (arc) => layout.link(arc)),
      ...placed(outputs, "output", (arc) => layout.link(arc, true)),
      ...placed(edges, "edge", (arc) => layout.edge(arc)),
    ];
    // A trie's state appears with the edge into it, and gets its ring when its pattern has been inserted.
    this.stateSince = accepts.map(() => 0);
    if (this.isTrie)
      for (const {kind, to, since} of this.arcs) if (kind === "edge") this.stateSince[to] = since;
    this.ringSince = accepts.map((_, state) =>
      this.isTrie ? timeline.entries.finalFrom([endsRow, state]) : 0,
    );
    // Arcs to state 0 are drawn only when they are taken, but have their room from the start.
    const toStart =
      timeline.sorts.looks.length === 0
        ? []
        : range(0, accepts.length).map((from) => layout.link({from, to: 0}));
    this.box = layout.bounds([...this.arcs.map((arc) => arc.curve), ...toStart]);

    this.taken = svg("g");
    this.drawing = svg("svg", {role: "img", "aria-label": "States and transitions"});
    this.scroller = scroller(title, this.drawing);
    const meaning = this.isTrie ? "Dashed: failure links. Dotted: output links." : "Dashed arrows fall back.";
    this.element = panel(
      "graph",
      title,
      this.scroller,
      caption(`${meaning} A double ring ends a pattern. Arrows to 0 show only when taken.`),
    );
  }

  /** Fits the drawing to its panel. On a phone, a wide drawing is turned to run downwards. */
  measure() {
    const {left, top, right, bottom} = this.box;
    const unit = rem();
    const room = this.element.parentElement.clientWidth;
    const upright =
      narrowScreen.matches && room < SMALLEST_SCALE * (right - left) && bottom - top < right - left;
    if (upright !== this.#upright) this.#draw(upright);
    const box = upright ? [top, left, bottom - top, right - left] : [left, top, right - left, bottom - top];
    const mostHeight = narrowScreen.matches
      ? 2 * innerHeight
      : unit * (lowScreen.matches ? MOST_HEIGHT_ON_LOW_SCREEN_REM : MOST_HEIGHT_REM);
    const scale = clamp(Math.min(room / box[2], mostHeight / box[3]), SMALLEST_SCALE, unit / 14);
    this.drawing.setAttribute("viewBox", box.join(" "));
    this.drawing.setAttribute("width", Math.floor(box[2] * scale));
    this.drawing.setAttribute("height", Math.floor(box[3] * scale));
    this.scroller.style.maxHeight = `${Math.ceil(mostHeight)}px`;
  }

  #place({x, y}) {
    return this.#upright ? {x: y, y: x} : {x, y};
  }

  #draw(upright) {
    this.#upright = upright;
    this.#states = this.layout.centres.map((centre, state) => {
      const {x, y} = this.#place(centre);
      return svg(
        "g",
        {class: "state"},
        svg("circle", {cx: x, cy: y, r: RADIUS}),
        this.accepts[state] ? svg("circle", {class: "ring", cx: x, cy: y, r: RADIUS - 3}) : null,
        svg("text", {x, y}, String(state)),
      );
    });
    this.#arcs = this.arcs.map(({curve, label, kind}) => this.#arc(curve, label, kind));
    this.drawing.replaceChildren(...this.#arcs, this.taken, ...this.#states);
  }

  #arc(curve, label, kind) {
    const points = curve.points.map((point) => this.#place(point));
    const [start, ...rest] = points.map(({x, y}) => `${x} ${y}`);
    const angle = (Math.atan2(points[3].y - points[2].y, points[3].x - points[2].x) * 180) / Math.PI;
    return svg(
      "g",
      {class: `arc ${kind}`},
      svg("path", {class: "shaft", d: `M${start}C${rest.join(" ")}`}),
      svg("path", {class: "head", d: "M0 0l-9 -4.5v9z", transform: `translate(${rest[2]}) rotate(${angle})`}),
      label === "" ? null : svg("text", this.#place(curve.label), label),
    );
  }

  show(position) {
    const {variables = {}, entries = [], writes = [], kind} = this.timeline.steps[position - 1] ?? {};
    this.#states.forEach((element, state) => {
      element.classList.toggle("unbuilt", position < this.stateSince[state]);
      element.classList.toggle("accepts", this.accepts[state] && position >= this.ringSince[state]);
    });
    const keys = new Set([...entries, ...writes].map(entryKey));
    const inUse = this.#arcs.filter((element, k) => {
      element.classList.toggle("unbuilt", position < this.arcs[k].since);
      return keys.has(entryKey(this.arcs[k].entry));
    });
    for (const element of this.#lit) element.classList.remove("now", "other");
    const current = this.#states[variables.state ?? variables.j ?? 0];
    const other = this.#states[variables.x];
    for (const element of [current, ...inUse]) element.classList.add("now");
    other?.classList.add("other");
    this.#lit = [current, ...inUse, other ?? current];

    const [look] = this.timeline.taken("looks", position, 1);
    const toStart = look?.to === 0 && kind !== "match";
    this.taken.replaceChildren(toStart ? this.#arc(this.layout.link(look), "", "link now") : "");
  }

  scroll() {
    reveal(this.scroller, this.#lit[0]);
  }
}
