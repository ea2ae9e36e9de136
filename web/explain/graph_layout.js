// Where the states and arcs of an automaton or trie go. Depth runs along x, and lanes along y.
import {range} from "./numbers.js";

export const RADIUS = 15;
const COLUMN = 70;
const LANE = 54;
const MOST_BEND = 56;
/** The bends that a link of a trie may take, the slightest first. */
const BENDS = [0, 14, -14, 24, -24, 34, -34, 46, -46];

/** A state's first child stays in its lane, and each later one opens a new lane. */
function placeStates(count, edges) {
  const children = Array.from({length: count}, () => []);
  for (const {from, to} of edges) children[from].push(to);
  const centres = [];
  let lanes = 0;
  for (const pending = [{state: 0, depth: 0}]; pending.length > 0; ) {
    const {state, depth} = pending.pop();
    centres[state] = {x: depth * COLUMN, y: lanes * LANE};
    if (children[state].length === 0) lanes++;
    pending.push(...children[state].reverse().map((child) => ({state: child, depth: depth + 1})));
  }
  return centres;
}

const distance = (a, b) => Math.hypot(b.x - a.x, b.y - a.y);

function toward(from, to, length) {
  const share = length / distance(from, to);
  return {x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share};
}

/**
 * The control points lie outside both states. If one lay inside, the curve would end backwards, with its head
 * hidden.
 */
function bowed(a, b, bend) {
  const length = distance(a, b);
  const inset = Math.max(0.15, (1.5 * RADIUS) / length);
  const off = (share, push) => ({
    x: a.x + (b.x - a.x) * share + ((b.y - a.y) / length) * push,
    y: a.y + (b.y - a.y) * share - ((b.x - a.x) / length) * push,
  });
  const [first, second] = [off(inset, bend * 1.25), off(1 - inset, bend * 1.25)];
  return {
    points: [toward(a, first, RADIUS), first, second, toward(b, second, RADIUS)],
    label: off(0.5, bend * 1.04),
    bend,
  };
}

function loop({x, y}) {
  const points = [
    [-7, -13],
    [-24, -48],
    [24, -48],
    [7, -13],
  ].map(([right, down]) => ({x: x + right, y: y + down}));
  return {points, label: {x, y: y - 40}};
}

function treeEdge(a, b) {
  const corner = {x: a.x, y: b.y};
  const points =
    a.y === b.y
      ? [toward(a, b, RADIUS), toward(a, b, 2 * RADIUS), toward(a, b, 2 * RADIUS)]
      : [toward(a, corner, RADIUS), corner, corner];
  return {points: [...points, toward(b, corner, RADIUS)], label: {x: b.x - COLUMN / 2 - 3, y: b.y}};
}

/** Points along a cubic curve, away from its ends. */
function samples(points) {
  return range(3, 18).map((k) => {
    const [t, u] = [k / 20, 1 - k / 20];
    const weights = [u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t];
    const along = (axis) => weights.reduce((sum, weight, index) => sum + weight * points[index][axis], 0);
    return {x: along("x"), y: along("y")};
  });
}

/** Each curve is the four points of a cubic from one state's rim to another's, and the place of its label. */
export class GraphLayout {
  /** Maps the ends of each link that has been placed to its bend. */
  #bends = new Map();

  constructor(count, edges) {
    this.centres = placeStates(count, edges);
    this.occupied = new Set(this.centres.map(({x, y}) => `${x} ${y}`));
    this.isChain = this.centres.every(({y}) => y === 0);
  }

  edge({from, to}) {
    return treeEdge(this.centres[from], this.centres[to]);
  }

  /** An output link keeps off the failure link that has the same ends. */
  link({from, to}, isOutput = false) {
    const [a, b] = [this.centres[from], this.centres[to]];
    if (a === b) return loop(a);
    const side = (to % 2 === 0) === isOutput ? -1 : 1;
    if (this.isChain) return bowed(a, b, side * Math.min(MOST_BEND, 20 + distance(a, b) / 9));
    const taken = isOutput ? this.#bends.get(`${from} ${to}`) : undefined;
    let best = null;
    for (const bend of BENDS) {
      // In one lane, a straight link would lie on the edges.
      if ((a.y === b.y && Math.abs(bend) < 20) || Math.abs(bend - taken) < 14) continue;
      const curve = bowed(a, b, bend);
      const touches = samples(curve.points).filter((point) => this.#touchesState(point, a, b)).length;
      if (best === null || touches < best.touches) best = {...curve, touches};
      if (touches === 0) break;
    }
    if (!isOutput) this.#bends.set(`${from} ${to}`, best.bend);
    return best;
  }

  #touchesState(point, ...ends) {
    const [x, y] = [Math.round(point.x / COLUMN) * COLUMN, Math.round(point.y / LANE) * LANE];
    const isEnd = ends.some((end) => end.x === x && end.y === y);
    return !isEnd && this.occupied.has(`${x} ${y}`) && distance(point, {x, y}) < RADIUS + 4;
  }

  /** The corners of a box round the states and these curves. */
  bounds(curves) {
    const box = {left: 0, top: 0, right: 0, bottom: 0};
    const cover = ({x, y}, margin) =>
      Object.assign(box, {
        left: Math.min(box.left, x - margin),
        top: Math.min(box.top, y - margin),
        right: Math.max(box.right, x + margin),
        bottom: Math.max(box.bottom, y + margin),
      });
    for (const centre of this.centres) cover(centre, RADIUS + 3);
    for (const {points, label} of curves) for (const point of [...samples(points), label]) cover(point, 8);
    return box;
  }
}
