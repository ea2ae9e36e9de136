// A bar that stands for the whole text, where that is too long for the stage. The bar shows how far the search
// has come, and the matches.
import {svg} from "./dom.js";

export class Overview {
  constructor(stage, timeline, seek) {
    Object.assign(this, {stage, timeline});
    const length = stage.text.bytes.length;
    const jump = (event) => {
      const box = this.element.getBoundingClientRect();
      const offset = ((event.clientX - box.left) / box.width) * length;
      seek(timeline.steps.findIndex((step) => step.at >= offset) + 1 || timeline.length);
    };
    const offsets = new Set(timeline.taken("matches", Infinity).map((match) => match.begin));
    this.done = svg("rect", {class: "done", height: 10});
    this.inView = svg("rect", {class: "in-view", y: 0.5, height: 9});
    this.element = svg(
      "svg",
      {class: "overview", viewBox: `0 0 ${length} 10`, preserveAspectRatio: "none", onclick: jump},
      svg("title", {}, "The whole text, with its matches. Click to go there."),
      this.done,
      svg("path", {class: "hits spoiler", d: [...offsets].map((offset) => `M${offset} 2v6`).join("")}),
      this.inView,
    );
  }

  show(position) {
    const {begin, end} = this.stage.strip.columnsInView;
    this.element.toggleAttribute("hidden", end - begin >= this.stage.text.bytes.length);
    this.done.setAttribute("width", this.timeline.steps[position - 1]?.at ?? 0);
    this.inView.setAttribute("x", begin);
    this.inView.setAttribute("width", end - begin);
  }
}
