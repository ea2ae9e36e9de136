// What every algorithm costs: a table for this input, and a chart of cost against pattern length.
import {byId, html, rem, svg} from "./dom.js";
import {grouped} from "./numbers.js";

/** The colours are in the catalogue's order. Related algorithms have similar hues. */
const HUES = [5, 232, 200, 85, 135, 168, 42, 24, 280, 322];
const COST_TICKS = [0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 30, 50, 100];

function duration(seconds) {
  if (seconds === null) return "given up";
  if (seconds < 1e-6) return `${Math.round(seconds * 1e9)} ns`;
  return seconds < 1e-3 ? `${(seconds * 1e6).toFixed(1)} µs` : `${(seconds * 1e3).toFixed(1)} ms`;
}

const seriesOf = (index, isChosen) => ({
  class: isChosen ? "series chosen" : "series",
  style: `--hue:${HUES[index]}`,
});

function drawCosts(costs, catalogue, chosen) {
  const work = (cost) => cost.comparisons + cost.hashes;
  const maxWork = Math.max(1, ...costs.map(work));
  const heads = ["algorithm", "work", "", "comparisons", "alignments", "table entries", "time"];
  const rows = costs.map((cost, index) => {
    const point = (on) => () => byId(`curve-${index}`)?.classList.toggle("pointed", on);
    const attributes = {
      ...seriesOf(index, chosen.includes(cost.algorithm)),
      onpointerenter: point(true),
      onpointerleave: point(false),
    };
    return html(
      "tr",
      attributes,
      html("th", {scope: "row"}, catalogue[index].short),
      html("td", {}, grouped(work(cost))),
      html("td", {class: "bar"}, html("i", {style: `width:${(100 * work(cost)) / maxWork}%`})),
      [cost.comparisons, cost.alignments, cost.table_entries].map((number) =>
        html("td", {}, grouped(number)),
      ),
      html("td", {}, duration(cost.seconds)),
    );
  });
  byId("costs").replaceChildren(
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        heads.map((head) => html(head ? "th" : "td", {}, head)),
      ),
    ),
    html("tbody", {}, rows),
  );
}

/** Returns the labels' heights, each as near to its `wanted` height as it can be without overlapping. */
function spread(wanted, gap, bottom) {
  const order = wanted.map((_, index) => index).sort((a, b) => wanted[a] - wanted[b]);
  const heights = [...wanted];
  order.reduce((above, index) => (heights[index] = Math.max(heights[index], above + gap)), -Infinity);
  order.reduceRight((below, index) => (heights[index] = Math.min(heights[index], below - gap)), bottom + gap);
  return heights;
}

/** Both axes are logarithmic, so that n / m is a straight line. */
function drawCurves({lengths, costs, text_bytes: textBytes}, catalogue, chosen) {
  const chart = byId("curves");
  chart.parentElement.hidden = lengths.length < 2;
  if (lengths.length < 2) return;
  const {width, height} = chart.getBoundingClientRect();
  const unit = rem();
  const [left, right, top, bottom] = [3.2 * unit, width - 8 * unit, 0.6 * unit, height - 2.4 * unit];
  const low = COST_TICKS.findLast((tick) => tick <= Math.min(...costs.flat())) ?? COST_TICKS[0];
  const high = COST_TICKS.find((tick) => tick > Math.max(...costs.flat())) ?? COST_TICKS.at(-1);
  const x = (m) => left + (Math.log(m) / Math.log(lengths.at(-1))) * (right - left);
  const y = (cost) => bottom - (Math.log(cost / low) / Math.log(high / low)) * (bottom - top);
  const up = COST_TICKS.filter((tick) => tick >= low && tick <= high);
  const across = lengths.filter((m) => lengths.length < 8 || (m & (m - 1)) === 0);
  const ends = spread(
    costs.map((curve) => y(curve.at(-1))),
    0.9 * unit,
    bottom,
  );
  const label = (attributes, words) => svg("text", {"text-anchor": "middle", ...attributes}, String(words));
  chart.replaceChildren(
    svg("path", {class: "grid", d: up.map((tick) => `M${left} ${y(tick)}H${right}`).join("")}),
    ...up.map((tick) => label({x: left - 6, y: y(tick) + 4, "text-anchor": "end"}, tick)),
    ...across.map((m) => label({x: x(m), y: bottom + 1.1 * unit}, m)),
    label({x: (left + right) / 2, y: height - 4}, "pattern length m"),
    label(
      {transform: `translate(${0.7 * unit} ${(top + bottom) / 2}) rotate(-90)`},
      "work for each byte of text",
    ),
    ...costs.map((curve, index) =>
      svg(
        "g",
        {id: `curve-${index}`, ...seriesOf(index, chosen.includes(catalogue[index].name))},
        svg("path", {d: `M${curve.map((cost, k) => `${x(lengths[k])} ${y(cost)}`).join("L")}`}),
        svg("path", {class: "leader", d: `M${right} ${y(curve.at(-1))}L${right + 14} ${ends[index]}`}),
        svg("text", {x: right + 17, y: ends[index] + 4}, catalogue[index].short),
      ),
    ),
  );
  byId("curves-caption").textContent =
    `Each point is the mean over patterns cut from ${grouped(textBytes)} bytes of this text.`;
}

export function drawComparison(comparison, catalogue, chosen) {
  byId("comparison").hidden = comparison === null;
  if (comparison === null) return;
  drawCosts(comparison.algorithms, catalogue, chosen);
  drawCurves(comparison.curves, catalogue, chosen);
}
