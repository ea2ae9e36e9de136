// Picks the view that the address names, so that links and the Back button work.
import {PairView} from "./pair.js";
import {buildRanking} from "./ranking.js";
import {report, select} from "./report.js";

let view = null;

function route() {
  const pair = report.pairs[Number(location.hash.match(/^#pair-(\d+)$/)?.[1]) - 1];
  const left = view?.rank;
  select("#ranking").hidden = Boolean(pair);
  select("#pair").hidden = !pair;
  view = pair ? new PairView(pair) : null;
  if (!pair) select(`a[href="#pair-${left}"]`)?.focus();
}

function onKey(event) {
  if (!view || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "n") view.step(1);
  if (event.key === "p") view.step(-1);
  if (event.key === "Escape") location.hash = "";
}

for (const [name, distance] of Object.entries({previous: -1, next: 1})) {
  select(`#${name}-passage`).addEventListener("click", () => view.step(distance));
  select(`#${name}-pair`).addEventListener("click", () => (location.hash = `#pair-${view.rank + distance}`));
}
addEventListener("keydown", onKey);
addEventListener("hashchange", route);
buildRanking();
route();
