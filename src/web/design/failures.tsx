import type { ReactNode } from 'react';
import { useList } from '../client/queries';
import { mutate } from '../client/request';
import {
  FailureAnalysisCancelDocument,
  FailureAnalysisStartDocument,
  LinkFailuresDocument,
  type AnalysisFragment,
} from '../generated/graphql';
import { LINK_ID } from '../map/selection';
import { AnalysisControl } from '../project/AnalysisControl';
import { COUNT, counted, quantity, YEARLY_VOLUME, type Measure, type Measures } from '../text/numbers';
import { listed } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { Amount, Facts, Stat, Stats } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { analysisOf, type Outage } from './outage';
import type { Design, Results } from './results';

const BREAKS: Measure = { unit: 'a year', decimals: 3 };
const START_ONLY = (
  <Notice>
    A failure analysis takes the start of the run, with each tank as a fixed head. Other moments may be worse.
  </Notice>
);

interface Props {
  design: Design;
  results: Results;
}

/** Starts the analysis of every link's failure, and shows how far it has come. */
function FailureControl({ design, results: { loadingId } }: Props): ReactNode {
  return (
    <AnalysisControl
      name="failure analysis"
      latest={analysisOf(design, loadingId)}
      cancel={(failureAnalysisId) => mutate(FailureAnalysisCancelDocument, { failureAnalysisId })}
    >
      <ActionButton act={() => mutate(FailureAnalysisStartDocument, { designId: design.id, loadingId })}>
        Analyse failures
      </ActionButton>
    </AnalysisControl>
  );
}

export function OutageReport({ outage, ...props }: Props & { outage: Outage }): ReactNode {
  const { cutOff, short, unservedDemand, failure } = outage;
  const { measures } = props.results.network;
  return (
    <>
      {cutOff.size > 0 && (
        <Notice tone="bad" title={`${counted(cutOff.size, 'junction')} cut off`}>
          {listed([...cutOff])}
        </Notice>
      )}
      {short && short.size > 0 && (
        <Notice tone="warning" title={`${counted(short.size, 'junction')} short of water`}>
          {listed([...short])}
        </Notice>
      )}
      {cutOff.size === 0 &&
        !short?.size &&
        (failure?.balanced ? (
          <Notice tone="good" title="Nobody loses water" />
        ) : (
          <Notice title="No junction is cut off" />
        ))}
      {failure && props.design.period && START_ONLY}
      {failure?.balanced === false && (
        <Notice tone="warning">The flows could not be solved, so only the junctions cut off are counted.</Notice>
      )}
      <Facts
        facts={{
          [failure ? 'Demand not served' : 'Demand cut off']:
            unservedDemand > 0 && quantity(unservedDemand, measures.flow),
          'Expected breaks': failure && quantity(failure.breaksPerYear, BREAKS),
          'Expected loss': failure && quantity(failure.unservedVolumePerYear, YEARLY_VOLUME),
        }}
      />
      {!analysisOf(props.design, props.results.loadingId)?.report && (
        <>
          <small>Junctions that stay connected may still run short of pressure. A failure analysis finds them.</small>
          <FailureControl {...props} />
        </>
      )}
    </>
  );
}

function Ranking({
  analysis: { id, report },
  measures,
}: {
  analysis: AnalysisFragment;
  measures: Measures;
}): ReactNode {
  const list = useList(LinkFailuresDocument, { id }, ({ failureAnalysis }) => failureAnalysis?.report?.links);
  return (
    <>
      <Stats>
        <Stat label="Expected unserved volume" note="From random breaks, over all loadings">
          <Amount value={report?.unservedVolumePerYear} measure={YEARLY_VOLUME} />
        </Stat>
        <Stat label="Worst single failure" note={`Of a demand of ${quantity(report?.totalDemand, measures.flow)}`}>
          <Amount value={list.items.at(0)?.unservedDemand} measure={measures.flow} />
        </Stat>
        <Stat label="Resilience index" note="Todini's share of spare power">
          <Amount value={report?.resilienceIndex} measure={{ unit: '', decimals: 3 }} />
        </Stat>
      </Stats>
      <ListTable
        label="Link failures"
        list={list}
        keyOf={({ linkId }) => linkId}
        columns={[
          { ...LINK_ID, value: ({ linkId }) => linkId },
          { header: 'Not served', measure: measures.flow, value: ({ unservedDemand }) => unservedDemand },
          { header: 'Junctions cut off', measure: COUNT, value: ({ cutOffCount }) => cutOffCount },
          {
            header: 'Junctions short',
            measure: COUNT,
            value: ({ shortCount, balanced }) => (balanced ? shortCount : undefined),
          },
          { header: 'Breaks', measure: BREAKS, value: ({ breaksPerYear }) => breaksPerYear },
          {
            header: 'Expected loss',
            measure: YEARLY_VOLUME,
            value: ({ unservedVolumePerYear }) => unservedVolumePerYear,
          },
        ]}
      />
    </>
  );
}

export function Failures(props: Props): ReactNode {
  const analysis = analysisOf(props.design, props.results.loadingId);
  if (analysis?.report) {
    return (
      <>
        {props.design.period && <div className="padded">{START_ONLY}</div>}
        <Ranking analysis={analysis} measures={props.results.network.measures} />
      </>
    );
  }
  return (
    <Empty title="Failures have not been analysed" action={<FailureControl {...props} />}>
      The analysis takes each link out of service in turn, and ranks the links by the demand that goes unserved.
    </Empty>
  );
}
