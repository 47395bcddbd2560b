// What a failure analysis says of the segments between valves.
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { allNodes, useList } from '../client/queries';
import { request } from '../client/request';
import {
  SegmentFailuresDocument,
  SegmentLinksDocument,
  SegmentOfLinkDocument,
  type AnalysisFragment,
  type SegmentFailureFragment,
} from '../generated/graphql';
import { ElementLink } from '../map/selection';
import { COUNT, counted, figure, quantity, YEARLY_VOLUME, type Measures } from '../text/numbers';
import { Facts } from '../ui/facts';
import { Section } from '../ui/Page';
import { ListTable } from '../ui/Table';

export interface Segment extends SegmentFailureFragment {
  linkIds: ReadonlySet<string>;
  valves: { nodes: { linkId: string; nodeId: string }[]; totalCount: number };
}

export const isBySegment = (analysis?: AnalysisFragment): boolean =>
  typeof analysis?.report?.unservedVolumePerYearBySegment === 'number';

async function segmentOf(id: string, linkId: string): Promise<Segment | null> {
  const segment = (await request(SegmentOfLinkDocument, { id, linkId })).failureAnalysis?.report?.segments.nodes.at(0);
  if (!segment) return null;
  const linkIds = await allNodes(
    SegmentLinksDocument,
    { id, linkId },
    ({ failureAnalysis }) => failureAnalysis?.report?.segments.nodes.at(0)?.linkIds,
  );
  return { ...segment, linkIds: new Set(linkIds) };
}

/** Of a link with several pipes, the most critical. */
export function useSegment(analysis?: AnalysisFragment, linkId?: string): { segment?: Segment; error: Error | null } {
  const id = isBySegment(analysis) ? analysis?.id : undefined;
  const { data, error } = useQuery({
    queryKey: ['segment', id, linkId],
    queryFn: () => (id && linkId ? segmentOf(id, linkId) : null),
    staleTime: 'static',
  });
  return { segment: data ?? undefined, error };
}

export function SegmentReport({ segment, measures }: { segment: Segment; measures: Measures }): ReactNode {
  const { linkIds, valves, cutOffCount, downstreamCount, shortCount, balanced, unservedDemand } = segment;
  return (
    <Section title="Its shut-off">
      <Facts
        facts={{
          Segment: `${counted(linkIds.size, 'link')}, marked on the map`,
          'Cut off': `${counted(cutOffCount, 'junction')}, ${figure(downstreamCount)} downstream`,
          'Short of water': balanced ? counted(shortCount, 'junction') : 'Not known',
          'Not served': quantity(unservedDemand, measures.flow),
        }}
      />
      <details open={valves.totalCount <= 6}>
        <summary>Close {counted(valves.totalCount, 'valve')}</summary>
        <ul>
          {valves.nodes.map(({ linkId, nodeId }, index) => (
            <li key={index}>
              On <ElementLink kind="link" id={linkId} />, beside {nodeId}
            </li>
          ))}
          {valves.totalCount > valves.nodes.length && (
            <li>And {figure(valves.totalCount - valves.nodes.length)} more.</li>
          )}
        </ul>
      </details>
    </Section>
  );
}

export function SegmentRanking({
  analysis: { id, report },
  measures,
}: {
  analysis: AnalysisFragment;
  measures: Measures;
}): ReactNode {
  const list = useList(SegmentFailuresDocument, { id }, ({ failureAnalysis }) => failureAnalysis?.report?.segments);
  return (
    <>
      <p className="table-bar muted">
        A burst closes all that lies between valves. So counted, breaks are expected to leave{' '}
        {quantity(report?.unservedVolumePerYearBySegment, YEARLY_VOLUME)} unserved.
      </p>
      <ListTable
        label="Shut-offs"
        list={list}
        keyOf={({ rank }) => String(rank)}
        columns={[
          {
            header: 'Segment',
            cell: ({ linkIds: { nodes, totalCount }, valves }) => (
              <>
                {totalCount > 0 ? 'Link ' : 'Junction '}
                <ElementLink kind={totalCount > 0 ? 'link' : 'node'} id={nodes.at(0) ?? valves.nodes[0].nodeId} />
                {totalCount > 1 && ` and ${figure(totalCount - 1)} more`}
              </>
            ),
          },
          { header: 'Valves to close', measure: COUNT, value: ({ valves }) => valves.totalCount },
          { header: 'Not served', measure: measures.flow, value: ({ unservedDemand }) => unservedDemand },
          { header: 'Cut off downstream', measure: measures.flow, value: ({ downstreamDemand }) => downstreamDemand },
          { header: 'Junctions cut off', measure: COUNT, value: ({ cutOffCount }) => cutOffCount },
          { header: 'Junctions short', measure: COUNT, value: (row) => (row.balanced ? row.shortCount : undefined) },
          { header: 'Expected loss', measure: YEARLY_VOLUME, value: (row) => row.unservedVolumePerYear },
        ]}
      />
    </>
  );
}
