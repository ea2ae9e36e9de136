// The first view: the ranked pairs, and the files that were skipped.
import {counted, fromTemplate, nameOf, percentage, report, select} from "./report.js";

function rowOf(pair) {
  const row = fromTemplate("row");
  const address = `#pair-${pair.rank}`;
  row.querySelector(".rank").textContent = pair.rank;
  pair.sides.forEach((side, index) => {
    Object.assign(row.querySelectorAll("a")[index], {textContent: nameOf(side), href: address});
    row.querySelectorAll(".share span")[index].textContent = percentage(side.share);
    row.querySelectorAll("meter")[index].value = side.share;
  });
  const longest = pair.passages.reduce((most, passage) => Math.max(most, passage.words), 0);
  row.querySelector(".longest").textContent = counted(longest, "word");
  row.querySelector(".note").textContent = pair.capped
    ? "or more: repetitive text"
    : pair.chance
      ? "may be chance"
      : "";
  row.addEventListener("click", (event) => {
    if (!event.target.closest("a") && getSelection().isCollapsed) location.hash = address;
  });
  return row;
}

function listSkipped() {
  select("#skipped").hidden = report.skipped.length === 0;
  select("#skipped").open = report.skipped.length <= 10;
  select("#skipped summary").textContent =
    `${counted(report.skipped.length, "file")} skipped, and so not checked`;
  for (const {file, reason} of report.skipped) {
    select("#skipped ul").appendChild(document.createElement("li")).textContent = `${file}: ${reason}`;
  }
}

export function buildRanking() {
  select("#summary").textContent = report.summary;
  listSkipped();
  select("#pairs").hidden = report.pairs.length === 0;
  select("#cap-notice").hidden = report.capNotice === "";
  select("#cap-notice").textContent = `Note: ${report.capNotice}.`;

  const rows = report.pairs.map((pair) => select("tbody").appendChild(rowOf(pair)));
  const folded = (text) => text.normalize().toLowerCase();
  select("#filter").addEventListener("input", (event) => {
    const wanted = folded(event.target.value.trim());
    rows.forEach((row, index) => {
      row.hidden = !report.pairs[index].sides.some((side) => folded(side.name).includes(wanted));
    });
    select("#no-rows").hidden = rows.some((row) => !row.hidden);
  });
}
