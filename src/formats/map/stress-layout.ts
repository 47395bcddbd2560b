// Places nodes so that their distance on the page follows the number of links between them. Pairs are pulled to their
// distance one at a time, by ever smaller steps. Each node is paired only with its nearest nodes and with a few far
// landmarks, which keeps the work linear.
import { otherEnd, walk, type Graph } from '../../core/graph/graph.js';
import type { Point } from '../../core/network/problem.js';
import { Random } from '../../core/search/random.js';

const LANDMARKS = 24;
const FEWEST_NEAR = 12;
/** Up to about 400 nodes, this pairs every node with every other. */
const NEAR_PAIRS = 160_000;
const ROUNDS = 30;
const LAST_STEP = 0.05;

interface Pairs {
  /** For each node, `width` partners and how many links away they are. The landmarks come first. */
  width: number;
  partners: Int32Array;
  distances: Float32Array;
}

/** The graph is connected. Neighbours end about 1 apart, and the drawing's long side lies along x. */
export function stressLayout(graph: Graph): Point[] {
  const count = graph.nodeCount;
  const random = new Random(1);
  const landmarks = landmarksOf(graph);
  const { width, partners, distances } = pairsOf(graph, landmarks);
  const depth = (landmark: number, node: number): number => landmarks[landmark % landmarks.length].depth[node];
  const xs = Float64Array.from({ length: count }, (_, node) => depth(0, node) - depth(1, node) + random.fraction());
  const ys = Float64Array.from({ length: count }, (_, node) => depth(2, node) - depth(3, node) + random.fraction());
  // A step that moved the farthest pairs all the way would scramble the start and could leave a fold.
  const firstStep = distances.reduce((most, distance) => Math.max(most, distance), 1);
  // A landmark stands in for the nodes around it, as far as its distance lets there be any.
  const crowd = width < count ? count / landmarks.length : 1;

  for (let round = 0; round < ROUNDS; round++) {
    const step = firstStep * (LAST_STEP / firstStep) ** (round / (ROUNDS - 1));
    for (let node = 0; node < count; node++) {
      const start = random.below(width);
      for (let turn = 0; turn < width; turn++) {
        const slot = (start + turn) % width;
        const other = partners[node * width + slot];
        const distance = distances[node * width + slot];
        if (distance === 0) continue;
        const isLandmark = slot < landmarks.length;
        const pull = Math.min(1, (step * (isLandmark ? Math.min(crowd, distance) : 1)) / (distance * distance));
        const dx = xs[node] - xs[other];
        const dy = ys[node] - ys[other];
        const move = (pull * (1 - distance / (Math.sqrt(dx * dx + dy * dy) + 1e-9))) / 2;
        xs[node] -= move * dx;
        ys[node] -= move * dy;
        if (isLandmark) continue;
        xs[other] += move * dx;
        ys[other] += move * dy;
      }
    }
  }
  return levelled(xs, ys);
}

interface Landmark {
  node: number;
  depth: Int32Array;
}

/** Each is the node farthest from those before it. */
function landmarksOf(graph: Graph): Landmark[] {
  const landmarks: Landmark[] = [];
  let nearest = walk(graph, () => true, [0]).depth;
  while (landmarks.length < Math.min(LANDMARKS, graph.nodeCount)) {
    const node = nearest.indexOf(nearest.reduce((most, steps) => Math.max(most, steps)));
    const { depth } = walk(graph, () => true, [node]);
    nearest = landmarks.length === 0 ? depth : nearest.map((steps, at) => Math.min(steps, depth[at]));
    landmarks.push({ node, depth });
  }
  return landmarks;
}

function pairsOf(graph: Graph, landmarks: Landmark[]): Pairs {
  const count = graph.nodeCount;
  const near = Math.min(count - 1, Math.max(FEWEST_NEAR, Math.floor(NEAR_PAIRS / count)));
  const width = landmarks.length + near;
  const [partners, distances] = [new Int32Array(count * width), new Float32Array(count * width)];
  const seenFrom = new Int32Array(count).fill(-1);
  for (let root = 0; root < count; root++) {
    let filled = root * width;
    const end = filled + width;
    const add = (node: number, distance: number): void => {
      partners[filled] = node;
      distances[filled++] = distance;
    };
    const visit = (node: number, distance: number): void => {
      for (let slot = graph.firstIncident[node]; slot < graph.firstIncident[node + 1] && filled < end; slot++) {
        const next = otherEnd(graph, graph.incident[slot], node);
        if (seenFrom[next] !== root) add(next, distance + 1);
        seenFrom[next] = root;
      }
    };
    for (const { node, depth } of landmarks) add(node, depth[root]);
    seenFrom[root] = root;
    visit(root, 0);
    for (let at = root * width + landmarks.length; at < filled && filled < end; at++)
      visit(partners[at], distances[at]);
  }
  return { width, partners, distances };
}

/** Centres the drawing and turns its principal axis level. */
function levelled(xs: Float64Array, ys: Float64Array): Point[] {
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const points = Array.from(xs, (x, node) => ({ x: x - meanX, y: ys[node] - meanY }));
  const sum = (term: (point: Point) => number): number => points.reduce((total, point) => total + term(point), 0);
  const angle =
    Math.atan2(
      2 * sum(({ x, y }) => x * y),
      sum(({ x, y }) => x * x - y * y),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}
