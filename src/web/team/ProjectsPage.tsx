import { Activity, Plus, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { useList, useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  ProjectCreateDocument,
  ProjectsDocument,
  TeamCreateDocument,
  TeamsDocument,
  ViewerDocument,
  type TeamFragment,
} from '../generated/graphql';
import { DeletionNotice } from '../leave/deletion';
import { ImportProject } from '../leave/transfer';
import { GuestPlaces } from '../share/guests';
import { moment } from '../text/dates';
import { COUNT } from '../text/numbers';
import { ArchivedBadge, ShowArchived, useIncludeArchived } from '../ui/archived';
import { LinkButton } from '../ui/Button';
import { FormDialog } from '../ui/Dialog';
import { Field, TextArea } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Badge } from '../ui/Notice';
import { Card, Page } from '../ui/Page';
import { Empty } from '../ui/states';
import { ListTable, ShowMore } from '../ui/Table';
import { TeamUpdates } from './updates';

function NewProject({ team }: { team: TeamFragment }): ReactNode {
  const navigate = useNavigate();
  async function create(values: FormValues): Promise<void> {
    const input = { teamId: team.id, name: values.text('name'), description: values.text('description') };
    const { project } = await mutate(ProjectCreateDocument, input);
    if (project) await navigate(paths.project(project));
  }
  return (
    <FormDialog label="New project" variant="primary" icon={Plus} submitLabel="Create project" onSubmit={create}>
      <Field label="Name" name="name" required />
      <TextArea label="Description" name="description" />
    </FormDialog>
  );
}

function ProjectTable({ team, includeArchived }: { team: TeamFragment; includeArchived: boolean }): ReactNode {
  const list = useList(ProjectsDocument, { id: team.id, includeArchived }, (result) => result.team?.projects);
  return (
    <ListTable
      label={`Projects of ${team.name}`}
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No projects yet">A project holds the scenarios and designs of one scheme.</Empty>}
      columns={[
        {
          header: 'Project',
          layout: 'wrap',
          cell: (project) => (
            <>
              <Link className="strong" to={paths.project(project)}>
                {project.name}
              </Link>{' '}
              {project.purgeAt ? <Badge tone="warning">Deleted</Badge> : <ArchivedBadge of={project} />}
              <small className="clamped">{project.description}</small>
            </>
          ),
        },
        { header: 'Scenarios', measure: COUNT, value: ({ scenarios }) => scenarios.totalCount },
        { header: 'Designs', measure: COUNT, value: ({ designs }) => designs.totalCount },
        { header: 'Latest design', value: ({ designs }) => moment(designs.nodes.at(0)?.createdAt), layout: 'end' },
      ]}
    />
  );
}

export function ProjectsPage(): ReactNode {
  const teams = useList(TeamsDocument, {}, ({ viewer }) => viewer?.teams);
  const { viewer } = useLive(ViewerDocument, {});
  const mayCreateTeam = viewer?.mayCreateTeam;
  const includeArchived = useIncludeArchived();
  const actions = (
    <>
      <ShowArchived />
      {mayCreateTeam && (
        <FormDialog
          label="New team"
          submitLabel="Create team"
          onSubmit={(values) => mutate(TeamCreateDocument, { name: values.text('name') })}
        >
          <Field label="Name" name="name" required />
        </FormDialog>
      )}
    </>
  );
  return (
    <Page title="Projects" actions={actions}>
      {viewer && <DeletionNotice kind="account" of={viewer.user} mayUndo />}
      {teams.items.map((team) => (
        <Card
          key={team.id}
          title={team.name}
          actions={
            <>
              <LinkButton to={paths.feed(team)} icon={Activity}>
                Feed
              </LinkButton>
              <LinkButton to={paths.team(team)} icon={Users}>
                Members and prices
              </LinkButton>
              {team.viewerRole !== 'VIEWER' && !team.purgeAt && (
                <>
                  <ImportProject teamId={team.id} />
                  <NewProject team={team} />
                </>
              )}
            </>
          }
        >
          <TeamUpdates team={team} />
          <DeletionNotice kind="team" of={team} mayUndo={team.viewerRole === 'OWNER'} />
          <ProjectTable team={team} includeArchived={includeArchived} />
        </Card>
      ))}
      <ShowMore list={teams} />
      <GuestPlaces
        otherwise={
          teams.items.length === 0 && (
            <Empty title="You are in no team">
              {mayCreateTeam ? 'Create one, or ask' : 'Ask'} an owner for an invitation.
            </Empty>
          )
        }
      />
    </Page>
  );
}
