// Turns a draft into the API's edits. Only what differs is sent, so that the new version shares the rest with the old.
import type { LeakInput, LoadingJunctionInput, NetworkEditsInput, ScenarioEditsInput } from '../../generated/graphql';
import type { Point } from '../../network/network';
import { counted } from '../../text/numbers';
import { inWords } from './choice';
import { changedFields, isNode, type Draft, type Element, type Patch } from './draft';

interface Named {
  nodeIds: string[];
  edgeIds: string[];
}

/** What names nodes and edges from outside the network's lists. */
export interface Dependants {
  loadings: { id: string; junctions: LoadingJunctionInput[] }[];
  controls: (Named & { number: number })[];
  rules: (Named & { id: string })[];
  leaks: LeakInput[];
}

export interface Changes {
  added: Element[];
  changed: [before: Element, after: Element][];
  removed: Element[];
}

/** A junction that has turned into a source is removed and added. */
export function changesOf(base: Draft, { nodes, edges }: Patch): Changes {
  const changes: Changes = { added: [], changed: [], removed: [] };
  const pairs = [
    ...nodes.map(([id, node]) => [base.nodes.get(id), node]),
    ...edges.map(([id, edge]) => [base.edges.get(id), edge]),
  ];
  for (const [before, after] of pairs) {
    if (before && before.kind === after?.kind) changes.changed.push([before, after]);
    else {
      if (before) changes.removed.push(before);
      if (after) changes.added.push(after);
    }
  }
  return changes;
}

function inputOf(before: object, after: Element): object {
  const { position, ...fields } = changedFields(before, after);
  return { ...fields, ...(position as Point | undefined), id: after.id };
}

/** The server would lay these out afresh round a drawing that has changed, so they are stored where they stand. */
function nodesToPin({ nodes }: Draft, { added, changed, removed }: Changes): Element[] {
  const isRedrawn = ([before, after]: Element[]): boolean =>
    ['position', 'vertices'].some((name) => name in changedFields(before, after));
  const laidOut = [...nodes.values()].filter(({ isLaidOut }) => isLaidOut);
  return laidOut.length > 0 && (added.length + removed.length > 0 || changed.some(isRedrawn)) ? laidOut : [];
}

interface Consequences {
  loadings: Dependants['loadings'];
  controls: number[];
  rules: string[];
  leaks: { remove: string[]; add: LeakInput[] };
}

/** What names a deleted element goes with it, and each part of a split pipe leaks as the whole did. */
function consequencesOf({ added, removed }: Changes, { loadings, controls, rules, leaks }: Dependants): Consequences {
  const [nodes, edges] = [true, false].map(
    (areNodes) => new Set(removed.flatMap((element) => (isNode(element) === areNodes ? element.id : []))),
  );
  const isOrphan = ({ nodeIds, edgeIds }: Named): boolean =>
    nodeIds.some((id) => nodes.has(id)) || edgeIds.some((id) => edges.has(id));
  const leakOf = new Map(leaks.map((leak) => [leak.link as string | undefined, leak]));
  return {
    loadings: loadings
      .filter(({ junctions }) => junctions.some(({ id }) => nodes.has(id)))
      .map(({ id, junctions }) => ({ id, junctions: junctions.filter((junction) => !nodes.has(junction.id)) })),
    controls: controls.filter(isOrphan).map(({ number }) => number),
    rules: rules.filter(isOrphan).map(({ id }) => id),
    leaks: {
      remove: leaks.flatMap(({ link }) => (edges.has(link) ? link : [])),
      add: added.flatMap((element) => {
        const leak = element.kind === 'link' && leakOf.get(element.splitFrom);
        return leak ? { ...leak, link: element.id } : [];
      }),
    },
  };
}

export function editsOf(draft: Draft, changes: Changes, dependants: Dependants): ScenarioEditsInput {
  const lists: Record<string, Record<'remove' | 'add' | 'change', unknown[]>> = {};
  const listOf = ({ kind }: Element): (typeof lists)[string] =>
    (lists[`${kind}s`] ??= { remove: [], add: [], change: [] });
  for (const element of changes.removed) listOf(element).remove.push(element.id);
  for (const element of changes.added) listOf(element).add.push(inputOf({}, element));
  for (const [before, after] of changes.changed) listOf(after).change.push(inputOf(before, after));
  for (const node of nodesToPin(draft, changes)) listOf(node).change.push(inputOf({ ...node, position: null }, node));
  const network = lists as NetworkEditsInput;
  const { loadings, controls, rules, leaks } = consequencesOf(changes, dependants);
  if (controls.length + rules.length + leaks.remove.length + leaks.add.length > 0)
    network.operation = { controls: { remove: controls }, rules: { remove: rules }, leaks };
  return { network, ...(loadings.length > 0 && { loadings: { change: loadings } }) };
}

/** Such as "Added 2 junctions and 3 links. Changed link AB." */
export function changesInWords({ added, changed, removed }: Changes): string {
  const parts = { Added: added, Changed: changed.map(([, after]) => after), Deleted: removed };
  return Object.entries(parts)
    .flatMap(([verb, elements]) => (elements.length > 0 ? `${verb} ${inWords(elements)}.` : []))
    .join(' ');
}

/** What saving does or assumes beyond what the user asked for. */
export function sideEffects(draft: Draft, changes: Changes, dependants: Dependants): string[] {
  const { loadings, controls, rules } = consequencesOf(changes, dependants);
  const estimated = changes.added.filter(
    (element) => element.kind === 'junction' && element.groundFrom === 'neighbours',
  );
  const pinned = nodesToPin(draft, changes);
  const orders = [
    controls.length > 0 && counted(controls.length, 'control'),
    rules.length > 0 && counted(rules.length, 'rule'),
  ];
  return [
    estimated.length > 0 && `The ground of ${inWords(estimated)} is estimated from neighbouring junctions.`,
    pinned.length > 0 && `Coordinates are stored for ${inWords(pinned)}, which had none, as they are drawn here.`,
    orders.some(Boolean) && `What is deleted is named by ${orders.filter(Boolean).join(' and ')}, which will go too.`,
    loadings.length > 0 && `Deleted junctions are taken out of ${counted(loadings.length, 'loading')}.`,
  ].filter((line) => line !== false);
}
