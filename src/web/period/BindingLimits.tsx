import type { ReactNode } from 'react';
import { allNodes, useImmutable } from '../client/queries';
import { BindingLimitsDocument, type BindingLimit } from '../generated/graphql';
import { ElementLink } from '../map/selection';
import { FAULTS, measureOfFault } from '../network/faults';
import type { Network } from '../network/network';
import { quantity } from '../text/numbers';
import { clockTime, elapsed } from '../text/run-times';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import type { Period } from './period';

function LimitLink({
  limit: { kind, elementId, hours },
  children,
}: {
  limit: BindingLimit;
  children?: string;
}): ReactNode {
  return (
    <ElementLink kind={FAULTS[kind].at ?? 'node'} id={elementId} hours={hours}>
      {children}
    </ElementLink>
  );
}

/** Whether the model as given already breaks the limit, so that a design may too. */
function isWaived({ kind, elementId }: BindingLimit, { tanks, pumps }: Period): boolean | undefined {
  if (kind === 'TANK_EMPTY') return tanks.get(elementId)?.emptiesAsGiven;
  return kind === 'PUMP_BEYOND_CURVE' && pumps.get(elementId)?.beyondCurveAsGiven;
}

/** When each limit is nearest to being broken. */
export function BindingLimits({
  period,
  network: { measures, operation },
}: {
  period: Period;
  network: Network;
}): ReactNode {
  const { designId: id } = period;
  const limits = useImmutable(['binding limits', id], () =>
    allNodes(BindingLimitsDocument, { id }, ({ design }) => design?.period?.bindingLimits),
  );
  return (
    <PagedTable
      label="Binding limits"
      rows={limits}
      empty={<Empty title="No limit applies" />}
      columns={[
        {
          header: 'Limit',
          layout: 'wrap',
          value: (limit) => FAULTS[limit.kind].limit + (isWaived(limit, period) ? ' (waived: not met as given)' : ''),
        },
        { header: 'At', value: ({ elementId }) => elementId, cell: (limit) => <LimitLink limit={limit} /> },
        {
          header: 'Tightest at',
          value: ({ hours }) => hours,
          cell: (limit) => <LimitLink limit={limit}>{elapsed(limit.hours)}</LimitLink>,
        },
        {
          header: 'To spare',
          layout: 'end',
          cell: ({ kind, margin }) => quantity(margin, measureOfFault(kind, measures)),
        },
        { header: 'Clock', cell: ({ hours }) => clockTime(hours, operation?.times) },
      ]}
    />
  );
}
