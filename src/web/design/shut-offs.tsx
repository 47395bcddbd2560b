// A design's isolation valves, and what it promises of its shut-offs.
import type { ReactNode } from 'react';
import type { DesignValveFragment, PipeKind, ShutOffReason } from '../generated/graphql';
import { ElementLink, JUNCTION_ID, LINK_ID } from '../map/selection';
import { counted, figure, moneyIn, quantity, type Measures } from '../text/numbers';
import type { Column } from '../ui/columns';
import { Notice } from '../ui/Notice';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import type { Design, Results } from './results';

const PIPES: Record<PipeKind, string> = { EXISTING: 'Existing', NEW: 'New', STANDBY: 'Standby' };
const REASONS: Record<ShutOffReason, string> = {
  BRANCH: 'starts a branch with no other feed',
  LARGE_DEMAND: 'alone draws more',
};

export function valveColumns(measures: Measures): Column<DesignValveFragment>[] {
  return [
    { ...LINK_ID, value: ({ linkId }) => linkId },
    { ...JUNCTION_ID, header: 'Beside', value: ({ nodeId }) => nodeId },
    { header: 'On the pipe', value: ({ pipe }) => PIPES[pipe] },
    { header: 'Diameter', measure: measures.diameter, value: ({ diameter }) => diameter },
  ];
}

export function ValveSchedule({ design, results }: { design: Design; results: Results }): ReactNode {
  return (
    <PagedTable
      label="New isolation valves"
      rows={[...results.valves.values()].flat()}
      empty={<Empty title="No new valve is needed" />}
      columns={[
        ...valveColumns(results.network.measures),
        { header: 'Cost', measure: moneyIn(design.currency), value: ({ cost }) => cost },
      ]}
    />
  );
}

export function ShutOffPromise({ design: { shutOffs }, measures }: { design: Design; measures: Measures }): ReactNode {
  if (!shutOffs) return null;
  const { maxDemand, largestDemand, valveCount, provenFewest, exceptionCount, exceptions } = shutOffs;
  const unlisted = exceptionCount - exceptions.nodes.length;
  return (
    <Notice
      tone={exceptionCount > 0 ? 'warning' : 'info'}
      title={`Shut-offs: limit of ${quantity(maxDemand, measures.flow)}`}
    >
      <p>
        With {counted(valveCount, 'new isolation valve')}, the worst takes {quantity(largestDemand, measures.flow)}.{' '}
        {valveCount > 0 && (provenFewest ? 'No fewer would do on these pipes.' : 'That is not proven the fewest.')}
      </p>
      {exceptionCount > 0 && (
        <details open={exceptionCount <= 2}>
          <summary>No valves can keep to it in {counted(exceptionCount, 'place')}</summary>
          <ul>
            {exceptions.nodes.map(({ reason, linkId, junctionId, demand }, index) => (
              <li key={index}>
                {linkId ? 'Link' : 'Junction'}{' '}
                <ElementLink kind={linkId ? 'link' : 'node'} id={linkId ?? junctionId ?? ''} /> {REASONS[reason]} (
                {quantity(demand, measures.flow)}).
              </li>
            ))}
            {unlisted > 0 && <li>And {figure(unlisted)} more, which a failure analysis lists.</li>}
          </ul>
        </details>
      )}
    </Notice>
  );
}
