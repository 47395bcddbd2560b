import { startTransition, useOptimistic, type ReactNode } from 'react';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { FIRE_TAB } from '../fire/analyses';
import { FireFlows } from '../fire/FireFlows';
import { DesignDocument } from '../generated/graphql';
import { ElementLink } from '../map/selection';
import { equipmentName } from '../network/Equipment';
import { BindingLimits } from '../period/BindingLimits';
import { TanksAndPumps } from '../period/TanksAndPumps';
import { DesignTags, RedundancyBadge, ScopeBadge } from '../project/badges';
import { byline } from '../project/names';
import { ProjectFrame } from '../project/ProjectFrame';
import { isUnfinished } from '../text/words';
import { Boundary } from '../ui/Boundary';
import { Select } from '../ui/fields';
import { Badge, Warnings } from '../ui/Notice';
import { PressureUnitChoice } from '../ui/PressureUnitChoice';
import { Empty } from '../ui/states';
import { Tabs, type Tab } from '../ui/Tabs';
import { useAddress } from '../ui/use-address';
import { Comments } from './Comments';
import { CostDrivers, DRIVERS_TAB } from './cost-drivers';
import { DesignActions } from './DesignActions';
import { DesignMap } from './DesignMap';
import { DesignStats } from './DesignStats';
import { Failures } from './failures';
import { GradeLine } from './GradeLine';
import { analysisOf } from './outage';
import { ZoneSchedule } from './reducers';
import { tightestJunction, useResults, type Design, type Results } from './results';
import { isBySegment, SegmentRanking } from './segments';
import { ValveSchedule } from './shut-offs';
import { BillOfQuantities, EquipmentResults, JunctionResults, PipeSchedule } from './tables';
import { TankSchedule } from './tanks';

interface Props {
  design: Design;
  results: Results;
}

/** An analysis announces its start and end, but not its progress. */
export const isAnalysing = ({ design }: { design?: Design | null }): boolean =>
  design?.failureAnalyses.nodes.some(({ status }) => isUnfinished(status)) ?? false;

/** To the selected junction, or else to the one with the least to spare. */
function GradeLineTab({ results }: Pick<Props, 'results'>): ReactNode {
  const [{ node = '' }] = useAddress();
  const junctionId = results.junctions.has(node) ? node : tightestJunction(results)?.junctionId;
  if (!junctionId) return <Empty title="Pick a junction on the map" />;
  return (
    <div className="stack tight padded">
      <p>
        To junction <ElementLink kind="node" id={junctionId} />, along the largest flows.{' '}
        <span className="muted">Pick another on the map.</span>
      </p>
      <GradeLine results={results} junctionId={junctionId} height={320} />
    </div>
  );
}

function periodTabs({ moment, network }: Results): Tab[] {
  if (!moment) return [];
  const { period } = moment;
  const limits = { id: 'limits', label: 'Binding limits', content: <BindingLimits {...{ period, network }} /> };
  if (period.tanks.size + period.pumps.size === 0) return [limits];
  return [{ id: 'run', label: 'Over the run', content: <TanksAndPumps {...{ moment, network }} /> }, limits];
}

function shutOffTabs({ design, results }: Props): Tab[] {
  const analysis = analysisOf(design, results.loadingId);
  if (!analysis || !isBySegment(analysis)) return [];
  const content = <SegmentRanking analysis={analysis} measures={results.network.measures} />;
  return [{ id: 'shut-offs', label: 'Shut-offs', content }];
}

/** Neither analysis takes a design with new tanks. */
function analysisTabs(props: Props): Tab[] {
  const { design, results } = props;
  if (results.tanks.at.size > 0) return [];
  return [
    { id: 'failures', label: 'Failures', content: <Failures {...props} /> },
    ...shutOffTabs(props),
    {
      ...FIRE_TAB,
      content: (
        <FireFlows
          subject={{ id: design.id, isDesign: true }}
          network={results.network}
          loadings={design.scenarioVersion.problem.loadings}
        />
      ),
    },
  ];
}

/** The time that the address asks for, or else the tightest. None where a loading is on show. */
function hoursOnShow({ period }: Design, { loading, hours }: Record<string, string | undefined>): number | undefined {
  if (!period || loading) return undefined;
  return hours && Number.isFinite(Number(hours)) ? Number(hours) : period.tightestHours;
}

interface ViewProps {
  design: Design;
  moreTabs?: Tab[];
}

function LoadedDesign({ design, moreTabs = [] }: ViewProps): ReactNode {
  const [address] = useAddress();
  const results = useResults(design, { loadingId: address.loading, hours: hoursOnShow(design, address) });
  const props = { design, results };
  return (
    <>
      <Warnings title="Before you rely on this design" warnings={design.warnings} />
      <DesignStats {...props} />
      <DesignMap {...props} />
      <Tabs
        label="Design"
        tabs={[
          ...periodTabs(results),
          { id: 'pipes', label: 'Pipe schedule', content: <PipeSchedule {...props} /> },
          ...(results.tanks.at.size > 0
            ? [{ id: 'tanks', label: 'New tanks', content: <TankSchedule {...props} /> }]
            : []),
          ...(results.zones.zones.length > 0
            ? [{ id: 'zones', label: 'Pressure zones', content: <ZoneSchedule {...props} /> }]
            : []),
          ...(design.shutOffs
            ? [{ id: 'valves', label: 'Isolation valves', content: <ValveSchedule {...props} /> }]
            : []),
          { id: 'junctions', label: 'Junctions', content: <JunctionResults {...props} /> },
          { id: 'equipment', label: equipmentName(results.network), content: <EquipmentResults {...props} /> },
          { id: 'quantities', label: 'Bill of quantities', content: <BillOfQuantities {...props} /> },
          { ...DRIVERS_TAB, content: <CostDrivers {...props} /> },
          { id: 'grade-line', label: 'Grade line', content: <GradeLineTab {...props} /> },
          ...analysisTabs(props),
          ...moreTabs,
        ]}
      />
    </>
  );
}

export function DesignView(props: ViewProps): ReactNode {
  const [{ loading, hours }] = useAddress();
  return (
    <Boundary resetKey={`${loading} ${hours}`}>
      <LoadedDesign {...props} />
    </Boundary>
  );
}

export function LoadingChoice({ design: { states, period, scenarioVersion } }: Pick<Props, 'design'>): ReactNode {
  const [{ loading }, change] = useAddress();
  // The field must not wait for the address, which changes only once the results have loaded.
  const [shown, show] = useOptimistic(loading ?? (period ? '' : states[0].loadingId));
  if (period ? scenarioVersion.problem.loadings.length === 0 : states.length === 1) return null;
  const loadings = states.map(({ loadingId }): [string, string] => [loadingId, `Loading: ${loadingId}`]);
  return (
    <Select
      aria-label="Loading"
      options={period ? [['', 'The run'], ...loadings] : loadings}
      value={shown}
      onChange={({ target: { value } }) =>
        startTransition(() => {
          show(value);
          change({ loading: value });
        })
      }
    />
  );
}

export function DesignBadges({ design }: Pick<Props, 'design'>): ReactNode {
  return (
    <>
      {design.verification.feasible && (
        <Badge tone="good" title={design.checks.join(' ')}>
          Confirmed by EPANET
        </Badge>
      )}
      {design.period && design.period.hours < design.period.modelHours ? (
        <Badge tone="warning">First week only</Badge>
      ) : design.verification.day?.isSolved ? (
        <Badge>Tanks run for two days</Badge>
      ) : (
        <ScopeBadge scope={design.checkedFor} />
      )}
      <RedundancyBadge design={design} />
      {design.hasExamplePrices && <Badge tone="warning">Example prices</Badge>}
    </>
  );
}

export function DesignPage(): ReactNode {
  const [{ loading: loadingId }] = useAddress();
  const design = found(useLive(DesignDocument, { id: usePathId(), loadingId }, isAnalysing).design, 'design');
  const { totalCount } = design.comments;
  const comments = {
    id: 'comments',
    label: totalCount > 0 ? `Comments (${totalCount})` : 'Comments',
    content: <Comments design={design} />,
  };
  return (
    <ProjectFrame
      project={design.project}
      within={design.scenarioVersion}
      title={design.title}
      subtitle={byline(design)}
      badges={
        <>
          <DesignBadges design={design} />
          <DesignTags design={design} />
        </>
      }
      actions={
        <>
          <LoadingChoice design={design} />
          <PressureUnitChoice />
          <DesignActions design={design} />
        </>
      }
    >
      <DesignView design={design} moreTabs={[comments]} />
    </ProjectFrame>
  );
}
