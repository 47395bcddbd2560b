// Writes a network as an EPANET file for people: under its own names, with its map and its comments.
import { runSections } from '../../core/hydraulics/epanet/inp-run.js';
import { inpSections, inpText, type InpSections, type InpStyle } from '../../core/hydraulics/epanet/inp.js';
import type { Edge, Network } from '../../core/network/problem.js';
import { listed } from '../../core/network/validation/place.js';
import { LINE_BYTES } from '../shared/inp-kept-lines.js';
import { originalComment } from '../shared/inp-sections.js';
import type { Notes } from '../shared/notes.js';
import { epanetNames, shortened } from './names.js';
import { addKeptText, commentField, curveNamer } from './write-text.js';

const TITLE_BYTES = 200;
const NOT_BUILT = ';Not built in this design';

/** Takes a network from `epanetNetwork`. Without an operation it is written as one steady state. `remarks` are by link. */
export function networkInp(
  network: Network,
  unbuiltIds: Set<string>,
  notes: Notes,
  remarks = new Map<string, string>(),
): string {
  const { operation, epanet } = network;
  const nodes = [...network.junctions, ...network.sources];
  const edges: Edge[] = [...network.links, ...network.pumps, ...network.valves];
  const named = [nodes, edges, operation?.patterns ?? [], operation?.rules ?? []];
  const [nodeName, edgeName, patternName, ruleName] = named.map((list) => epanetNames(list.map(({ id }) => id)));
  const names = { nodeName, edgeName, patternName, ruleName, curveName: curveNamer(epanet) };
  const style: InpStyle = { flowUnit: network.units.flow, ...names, comment: commentField };
  const tagged = network.links.flatMap(({ id, tag }) => (tag ? { id, tag } : []));
  const tagName = epanetNames(tagged.map(({ tag }) => tag));
  const sections: InpSections = {
    TITLE: titleRows(network),
    ...(operation ? runSections(network, style) : inpSections(network, style)),
    TAGS: tagged.map(({ id, tag }) => ['LINK', edgeName(id), tagName(tag), ...commentOn(tag, tagName(tag))]),
    COORDINATES: nodes.flatMap(({ id, x, y }) => (x === undefined ? [] : [[nodeName(id), String(x), String(y)]])),
    VERTICES: edges.flatMap(({ id, vertices = [] }) =>
      vertices.map(({ x, y }) => [edgeName(id), String(x), String(y)]),
    ),
  };
  keepOriginals(sections, ['JUNCTIONS', 'RESERVOIRS', 'TANKS'], nodes, nodeName, notes);
  keepOriginals(sections, ['PIPES', 'PUMPS', 'VALVES'], edges, edgeName, notes);
  network.links.forEach(
    ({ id }, at) => unbuiltIds.has(id) && edgeName(id) === id && sections.PIPES[at].push(NOT_BUILT),
  );
  if (epanet) addKeptText(sections, network, epanet, style, notes);
  addRemarks(sections, new Map([...remarks].map(([id, remark]) => [edgeName(id), `;${remark}`])));
  return inpText(sections);
}

/** Beside a pipe's row, or above it where that has a comment already. */
function addRemarks(sections: InpSections, remarks: Map<string, string>): void {
  if (remarks.size === 0) return;
  sections.PIPES = sections.PIPES.flatMap((row) => {
    const remark = remarks.get(String(row[0]));
    if (!remark) return [row];
    return String(row.at(-1)).startsWith(';') ? [[remark], row] : [[...row, remark]];
  });
}

/** The name, unless the model's own title begins with it, and the map's credits. */
function titleRows({ name = '', epanet, map }: Network): string[][] {
  const own = epanet?.sections?.TITLE?.find((line) => !line.startsWith(';'));
  // EPANET's own program does not read UTF-8.
  const credits = map?.credits?.map((credit) => credit.replaceAll('©', '(c)')) ?? [];
  return [own?.startsWith(name) ? '' : name, ...credits]
    .map((line) => shortened(line, TITLE_BYTES).replace(/^[\s[;"]+/, ''))
    .flatMap((line) => (line ? [[line]] : []));
}

function keepOriginals(
  sections: InpSections,
  names: string[],
  entries: { id: string }[],
  nameOf: (id: string) => string,
  notes: Notes,
): void {
  const renamed = new Map(entries.flatMap(({ id }) => (nameOf(id) === id ? [] : [[nameOf(id), id] as const])));
  if (renamed.size === 0) return;
  notes.unsupported(`Renamed for EPANET, with the id in a comment: ${listed([...renamed.values()])}.`);
  for (const row of names.flatMap((name) => sections[name] ?? [])) {
    const name = String(row[0]);
    row.push(...commentOn(renamed.get(name) ?? name, name));
  }
}

function commentOn(original: string, name: string): string[] {
  const comment = originalComment(original);
  return original !== name && Buffer.byteLength(comment) <= LINE_BYTES ? [comment] : [];
}
