import { Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { StudyCancelDocument, StudyDocument, type StudyRunFragment } from '../generated/graphql';
import { RedundancyBadge, ScopeBadge, StatusBadge } from '../project/badges';
import { byline } from '../project/names';
import { ForEditors, ProjectFrame } from '../project/ProjectFrame';
import { bare, measuresOf, moneyIn, YEARLY_VOLUME, type Measure } from '../text/numbers';
import { isUnfinished } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { Select } from '../ui/fields';
import { Badge } from '../ui/Notice';
import { Card } from '../ui/Page';
import { PagedTable } from '../ui/PagedTable';
import { Empty, Loading } from '../ui/states';
import { useAddress } from '../ui/use-address';
import { parametersOf, type Parameter } from './parameters';
import { ParameterPlot, ReliabilityPlot, type Study } from './plots';

interface Props {
  study: Study;
  parameters: Parameter[];
  money: Measure;
}

function StudyPlot({ study: { kind, runs, reliabilityPoints, isFinished }, parameters, money }: Props): ReactNode {
  const [address, change] = useAddress();
  const along = parameters.find(({ name }) => name === address.along) ?? parameters[0];
  const isReliability = kind === 'RELIABILITY';
  const hasPoints = isReliability ? reliabilityPoints.length > 0 : runs.nodes.some(({ design }) => design);
  const actions = (
    <>
      {hasPoints && <span className="muted">A point opens its design.</span>}
      {!isReliability && parameters.length > 1 && (
        <Select
          aria-label="Horizontal axis"
          options={parameters.map(({ name }) => [name, name])}
          value={along.name}
          onChange={({ target }) => change({ along: target.value })}
        />
      )}
    </>
  );
  return (
    <Card title={`Cost against ${isReliability ? 'reliability' : along.name.toLowerCase()}`} actions={actions} padded>
      {!hasPoints &&
        (isFinished ? (
          <Empty title="Nothing to plot">The runs below say why.</Empty>
        ) : (
          <Loading>Points appear as runs finish…</Loading>
        ))}
      {hasPoints && isReliability && <ReliabilityPlot points={reliabilityPoints} money={money} />}
      {hasPoints && !isReliability && (
        <ParameterPlot
          runs={runs.nodes}
          parameters={[along, ...parameters.filter((other) => other !== along)]}
          money={money}
        />
      )}
    </Card>
  );
}

function StudyRuns({ study: { kind, runs, reliabilityPoints }, parameters, money }: Props): ReactNode {
  const volumeOf = (run: StudyRunFragment): number | undefined =>
    reliabilityPoints.find(({ design }) => design.id === run.design?.id)?.unservedVolumePerYear;
  return (
    <PagedTable
      label="Runs of the study"
      rows={runs.nodes}
      keyOf={({ id }) => id}
      columns={[
        { header: 'Run', cell: (run) => <Link to={paths.run(run)}>Run {runs.nodes.indexOf(run) + 1}</Link> },
        ...parameters.map(({ name, textOf, scale }) =>
          scale ? { header: name, measure: scale.measure, value: scale.valueOf } : { header: name, value: textOf },
        ),
        { header: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        { header: 'Redundancy met', cell: ({ design }) => (design ? <RedundancyBadge design={design} /> : '–') },
        kind === 'RELIABILITY' && { header: 'Unserved', measure: YEARLY_VOLUME, value: volumeOf },
        {
          header: 'Cost',
          measure: money,
          value: ({ design }) => design?.cost.total,
          cell: ({ design }) =>
            design ? <Link to={paths.design(design)}>{bare(design.cost.total, money)}</Link> : '–',
        },
      ]}
    />
  );
}

export function StudyPage(): ReactNode {
  const study = found(useLive(StudyDocument, { id: usePathId() }).study, 'study');
  const { currency, network, checkedFor } = study.scenarioVersion.problem;
  const runs = study.runs.nodes;
  const props = { study, money: moneyIn(currency), parameters: parametersOf(runs, measuresOf(network.units)) };
  const ended = runs.filter(({ status }) => !isUnfinished(status)).length;
  const cancel = (
    <ForEditors>
      <ActionButton variant="danger" icon={Square} act={() => mutate(StudyCancelDocument, { studyId: study.id })}>
        Cancel study
      </ActionButton>
    </ForEditors>
  );
  return (
    <ProjectFrame
      project={study.project}
      within={study.scenarioVersion}
      title={study.name}
      subtitle={byline(study)}
      actions={!study.isFinished && cancel}
      badges={
        <>
          {study.isFinished ? (
            <Badge>Finished</Badge>
          ) : (
            <Badge tone="info">
              {ended} of {runs.length} runs ended
            </Badge>
          )}
          <ScopeBadge scope={checkedFor} />
        </>
      }
    >
      <StudyPlot {...props} />
      <Card title="Runs">
        <StudyRuns {...props} />
      </Card>
    </ProjectFrame>
  );
}
