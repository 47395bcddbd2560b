// From a sizing by index to what users see, and back.
import { flagsOf, forestEdges } from '../graph/forests.js';
import { NONE, walk } from '../graph/graph.js';
import type { Design, DesignedLink } from '../network/design.js';
import { isSameDiameter } from '../network/model.js';
import { isSameClass } from '../network/pipe-classes.js';
import { laidAlong, type LaidSegment, type Segment } from '../network/plan.js';
import { costOf, designedPumps, type Flows } from '../sizing/cost.js';
import { isBuilt, NO_PIPE, pieceOf, pipeCost, type Pipe, type Sizing } from '../sizing/sizing.js';
import type { Draft } from './draft.js';
import type { StandbyModel } from './standby.js';

export type PricedPlan = Pick<Design, 'cost' | 'links' | 'sources' | 'pumps'>;

export function planOf({ model, standbyOf }: StandbyModel, { sizing, tree }: Draft, flows: Flows): PricedPlan {
  const { problem, graph } = model;
  const ownCount = graph.linkCount - standbyOf.length;
  const standbys = new Map(standbyOf.map((link, index) => [link, ownCount + index]));
  const inTree = treeWithin(model, sizing, tree);

  const links = problem.links.slice(0, ownCount).flatMap(({ id }, link): DesignedLink[] => {
    if (!isBuilt(model, sizing, link) && sizing.pipes[link].length === 0) return [];
    const standby = standbys.get(link) ?? NONE;
    const [pipe, standbyPipe] = [sizing.pipes[link], sizing.pipes[standby] ?? NO_PIPE];
    const role = inTree[link] || inTree[standby] ? 'TREE' : 'LOOP';
    const [segments, standbySegments] = [pipe, standbyPipe].map((pieces) => segmentsOf(pieces, flows[0][link]));
    const designed: DesignedLink = {
      id,
      role,
      segments,
      standbySegments,
      cost: pipeCost(pipe) + pipeCost(standbyPipe),
    };
    const kind = pipe.at(0)?.renewal;
    return [kind ? { ...designed, segments: [], renewal: { kind, segments } } : designed];
  });
  const sources = problem.sources.map(({ id, head, raiseCost = 0 }, source) => {
    const raise = sizing.raises[source];
    return { id, head: head + raise, raise, cost: raise * raiseCost };
  });
  return { cost: costOf(model, sizing, flows), links, sources, pumps: designedPumps(model, sizing, flows) };
}

export function sizingOf({ model, standbyOf }: StandbyModel, design: Design): Sizing {
  const { problem, graph, sizes, loadings } = model;
  const designed = new Map(design.links.map((link) => [link.id, link]));
  const ownCount = graph.linkCount - standbyOf.length;
  const laidIn = (link: number): LaidSegment[] =>
    link < ownCount
      ? laidAlong(designed.get(problem.links[link].id))
      : (designed.get(problem.links[standbyOf[link - ownCount]].id)?.standbySegments ?? []);
  const pipes = sizes.map((offered, link) =>
    laidIn(link)
      .flatMap((segment) => {
        const alike = offered.filter(
          ({ diameter, roughness, renewal }) =>
            isSameDiameter(diameter, segment.diameter) &&
            roughness === segment.roughness &&
            renewal === segment.renewal,
        );
        const size = alike.find((each) => isSameClass(each, segment)) ?? alike.at(0);
        return size ? pieceOf(size, segment.length) : [];
      })
      .sort((a, b) => a.diameter - b.diameter),
  );
  const headOf = (id: string, loading: number): number =>
    design.pumps.find((pump) => pump.id === id)?.duties[loading].head ?? 0;
  return {
    pipes,
    raises: design.sources.map(({ raise }) => raise),
    pumpHeads: loadings.map((_, loading) => problem.pumps.map(({ id }) => headOf(id, loading))),
  };
}

/** The widest piece lies upstream, which keeps the pressure at the joints highest. */
function segmentsOf(pipe: Pipe, flow: number): Segment[] {
  const segments = pipe.map(({ diameter, roughness, length }) => ({ diameter, roughness, length }));
  return flow >= 0 ? segments.reverse() : segments;
}

/** Sizing for failures may have dropped links of the searched tree; other built links then take their place. */
function treeWithin(model: StandbyModel['model'], sizing: Sizing, tree: number[]): Uint8Array {
  const { graph } = model;
  const kept = tree.filter((edge) => isBuilt(model, sizing, edge));
  if (kept.length === tree.length) return flagsOf(tree, graph);
  return flagsOf(forestEdges(walk(graph, (edge) => isBuilt(model, sizing, edge))), graph);
}
