// The paths of JalTantra's pipes on its map, which it saves in Google's encoded polyline format.
import type { Link, Point } from '../../core/network/problem.js';
import type { Columns } from './columns.js';
import { column, type Blocks } from './jaltantra-blocks.js';
import type { Reading } from './records.js';

const PATHS: Columns = {
  origin: column('Origin ID'),
  destination: column('Destination ID'),
  // PIPE DATA has the length that counts.
  mapLength: column('Length'),
  path: column('Encoded Path', 'text'),
};
const STEPS_A_DEGREE = 1e5;
const FIRST_CHARACTER = '?'.charCodeAt(0);
/** A character holds one digit in this base, plus the base if another follows. */
const BASE = 32;

/** Once the links are read. A path names only its ends, so pipes that share both take their paths in order. */
export function readPaths(blocks: Blocks, { draft, notes }: Reading): void {
  const undrawn = new Map<string, Link[]>();
  for (const link of draft.problem.links) {
    const ends = `${link.from} ${link.to}`;
    undrawn.set(ends, [...(undrawn.get(ends) ?? []), link]);
  }
  const nodes = new Map([...draft.problem.sources, ...draft.problem.junctions].map((node) => [node.id, node]));
  const isAt = (id: string, { x, y }: Point): boolean =>
    Math.hypot(x - (nodes.get(id)?.x ?? NaN), y - (nodes.get(id)?.y ?? NaN)) < 1 / STEPS_A_DEGREE;
  for (const { origin, values } of blocks.records('MAP PIPE DATA', PATHS)) {
    const [from, to, path] = [values.origin, values.destination, values.path ?? ''].map(String);
    const link = undrawn.get(`${from} ${to}`)?.shift() ?? undrawn.get(`${to} ${from}`)?.shift();
    const points = decodePolyline(path)?.filter((point) => !isAt(from, point) && !isAt(to, point));
    if (!link) notes.warn('UNKNOWN_ID', origin, `No pipe is left to take this path from node ${from} to node ${to}.`);
    else if (!points) notes.warn('UNREADABLE', origin, 'Encoded Path is damaged, so the pipe is drawn straight.');
    else if (points.length > 0) link.vertices = link.from === from ? points : points.reverse();
  }
}

/** Longitudes and latitudes, without repeats. Undefined where the text is no polyline. */
function decodePolyline(text: string): Point[] | undefined {
  const numbers = text.match(/[_-~]{0,6}[?-^]/g) ?? [];
  if (numbers.join('') !== text || numbers.length % 2 !== 0) return undefined;
  const changes = numbers.map((digits) => {
    const folded = [...digits].reduceRight(
      (sum, digit) => sum * BASE + ((digit.charCodeAt(0) - FIRST_CHARACTER) % BASE),
      0,
    );
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  });
  const points: Point[] = [];
  for (let at = 0, north = 0, east = 0; at < changes.length; at += 2) {
    if (at > 0 && changes[at] === 0 && changes[at + 1] === 0) continue;
    [north, east] = [north + changes[at], east + changes[at + 1]];
    points.push({ x: east / STEPS_A_DEGREE, y: north / STEPS_A_DEGREE });
  }
  return points.every(({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 90) ? points : undefined;
}
