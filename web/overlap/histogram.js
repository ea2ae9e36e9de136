// How the scores are spread. Copies stand apart from the bulk, and the threshold is set between the two.
import {counted, element, percent, report, select} from "./report.js";

const BIN_WIDTH = 5;
const BINS = 100 / BIN_WIDTH;

export const threshold = () => select("#threshold").valueAsNumber;

export const pairsOverThreshold = () => report.pairs.filter((pair) => percent(pair.score) >= threshold());

/** `changed` is called whenever the threshold moves. */
export function buildHistogram(changed) {
  const counts = new Array(BINS).fill(0);
  for (const pair of report.pairs) ++counts[Math.min(BINS - 1, Math.floor(percent(pair.score) / BIN_WIDTH))];
  const most = Math.max(1, ...counts);
  const bars = counts.map((count, bin) => {
    const from = bin * BIN_WIDTH;
    const title = `${from} to ${bin === BINS - 1 ? 100 : from + BIN_WIDTH - 1}%: ${counted(count, "pair")}`;
    const fill = element("div", {className: "fill"});
    // A bar grows with the square root of its count, so that one pair shows beside hundreds.
    fill.style.height = `${75 * Math.sqrt(count / most)}%`;
    const bar = element("div", {className: "bar", title}, element("span", {}, count || ""), fill);
    bar.addEventListener("click", () => {
      select("#threshold").value = from;
      select("#threshold").dispatchEvent(new Event("input"));
    });
    return bar;
  });
  select("#bars").append(...bars);

  function show() {
    bars.forEach((bar, bin) =>
      bar.classList.toggle("below", (bin + 1) * BIN_WIDTH <= Math.min(threshold(), 99)),
    );
    select("#threshold-text").textContent =
      `Threshold ${threshold()}%: showing ${pairsOverThreshold().length} of ${counted(report.pairs.length, "pair")}`;
  }
  select("#threshold").addEventListener("input", () => {
    show();
    changed();
  });
  show();
}
