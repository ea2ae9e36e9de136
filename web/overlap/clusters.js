// Groups of works that are linked by pairs over the threshold.
import {counted, element, isUnexplained, linkTo, percentage, report, svgElement} from "./report.js";
import {pairTable} from "./table.js";

// A cluster with more members than this is not drawn, since its lines could not be told apart.
const MAX_DRAWN = 24;

/** The connected components, in order of their best pairs. A source links no two works. */
export function clustersOf(pairs) {
  const links = pairs.filter(isUnexplained);
  const parents = new Map();
  const rootOf = (entry) => {
    while (parents.has(entry)) entry = parents.get(entry);
    return entry;
  };
  for (const pair of links) {
    const [a, b] = pair.documents.map(rootOf);
    if (a !== b) parents.set(b, a);
  }
  const clusters = new Map();
  for (const pair of links) {
    const root = rootOf(pair.documents[0]);
    if (!clusters.has(root)) clusters.set(root, []);
    clusters.get(root).push(pair);
  }
  return [...clusters.values()].map((own) => ({
    pairs: own,
    members: [...new Set(own.flatMap((pair) => pair.documents))].sort((x, y) => x.id - y.id),
  }));
}

/** The members on a circle, numbered as in their list; a higher score is a thicker line. */
function drawCluster({members, pairs}) {
  const svg = svgElement("svg", {viewBox: "-100 -100 200 200", "aria-hidden": "true"});
  const radius = members.length > 6 ? 86 : 66;
  const pointOf = (entry) => {
    const angle = (2 * Math.PI * members.indexOf(entry)) / members.length;
    return [-radius * Math.cos(angle), -radius * Math.sin(angle)];
  };
  for (const pair of pairs) {
    const [[x1, y1], [x2, y2]] = pair.documents.map(pointOf);
    const look = {"stroke-width": 1 + 5 * pair.score, opacity: 0.15 + 0.85 * pair.score};
    svg.append(svgElement("line", {x1, y1, x2, y2, ...look}, percentage(pair.score)));
  }
  members.forEach((entry, index) => {
    const [x, y] = pointOf(entry);
    svg.append(svgElement("circle", {cx: x, cy: y, r: members.length > 12 ? 10 : 13}, entry.label));
    svg.appendChild(svgElement("text", {x, y})).textContent = index + 1;
  });
  return svg;
}

export function clusterSection(cluster) {
  const {members, pairs} = cluster;
  const scores = pairs.map((pair) => pair.score);
  const span = [...new Set([Math.min(...scores), Math.max(...scores)].map(percentage))].join(" to ");
  return element(
    "section",
    {className: "cluster"},
    element("h2", {}, `${counted(members.length, report.work)}, ${span}`),
    element(
      "div",
      {className: "members"},
      members.length <= MAX_DRAWN ? drawCluster(cluster) : "",
      element("ol", {}, ...members.map((entry) => element("li", {}, linkTo(entry)))),
    ),
    element(
      "details",
      {open: pairs.length <= 3},
      element("summary", {}, counted(pairs.length, "pair")),
      pairTable(`of cluster ${members[0].id}`, pairs),
    ),
  );
}
