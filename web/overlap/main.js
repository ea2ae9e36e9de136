// Picks the view that the address names, so that links and the Back button work.
import {buildOverview, overviewAddress, showOverview} from "./overview.js";
import {PairView} from "./pair.js";
import {report, select} from "./report.js";
import {showWork} from "./work.js";

let view = null;

function route() {
  const numberAfter = (kind) => Number(location.hash.match(`^#${kind}-(\\d+)$`)?.[1]);
  const pair = report.pairs[numberAfter("pair") - 1];
  const work = report.documents.find((entry) => entry.id === numberAfter("document"));
  const left = view?.rank;
  select("#overview").hidden = Boolean(pair || work);
  select("#work").hidden = !work;
  select("#pair").hidden = !pair;
  document.body.classList.toggle("fills-screen", Boolean(pair));
  for (const link of document.querySelectorAll("a.back")) link.href = overviewAddress();
  view = pair ? new PairView(pair) : null;
  if (work) {
    showWork(work);
    scrollTo(0, 0);
  } else if (!pair) {
    showOverview(location.hash);
    select(`#list a[href="#pair-${left}"]`)?.focus();
  }
}

function onKey(event) {
  if (!select("#overview").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "n") view?.step(1);
  if (event.key === "p") view?.step(-1);
  if (event.key === "Escape") location.hash = overviewAddress();
}

for (const [name, distance] of Object.entries({previous: -1, next: 1})) {
  select(`#${name}-passage`).addEventListener("click", () => view.step(distance));
  select(`#${name}-pair`).addEventListener("click", () => (location.hash = `#pair-${view.rank + distance}`));
}
select("#print").addEventListener("click", () => print());
addEventListener("keydown", onKey);
addEventListener("hashchange", route);
select("#date").textContent = report.date;
select("#command").textContent = report.command;
buildOverview();
route();
