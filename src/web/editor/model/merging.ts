// Carries the user's changes over to a version that someone else has saved meanwhile.
import { listed } from '../../text/words';
import {
  changedFields,
  ID_PREFIXES,
  idMaker,
  isSameElement,
  patchBetween,
  type Draft,
  type Element,
  type Patch,
} from './draft';

/** Undefined where the two changes cannot both stand. */
function merged<Item extends Element>(base: Item, mine: Item | null, theirs?: Item): Item | null | undefined {
  if (!theirs) return mine ? undefined : null;
  if (isSameElement(base, theirs)) return mine;
  if (mine?.kind !== base.kind || theirs.kind !== base.kind) return undefined;
  const [myFields, theirFields] = [changedFields(base, mine), changedFields(base, theirs)];
  const disputed = changedFields(mine, theirs);
  if (Object.keys(myFields).some((name) => name in theirFields && name in disputed)) return undefined;
  return { ...mine, ...theirFields };
}

/** What to apply to `theirs`. It throws, naming the elements, rather than choose between two people's changes. */
export function mergedPatch(base: Draft, mine: Draft, theirs: Draft): Patch {
  const unitsOf = ({ measures: { length, diameter, flow, roughness } }: Draft): string =>
    [length, diameter, flow, roughness].map(({ unit }) => unit).join();
  if (unitsOf(base) !== unitsOf(theirs)) throw new Error('The newer version has other units.');
  const [patch, newId, clashes] = [patchBetween(base, mine), idMaker(mine, theirs), new Set<string>()];
  const nodeIds = new Map<string, string>();

  function carried<Item extends Element>(
    changes: [string, Item | null][],
    [before, after]: Map<string, Item>[],
    newIds = new Map<string, string>(),
  ): [string, Item | null][] {
    return changes.map(([id, item]) => {
      const old = before.get(id);
      if (old) {
        const both = merged(old, item, after.get(id));
        if (both === undefined) clashes.add(`${old.kind} ${id}`);
        return [id, both ?? null];
      }
      // Both have drawn something under this id. If it is the same thing, an earlier save went through unseen.
      const other = after.get(id);
      const own = item && other && !isSameElement(item, other) ? newId(ID_PREFIXES[item.kind]) : id;
      newIds.set(id, own);
      return [own, item && { ...item, id: own }];
    });
  }

  const nodes = carried(patch.nodes, [base.nodes, theirs.nodes], nodeIds);
  const end = (id: string): string => nodeIds.get(id) ?? id;
  const joined: Patch['edges'] = patch.edges.map(([id, edge]) => [
    id,
    edge && { ...edge, from: end(edge.from), to: end(edge.to) },
  ]);
  const edges = carried(joined, [base.edges, theirs.edges]);
  const allNodes = new Map([...theirs.nodes, ...nodes]);
  for (const edge of clashes.size > 0 ? [] : new Map([...theirs.edges, ...edges]).values()) {
    for (const id of edge ? [edge.from, edge.to] : []) if (!allNodes.get(id)) clashes.add(`node ${id}`);
  }
  if (clashes.size > 0) throw new Error(`You have both changed ${listed([...clashes])}.`);
  return { nodes, edges };
}
