import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useList, useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  MembersDocument,
  MembershipRemoveDocument,
  MembershipUpdateDocument,
  ViewerDocument,
  type Role,
  type TeamFragment,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { ROLES } from '../text/words';
import { ACTIONS, type Column } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { Radios } from '../ui/fields';
import { ListTable } from '../ui/Table';

const GUEST_CHOICES = {
  VIEWER: { label: ROLES.VIEWER, hint: 'Reads, downloads and comments.' },
  EDITOR: { label: ROLES.EDITOR, hint: 'Also changes scenarios and starts runs.' },
};
const ROLE_CHOICES = {
  ...GUEST_CHOICES,
  OWNER: { label: ROLES.OWNER, hint: 'Also manages members, guests and invitations.' },
};

interface Person {
  role: Role;
  createdAt: string;
  user: { name: string; email?: string | null };
}

export const PERSON_COLUMNS: Column<Person>[] = [
  { header: 'Name', value: ({ user }) => user.name },
  { header: 'Email', value: ({ user }) => user.email },
  { header: 'Role', value: ({ role }) => ROLES[role] },
  { header: 'Joined', value: ({ createdAt }) => moment(createdAt) },
];

interface RoleProps {
  role: Role;
  isGuest?: boolean;
}

export function RoleField({ role, isGuest }: RoleProps): ReactNode {
  return (
    <Radios<string> legend="Role" name="role" choices={isGuest ? GUEST_CHOICES : ROLE_CHOICES} defaultValue={role} />
  );
}

export function ChangeRole({
  user,
  save,
  ...field
}: RoleProps & Pick<Person, 'user'> & { save: (role: Role) => unknown }): ReactNode {
  return (
    <FormDialog
      label="Change role"
      title={`Role of ${user.name}`}
      submitLabel="Save"
      onSubmit={(values) => save(values.choice<Role>('role'))}
    >
      <RoleField {...field} />
    </FormDialog>
  );
}

export function Members({ team }: { team: TeamFragment }): ReactNode {
  const list = useList(MembersDocument, { id: team.id }, (result) => result.team?.memberships);
  const { viewer } = useLive(ViewerDocument, {});
  const navigate = useNavigate();
  const isOwner = team.viewerRole === 'OWNER';

  function actionsFor({ id: membershipId, role, user }: (typeof list.items)[number]): ReactNode {
    const isSelf = user.id === viewer?.user.id;
    async function remove(): Promise<void> {
      await mutate(MembershipRemoveDocument, { membershipId });
      if (isSelf) await navigate('/', { flushSync: true });
    }
    return (
      <div className="row end">
        {isOwner && (
          <ChangeRole {...{ role, user }} save={(role) => mutate(MembershipUpdateDocument, { membershipId, role })} />
        )}
        {(isOwner || isSelf) && (
          <FormDialog
            label={isSelf ? 'Leave' : 'Remove'}
            variant="danger"
            submitLabel={isSelf ? 'Leave the team' : 'Remove member'}
            onSubmit={remove}
          >
            <p>
              {user.name} loses access to the projects of {team.name} at once. Their work stays, and their share links
              end.
            </p>
          </FormDialog>
        )}
      </div>
    );
  }

  return (
    <ListTable
      label="Members"
      list={list}
      keyOf={({ id }) => id}
      columns={[...PERSON_COLUMNS, { ...ACTIONS, cell: actionsFor }]}
    />
  );
}
