import type { ReactNode } from 'react';
import type { ViolationKind } from '../generated/graphql';
import type { Selection } from '../map/geometry';
import { ElementLink } from '../map/selection';
import { figure, gradientIn, quantity, RATIO, type Measure, type Measures } from '../text/numbers';
import { Card } from '../ui/Page';
import { PagedTable } from '../ui/PagedTable';
import type { Run } from './run';

type Violation = Run['violations']['nodes'][number];

const FAULTS: Record<ViolationKind, { name: string; at?: Selection['kind']; remedy: string }> = {
  MIN_PRESSURE: {
    name: 'Too little pressure',
    at: 'node',
    remedy: 'larger pipe sizes, a higher source, a pump or lower demands',
  },
  MAX_PRESSURE: { name: 'Too much pressure', at: 'node', remedy: 'a pressure reducing valve or a higher maximum' },
  MAX_VELOCITY: { name: 'Too fast', at: 'link', remedy: 'larger pipe sizes or a parallel pipe' },
  MAX_GRADIENT: { name: 'Too much head loss', at: 'link', remedy: 'larger pipe sizes or a parallel pipe' },
  MAX_SUPPLY: { name: 'Too much drawn from the source', at: 'node', remedy: 'another source or lower demands' },
  DISCONNECTED: { name: 'Cut off from every source', at: 'node', remedy: 'more candidate streets' },
  UNBALANCED: { name: 'EPANET finds no solution', remedy: 'other settings of pumps and valves' },
  TANK_EMPTY: { name: 'The tank empties', at: 'node', remedy: 'larger pipe sizes, more storage or more pumping' },
  TANK_NOT_REFILLED: {
    name: 'The tank does not refill',
    at: 'node',
    remedy: 'larger pipe sizes, more pumping or lower demands',
  },
  PUMP_BEYOND_CURVE: { name: 'The pump runs beyond its curve', at: 'link', remedy: 'a larger pump or lower demands' },
};

function measureOf(kind: ViolationKind, { head, velocity, flow }: Measures): Measure {
  return {
    MIN_PRESSURE: head,
    MAX_PRESSURE: head,
    MAX_VELOCITY: velocity,
    MAX_GRADIENT: gradientIn(head),
    MAX_SUPPLY: flow,
    DISCONNECTED: flow,
    UNBALANCED: RATIO,
    TANK_EMPTY: head,
    TANK_NOT_REFILLED: head,
    PUMP_BEYOND_CURVE: flow,
  }[kind];
}

export function placeOfFault({ kind, elementId: id }: Violation): Selection | undefined {
  const { at } = FAULTS[kind];
  return at && id ? { kind: at, id } : undefined;
}

/** One line for each kind of fault that the nearest attempt has. */
export function Remedies({ run: { violations, stopReason } }: { run: Run }): ReactNode {
  return (
    <ul>
      {[...new Set(violations.nodes.map(({ kind }) => FAULTS[kind]))].map(({ name, remedy }) => (
        <li key={name}>
          {name}: try {remedy}.
        </li>
      ))}
      {violations.nodes.some(({ failedLinkId }) => failedLinkId) && (
        <li>Some limits are missed after a failure: try a lower level of redundancy.</li>
      )}
      {stopReason === 'TIME_LIMIT' && <li>The search ran out of time: a longer one may find a design.</li>}
    </ul>
  );
}

function FaultLink({ violation }: { violation: Violation }): ReactNode {
  const place = placeOfFault(violation);
  return place ? <ElementLink {...place} /> : '–';
}

export function Shortfall({ run: { violations }, measures }: { run: Run; measures: Measures }): ReactNode {
  const { nodes, totalCount } = violations;
  if (totalCount === 0) return null;
  const extent = totalCount > nodes.length ? ` (worst ${nodes.length} of ${figure(totalCount)})` : '';
  return (
    <Card title={`How the nearest attempt falls short${extent}`}>
      <PagedTable
        label="Limits not met"
        rows={nodes}
        columns={[
          { header: 'Fault', value: ({ kind }) => FAULTS[kind].name },
          { header: 'At', value: ({ elementId }) => elementId, cell: (row) => <FaultLink violation={row} /> },
          { header: 'Loading', value: ({ loadingId }) => loadingId },
          { header: 'Failed link', value: ({ failedLinkId }) => failedLinkId },
          { header: 'By', layout: 'end', cell: ({ kind, amount }) => quantity(amount, measureOf(kind, measures)) },
        ]}
      />
    </Card>
  );
}
