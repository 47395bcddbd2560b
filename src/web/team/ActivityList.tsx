import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { useList } from '../client/queries';
import { ActivityDocument, type ActivityPageFragment } from '../generated/graphql';
import { moment } from '../text/dates';
import { ListTable } from '../ui/Table';

type Entry = ActivityPageFragment['nodes'][number];

const PAGES: Record<string, ((subject: { id: string }) => string) | undefined> = {
  Scenario: paths.scenario,
  Run: paths.run,
  Design: paths.design,
  Study: paths.study,
};

function pathTo(subject: NonNullable<Entry['subject']>): string | undefined {
  if (subject.__typename === 'Comment') return paths.comments(subject.design);
  return subject.__typename === 'ScenarioVersion' ? paths.version(subject) : PAGES[subject.__typename]?.(subject);
}

function What({ entry: { summary, subject } }: { entry: Entry }): ReactNode {
  const path = subject && pathTo(subject);
  return (
    <>
      {path ? <Link to={path}>{summary}</Link> : summary}
      {subject?.__typename === 'Comment' && <small className="clamped">{subject.body}</small>}
    </>
  );
}

/** The log of a team or of a project. */
export function ActivityList({
  ownerId,
  showsProjects = false,
}: {
  ownerId: string;
  showsProjects?: boolean;
}): ReactNode {
  const list = useList(ActivityDocument, { id: ownerId }, ({ owner }) =>
    owner && 'activity' in owner ? owner.activity : null,
  );
  return (
    <ListTable
      label="Activity"
      list={list}
      columns={[
        { header: 'When', value: ({ createdAt }) => moment(createdAt) },
        { header: 'Who', value: ({ actor }) => actor.name },
        { header: 'What', layout: 'wrap', cell: (entry) => <What entry={entry} /> },
        showsProjects && {
          header: 'Project',
          layout: 'wrap',
          cell: ({ project }) => project && <Link to={paths.project(project)}>{project.name}</Link>,
        },
      ]}
    />
  );
}
