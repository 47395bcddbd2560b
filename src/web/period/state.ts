import { loadOnce } from '../client/cache';
import {
  PeriodStateDocument,
  type JunctionResultFragment,
  type LinkResultFragment,
  type SourceResult,
} from '../generated/graphql';
import { analysed, type Moment } from './period';

export interface State {
  sources: SourceResult[];
  junctions: JunctionResultFragment[];
  flows: LinkResultFragment[];
}

/** The network at one step, in the shape of its state under a loading. */
export function loadState({ period, step }: Moment): Promise<State> {
  const { designId: id, junctionIds, linkIds } = period;
  return loadOnce(['state', id, step], async () => {
    // The step's middle, because its start is rounded and might fall in the step before.
    const [start, end = start] = period.hours.slice(step, step + 2);
    const { state } = await analysed(PeriodStateDocument, { id, hours: (start + end) / 2 });
    return {
      sources: state.sources,
      junctions: junctionIds.flatMap((junctionId, at) => {
        const [demand, head, pressure] = [state.demands[at], state.heads[at], state.pressures[at]];
        if (head === null || pressure === null) return [];
        return { junctionId, demand: demand ?? 0, head, pressure, margin: state.margins[at] };
      }),
      flows: linkIds.flatMap((linkId, at) => {
        const flow = state.flows[at];
        if (flow === null) return [];
        return { linkId, flow, velocity: state.velocities[at] ?? 0, headLoss: state.headLosses[at] ?? 0 };
      }),
    };
  });
}
