// A design's reducers and zones in tables and words.
import type { ReactNode } from 'react';
import { ElementLink, JUNCTION_ID } from '../map/selection';
import type { Edge, NetworkNode } from '../network/network';
import { COUNT, counted, figure, moneyIn, quantity, sum } from '../text/numbers';
import { Stat, type FactList } from '../ui/facts';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { reducerInWords, REDUCERS, type Reducer } from './pressure-zones';
import type { Design, Results } from './results';

interface Props {
  design: Design;
  results: Results;
}

export function ReducerPlace({ reducer: { feeds, linkId } }: { reducer: Reducer }): ReactNode {
  if (!linkId) return 'To its users';
  return (
    <>
      {feeds === 'LINK' ? 'Into' : 'From'} link <ElementLink kind="link" id={linkId} />
    </>
  );
}

export function ZoneSchedule({ design, results: { zones, network } }: Props): ReactNode {
  const { head, pressure } = network.measures;
  return (
    <>
      <PagedTable
        label="Pressure zones"
        rows={zones.zones}
        columns={[
          { header: 'Zone', value: ({ number }) => String(number) },
          { header: 'Head at rest', measure: head, value: (zone) => zone.head },
          { header: 'Junctions', measure: COUNT, value: ({ junctionIds }) => junctionIds.length },
          { header: 'Least in the mains', measure: pressure, value: ({ leastPressure }) => leastPressure },
          { header: 'Greatest in the mains', measure: pressure, value: ({ greatestPressure }) => greatestPressure },
        ]}
      />
      <PagedTable
        label="Reducers"
        rows={zones.reducers}
        empty={<Empty title="No reducer is needed, or worth its price" />}
        columns={[
          { header: 'Reducer', value: ({ kind }) => REDUCERS[kind][0] },
          { ...JUNCTION_ID, value: ({ junctionId }) => junctionId },
          {
            header: 'Passes water',
            value: ({ linkId }) => linkId,
            cell: (reducer) => <ReducerPlace reducer={reducer} />,
          },
          { header: 'Inlet at rest', measure: pressure, value: ({ inletPressure }) => inletPressure },
          { header: 'Setting', measure: pressure, value: ({ setting }) => setting },
          { header: 'Cost', measure: moneyIn(design.currency), value: ({ cost }) => cost },
        ]}
      />
    </>
  );
}

export function ZonesStat({ design, results: { zones } }: Props): ReactNode {
  if (zones.reducers.length === 0) return null;
  const cost = quantity(design.cost.reducers, moneyIn(design.currency));
  return (
    <Stat label="Pressure zones" note={`${counted(zones.reducers.length, 'reducer')}, ${cost}`}>
      {figure(zones.zones.length)}
    </Stat>
  );
}

/** A line of the bill for each kind. */
export function reducerItems({ zones: { reducers } }: Results): { item: string; cost: number }[] {
  return Object.entries(REDUCERS).flatMap(([kind, [name]]) => {
    const own = reducers.filter((reducer) => reducer.kind === kind);
    return own.length > 0 ? { item: counted(own.length, name.toLowerCase()), cost: sum(own, ({ cost }) => cost) } : [];
  });
}

export function zoneFacts(element: NetworkNode | Edge, { zones, network: { measures } }: Results): FactList {
  if ('line' in element) {
    const reducer = zones.on.get(element.id);
    return { Reducer: reducer && `${reducerInWords(reducer, measures)}, at ${reducer.junctionId}` };
  }
  if (element.kind !== 'junction') return {};
  const [zone, valve] = [zones.zoneOf.get(element.id), zones.serving.get(element.id)];
  return {
    'Pressure zone': zone && String(zone.number),
    'Pressure at rest': zone && quantity(zone.head - element.elevation, measures.pressure),
    'For its users': valve && reducerInWords(valve, measures),
  };
}
