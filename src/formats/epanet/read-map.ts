// Coordinates, vertices and tags. They are read here because a stale row in them makes the toolkit refuse the model.
import type { Point } from '../../core/network/problem.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import { originalIn, rowsOf, type InpRow, type Sections } from '../shared/inp-sections.js';
import type { Notes } from '../shared/notes.js';

/** By the ids in the file. */
export interface MapData {
  places: Map<string, Point>;
  vertices: Map<string, Point[]>;
  tags: Map<string, string>;
}

export function readMap(sections: Sections, notes: Notes): MapData {
  const idsUnder = (...names: string[]): Set<string> =>
    new Set(rowsOf(sections, ...names).map(({ fields }) => fields[0]));
  const map: MapData = { places: new Map(), vertices: new Map(), tags: new Map() };
  const kept = (name: string, isKept: (fields: string[]) => boolean, what: string, idField = 0): InpRow[] => {
    const left = rowsOf(sections, name).filter(({ fields }) => !isKept(fields));
    const ids = listed([...new Set(left.map(({ fields }) => fields[idField] ?? ''))]);
    if (left.length > 0)
      notes.warn('UNKNOWN_ID', left[0].origin, `Rows that name no ${what} are not carried over: ${ids}.`);
    return rowsOf(sections, name).filter(({ fields }) => isKept(fields));
  };
  const [nodes, edges, pipes] = [
    idsUnder('JUNCTIONS', 'RESERVOIRS', 'TANKS'),
    idsUnder('PIPES', 'PUMPS', 'VALVES'),
    idsUnder('PIPES'),
  ];

  for (const row of kept('COORDINATES', ([id]) => nodes.has(id), 'node'))
    map.places.set(row.fields[0], pointIn(row, notes));
  for (const row of kept('VERTICES', ([id]) => edges.has(id), 'link')) {
    const path = map.vertices.get(row.fields[0]) ?? [];
    path.push(pointIn(row, notes));
    map.vertices.set(row.fields[0], path);
  }
  const isKnown = ([kind, id, tag]: string[]): boolean => !!tag && (/^LINK/i.test(kind) ? edges : nodes).has(id);
  for (const row of kept('TAGS', isKnown, 'node or link', 1)) {
    const [kind, id, ...words] = row.fields;
    if (/^LINK/i.test(kind) && pipes.has(id)) map.tags.set(id, originalIn(row) ?? words.join(' '));
  }
  return map;
}

function pointIn({ origin, fields }: InpRow, notes: Notes): Point {
  const [x, y] = [Number(fields[1]), Number(fields[2])];
  if (Number.isFinite(x) && Number.isFinite(y)) return { x, y };
  notes.fault('INVALID_VALUE', origin, `An id and two numbers are needed, but the row is ${quoted(fields.join(' '))}.`);
  return { x: 0, y: 0 };
}
