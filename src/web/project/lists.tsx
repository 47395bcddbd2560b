import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { useList, type List } from '../client/queries';
import { RunsDocument, StudiesDocument, type RunRowFragment } from '../generated/graphql';
import { moment } from '../text/dates';
import { COUNT, moneyIn, quantity, SECONDS } from '../text/numbers';
import { METHODS, redundancyName } from '../text/words';
import { useIncludeArchived } from '../ui/archived';
import { Badge } from '../ui/Notice';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { ScopeBadge, StatusBadge, VariantBadge, VersionLink } from './badges';

function DesignCostLink({ run: { design, scenarioVersion } }: { run: RunRowFragment }): ReactNode {
  if (!design) return '–';
  return (
    <>
      <VariantBadge design={design} /> <ScopeBadge scope={design.checkedFor} />{' '}
      <Link to={paths.design(design)}>{quantity(design.cost.total, moneyIn(scenarioVersion.problem.currency))}</Link>
    </>
  );
}

export function RunTable({ label, list }: { label: string; list: List<RunRowFragment> }): ReactNode {
  return (
    <ListTable
      label={label}
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No runs yet">Your own and your teammates' runs appear here as they start.</Empty>}
      columns={[
        {
          header: 'Run',
          cell: (run) => (
            <>
              <Link to={paths.run(run)}>{moment(run.createdAt)}</Link>
              <small>{run.author.name}</small>
            </>
          ),
        },
        { header: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        {
          header: 'Scenario',
          layout: 'wrap',
          cell: ({ scenarioVersion }) => <VersionLink version={scenarioVersion} />,
        },
        {
          header: 'Options',
          value: ({ options }) =>
            `${METHODS[options.method]}, ${redundancyName(options.redundancy, options.failureDemand).toLowerCase()}`,
        },
        { header: 'Time', measure: SECONDS, value: ({ elapsedSeconds }) => elapsedSeconds },
        { header: 'Design', layout: 'end', cell: (run) => <DesignCostLink run={run} /> },
      ]}
    />
  );
}

/** The runs of a project or a scenario. */
export function RunList({ ownerId }: { ownerId: string }): ReactNode {
  const variables = { ownerId, includeArchived: useIncludeArchived() };
  const list = useList(RunsDocument, variables, ({ owner }) => (owner && 'runs' in owner ? owner.runs : null));
  return <RunTable label="Runs" list={list} />;
}

export function StudyList({ projectId }: { projectId: string }): ReactNode {
  const all = useList(StudiesDocument, { id: projectId }, ({ project }) => project?.studies);
  const includeArchived = useIncludeArchived();
  const items = all.items.filter(({ scenarioVersion }) => includeArchived || !scenarioVersion.scenario.archivedAt);
  const list = { ...all, items, totalCount: all.totalCount && all.totalCount - all.items.length + items.length };
  return (
    <ListTable
      label="Studies"
      list={list}
      keyOf={({ id }) => id}
      empty={
        <Empty title="No studies yet">
          A study plots cost against reliability, demand or pressure. It starts from a scenario.
        </Empty>
      }
      columns={[
        { header: 'Study', layout: 'wrap', cell: (study) => <Link to={paths.study(study)}>{study.name}</Link> },
        {
          header: 'Status',
          cell: ({ isFinished }) => (isFinished ? <Badge>Finished</Badge> : <Badge tone="info">Running</Badge>),
        },
        {
          header: 'Scenario',
          layout: 'wrap',
          cell: ({ scenarioVersion }) => <VersionLink version={scenarioVersion} />,
        },
        { header: 'By', value: ({ author }) => author.name },
        { header: 'Started', value: ({ createdAt }) => moment(createdAt) },
        { header: 'Runs', measure: COUNT, value: ({ runs }) => runs.totalCount },
      ]}
    />
  );
}
