import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { useList } from '../client/queries';
import { mutate } from '../client/request';
import {
  GuestInvitationsDocument,
  GuestPlacesDocument,
  GuestRemoveDocument,
  GuestsDocument,
  GuestUpdateDocument,
  type ProjectFrameFragment,
} from '../generated/graphql';
import { InvitationTable } from '../team/Invitations';
import { ChangeRole, PERSON_COLUMNS } from '../team/Members';
import { ROLES } from '../text/words';
import { ArchivedBadge } from '../ui/archived';
import { ACTIONS } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { Card } from '../ui/Page';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';

export function Guests({ project }: { project: ProjectFrameFragment }): ReactNode {
  const list = useList(GuestsDocument, { id: project.id }, (result) => result.project?.guests);
  const actionsFor = ({ id: guestId, role, user }: (typeof list.items)[number]): ReactNode =>
    project.viewerRole === 'OWNER' && (
      <div className="row end">
        <ChangeRole isGuest {...{ role, user }} save={(role) => mutate(GuestUpdateDocument, { guestId, role })} />
        <FormDialog
          label="Remove"
          variant="danger"
          submitLabel="Remove guest"
          onSubmit={() => mutate(GuestRemoveDocument, { guestId })}
        >
          <p>{user.name} loses access to this project at once. Their work stays.</p>
        </FormDialog>
      </div>
    );
  return (
    <ListTable
      label="Guests"
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No guests">A guest sees this project, and nothing else of the team.</Empty>}
      columns={[...PERSON_COLUMNS, { ...ACTIONS, cell: actionsFor }]}
    />
  );
}

export function GuestInvitations({ projectId }: { projectId: string }): ReactNode {
  return (
    <InvitationTable
      list={useList(GuestInvitationsDocument, { id: projectId }, ({ project }) => project?.invitations)}
    />
  );
}

/** The projects of other teams in which the user is a guest. */
export function GuestPlaces({ otherwise }: { otherwise: ReactNode }): ReactNode {
  const list = useList(GuestPlacesDocument, {}, ({ viewer }) => viewer?.guestPlaces);
  if (list.items.length === 0) return otherwise;
  return (
    <Card title="Shared with you">
      <ListTable
        label="Shared with you"
        list={list}
        keyOf={({ id }) => id}
        columns={[
          {
            header: 'Project',
            layout: 'wrap',
            cell: ({ project }) => (
              <>
                <Link className="strong" to={paths.project(project)}>
                  {project.name}
                </Link>{' '}
                <ArchivedBadge of={project} />
              </>
            ),
          },
          { header: 'Team', value: ({ project }) => project.team.name },
          { header: 'Your role', value: ({ role }) => ROLES[role] },
          {
            ...ACTIONS,
            cell: ({ id: guestId, project }) => (
              <FormDialog
                label="Leave"
                variant="danger"
                submitLabel="Leave the project"
                onSubmit={() => mutate(GuestRemoveDocument, { guestId })}
              >
                <p>You lose access to {project.name} at once. Your work stays.</p>
              </FormDialog>
            ),
          },
        ]}
      />
    </Card>
  );
}
