import type { ReactNode } from 'react';
import type { Selection } from '../map/geometry';
import { ElementLink } from '../map/selection';
import { FAULTS, measureOfFault } from '../network/faults';
import type { Network } from '../network/network';
import { figure, quantity } from '../text/numbers';
import { runTime } from '../text/run-times';
import { Card } from '../ui/Page';
import { PagedTable } from '../ui/PagedTable';
import type { Run } from './run';

type Violation = Run['violations']['nodes'][number];

export function placeOfFault({ kind, elementId: id }: Violation): Selection | undefined {
  const { at } = FAULTS[kind];
  return at && id ? { kind: at, id } : undefined;
}

function FaultLink({ violation }: { violation: Violation }): ReactNode {
  const place = placeOfFault(violation);
  return place ? <ElementLink {...place} /> : '–';
}

export function Shortfall({
  run: { violations },
  network: { measures, operation },
}: {
  run: Run;
  network: Network;
}): ReactNode {
  const { nodes, totalCount } = violations;
  if (totalCount === 0) return null;
  const extent = totalCount > nodes.length ? ` (worst ${nodes.length} of ${figure(totalCount)})` : '';
  return (
    <Card title={`How the nearest attempt falls short${extent}`}>
      <PagedTable
        label="Limits not met"
        rows={nodes}
        columns={[
          {
            header: 'Fault',
            value: ({ kind, linkId }) => (linkId ? `Too much for the class of link ${linkId}` : FAULTS[kind].name),
          },
          { header: 'At', value: ({ elementId }) => elementId, cell: (row) => <FaultLink violation={row} /> },
          nodes.some(({ hours }) => typeof hours === 'number') && {
            header: 'Worst at',
            value: ({ hours }) => hours,
            cell: ({ hours }) => (typeof hours === 'number' ? runTime(hours, operation?.times) : '–'),
          },
          nodes.some(({ hours }) => typeof hours !== 'number') && {
            header: 'Loading',
            value: ({ loadingId, hours, atRest }) =>
              typeof hours === 'number' ? undefined : atRest ? 'At rest' : loadingId,
          },
          { header: 'Failed link', value: ({ failedLinkId }) => failedLinkId },
          nodes.some(({ hydrantId }) => hydrantId) && { header: 'Fire at', value: ({ hydrantId }) => hydrantId },
          { header: 'By', layout: 'end', cell: ({ kind, amount }) => quantity(amount, measureOfFault(kind, measures)) },
        ]}
      />
    </Card>
  );
}
