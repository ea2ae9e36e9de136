// The first view: the pairs, the works or the clusters, under one threshold and one search box.
import {clusterSection, clustersOf} from "./clusters.js";
import {buildHistogram, pairsOverThreshold, threshold} from "./histogram.js";
import {counted, element, linkTo, partnerIn, percent, reasonItem, report, select} from "./report.js";
import {pairTable, scoreCell, sortableTable} from "./table.js";

const MAX_OPEN_LIST = 10;
// The clusters' threshold until the reader sets one. Below it, what honest works share would link the class.
const DEFAULT_CLUSTER_THRESHOLD = report.code ? 80 : 25;

const folded = (text) => text.normalize().toLowerCase();
const isWanted = (entry) => folded(entry.name).includes(folded(select("#filter").value.trim()));
const remark = (text) => element("p", {className: "soft remark"}, text);

/** A pair that sources explain stands under the first of them, and not in the ranking. */
function pairList(pairs) {
  const wanted = pairs.filter((pair) => pair.documents.some(isWanted));
  if (wanted.length === 0) return [remark("No listed pair has such a score and name.")];
  const ranked = wanted.filter((pair) => pair.explainedBy.length === 0);
  const sources = new Set(wanted.flatMap((pair) => pair.explainedBy.slice(0, 1)));
  const underSource = (source) =>
    element(
      "section",
      {className: "explained"},
      element("h2", {}, "Explained by ", linkTo(source)),
      remark("Most of what these pairs share is in that source, so neither need have seen the other’s work."),
      pairTable(
        `under ${source.id}`,
        wanted.filter((pair) => pair.explainedBy[0] === source),
      ),
    );
  return [ranked.length > 0 ? pairTable("ranked", ranked) : "", ...[...sources].map(underSource)];
}

function workList(pairs) {
  const works = report.documents.filter((entry) => !entry.source && isWanted(entry));
  if (works.length === 0) return [remark(`No ${report.work} has that name.`)];
  const own = new Map(works.map((entry) => [entry, []]));
  for (const pair of pairs.filter((each) => each.explainedBy.length === 0)) {
    for (const entry of pair.documents) own.get(entry)?.push(pair);
  }
  const best = (entry) => own.get(entry)[0];
  const columns = [
    {title: report.work, kind: "name", cell: (entry) => linkTo(entry), key: (entry) => entry.label},
    {
      title: "Highest score",
      kind: "score",
      cell: (entry) => (best(entry) ? scoreCell(best(entry).score) : ""),
      key: (entry) => best(entry)?.score ?? 0,
      largestFirst: true,
    },
    {
      title: "With",
      kind: "name",
      cell: (entry) =>
        best(entry) ? linkTo(partnerIn(best(entry), entry), `#pair-${best(entry).rank}`) : "",
      key: (entry) => (best(entry) ? partnerIn(best(entry), entry).label : ""),
    },
    {
      title: "Pairs",
      kind: "number desktop-only",
      cell: (entry) => own.get(entry).length,
      key: (entry) => own.get(entry).length,
      largestFirst: true,
    },
    {
      title: `${report.unit}s`,
      kind: "number desktop-only",
      cell: (entry) => entry.words.toLocaleString("en"),
      key: (entry) => entry.words,
      largestFirst: true,
    },
    {title: "Note", kind: "soft note", cell: (entry) => (entry.warnings.length > 0 ? "has a warning" : "")},
  ];
  return [sortableTable("works", columns, works, (entry) => `#document-${entry.id}`)];
}

function clusterList(pairs) {
  const least = threshold() || DEFAULT_CLUSTER_THRESHOLD;
  const clusters = clustersOf(pairs.filter((pair) => percent(pair.score) >= least));
  const wanted = clusters.filter((cluster) => cluster.members.some(isWanted));
  return [
    remark(
      `${counted(wanted.length, "cluster")}, linked by pairs that score ${least}% or more and that no source explains. ` +
        "A higher threshold splits a large one.",
    ),
    ...wanted.map(clusterSection),
  ];
}

const LISTS = {"#": pairList, "#documents": workList, "#clusters": clusterList};
let shownList = "#";

/** The address of the list that was shown last. */
export const overviewAddress = () => shownList;

export function showOverview(address) {
  shownList = Object.hasOwn(LISTS, address) ? address : "#";
  for (const tab of select("#tabs").children) {
    tab.ariaCurrent = tab.getAttribute("href") === shownList ? "page" : null;
  }
  const isEmpty = shownList !== "#documents" && report.pairs.length === 0;
  select("#list").replaceChildren(...(isEmpty ? [] : LISTS[shownList](pairsOverThreshold())));
}

function listReasons(id, entries, title) {
  const details = select(id);
  details.hidden = entries.length === 0;
  details.open = entries.length <= MAX_OPEN_LIST;
  details.querySelector("summary").textContent = title;
  for (const entry of entries) details.querySelector("ul").append(reasonItem(entry));
}

export function buildOverview() {
  select("#summary").textContent = report.summary;
  listReasons(
    "#warnings",
    report.warnings,
    `${counted(report.warnings.length, "warning")} on files that were compared`,
  );
  listReasons(
    "#skipped",
    report.skipped,
    `${counted(report.skipped.length, "file")} skipped, and so not checked`,
  );
  select("#notices").append(
    ...report.notices.map((text) => element("p", {className: "notice"}, `Note: ${text}.`)),
  );
  select("#tabs [href='#documents']").textContent = `${report.work}s`;
  select("#histogram").hidden = report.pairs.length === 0;
  select("#about-words").hidden = report.code;
  select("#about-tokens").hidden = !report.code;
  const refresh = () => showOverview(shownList);
  buildHistogram(refresh);
  select("#filter").addEventListener("input", refresh);
}
