// The partition with the fewest valves, where every group within the limit can be listed: set packing, by HiGHS.
import { NONE } from '../../graph/graph.js';
import type { Budget } from '../../search/budget.js';
import { LinearProgram } from '../../sizing/linear-program.js';
import type { Partition } from './partition.js';

const NODE_LIMIT = 50;

export interface Allowance {
  /** How many more members all the listed groups together may have. */
  members: number;
}

/** Every connected set of two nodes or more that is within the limit. Undefined once the allowance is used up. */
function possibleGroups(partition: Partition, nodes: number[], allowance: Allowance): number[][] | undefined {
  const groups: number[][] = [];
  // What is barred is in the set, has been tried with it, or waits to be.
  const barred = new Set<number>();
  const extend = (label: number, members: number[], waiting: number[]): void => {
    const fresh = [...new Set(partition.neighbours[members[members.length - 1]])].filter((node) => !barred.has(node));
    for (const node of fresh) barred.add(node);
    const candidates = [...waiting, ...fresh];
    candidates.forEach((node, at) => {
      if (allowance.members < 0 || !partition.tryMove(node, label)) return;
      const group = [...members, node];
      groups.push(group);
      allowance.members -= group.length;
      extend(label, group, candidates.slice(at + 1));
      partition.release(node);
    });
    for (const node of fresh) barred.delete(node);
  };
  for (const node of nodes) {
    barred.add(node);
    extend(partition.gather([node]), [node], []);
    partition.release(node);
  }
  return allowance.members < 0 ? undefined : groups;
}

/** Regroups the nodes if that saves a valve. True where no grouping of them has fewer. */
export async function proveFewest(
  partition: Partition,
  nodes: number[],
  allowance: Allowance,
  budget: Budget,
): Promise<boolean> {
  const [found, count] = [partition.pieces(nodes), partition.valveCount(nodes)];
  partition.dissolve(nodes);
  const groups = possibleGroups(partition, nodes, allowance);
  const packing = groups && (await bestPacking(partition, groups, budget));
  for (const group of packing?.groups ?? []) partition.gather(group);
  for (const node of nodes) if (partition.labels[node] === NONE) partition.gather([node]);
  if (partition.valveCount(nodes) >= count) for (const group of found) partition.gather(group);
  return packing?.isOptimal ?? false;
}

/** The groups without a node in common that hold the most pipes. */
async function bestPacking(
  { neighbours }: Partition,
  groups: number[][],
  budget: Budget,
): Promise<{ groups: number[][]; isOptimal: boolean } | undefined> {
  const program = new LinearProgram();
  const columnsOf = new Map<number, number[]>();
  for (const group of groups) {
    const ends = group.flatMap((node) => neighbours[node].filter((next) => group.includes(next)));
    const column = program.addColumn(-ends.length / 2, 0, 1, true);
    for (const node of group) if (!columnsOf.get(node)?.push(column)) columnsOf.set(node, [column]);
  }
  for (const columns of columnsOf.values()) program.addRow(0, 1, columns);
  const solution = await program.solve({ budget, nodeLimit: NODE_LIMIT, plain: true, presolve: false });
  return solution && { groups: groups.filter((_, at) => solution.values[at] > 0.5), isOptimal: solution.optimal };
}
