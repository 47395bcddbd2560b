import type { ReactNode } from 'react';
import { found } from '../client/errors';
import { useList, useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  PasswordResetStartDocument,
  ServerPolicyDocument,
  ServerUpdateDocument,
  UserAdministratorSetDocument,
  UserReinstateDocument,
  UsersDocument,
  UserSuspendDocument,
  ViewerDocument,
  type TeamCreators,
  type UsersQuery,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { ROLES } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { ACTIONS } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { Radios } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Badge } from '../ui/Notice';
import { Card, Page } from '../ui/Page';
import { SecretDialog } from '../ui/SecretDialog';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { OwnPasswordField, ownPassword } from './own-password';
import { ServerStorage } from './Storage';

const TEAM_CREATORS = {
  ADMINISTRATORS: { label: 'Administrators', hint: 'Nobody else may make a team.' },
  MEMBERS: { label: 'Members', hint: 'Administrators, and whoever belongs to a team already.' },
  EVERYONE: { label: 'Everyone', hint: 'Even someone who has been removed from every team.' },
};

function TeamPolicy(): ReactNode {
  const { teamCreators } = useLive(ServerPolicyDocument, {}).server;
  const { label, hint } = TEAM_CREATORS[teamCreators];
  const change = (
    <FormDialog
      label="Change"
      title="Who may make teams"
      submitLabel="Save"
      onSubmit={(values) => mutate(ServerUpdateDocument, { teamCreators: values.choice<TeamCreators>('creators') })}
    >
      <Radios legend="Allowed" name="creators" choices={TEAM_CREATORS} defaultValue={teamCreators} />
    </FormDialog>
  );
  return (
    <Card title="Who may make teams" actions={change}>
      <p className="padded">
        <strong>{label}.</strong> {hint}
      </p>
    </Card>
  );
}

type Account = UsersQuery['users']['nodes'][number];

function placesOf({ teamRoles, guestRoles }: Account): string {
  const teams = (teamRoles ?? []).map(({ teamName, role }) => `${teamName} (${ROLES[role]})`);
  const projects = (guestRoles ?? []).map(
    ({ teamName, projectName, role }) => `${teamName} / ${projectName} (Guest ${ROLES[role].toLowerCase()})`,
  );
  return [...teams, ...projects].join(', ') || 'No team';
}

function AccountActions({ user }: { user: Account }): ReactNode {
  const { id: userId, name, isAdministrator, suspendedAt } = user;
  if (suspendedAt) return <ActionButton act={() => mutate(UserReinstateDocument, { userId })}>Reinstate</ActionButton>;
  const resetLink = async (values: FormValues): Promise<string> =>
    location.origin + (await mutate(PasswordResetStartDocument, { userId, password: ownPassword(values) })).path;
  const appoint = (values: FormValues): Promise<unknown> =>
    mutate(UserAdministratorSetDocument, { userId, isAdministrator: !isAdministrator, password: ownPassword(values) });
  return (
    <div className="row end">
      <SecretDialog label="Reset password" submitLabel="Create link" secretLabel="Reset link" create={resetLink}>
        <p>Whoever has the link can set the password of {name}. It works once, for a day.</p>
        <OwnPasswordField />
      </SecretDialog>
      {isAdministrator ? (
        <FormDialog label="Dismiss" submitLabel="Dismiss administrator" onSubmit={appoint}>
          <p>{name} stops being an administrator, and keeps the account and its teams.</p>
        </FormDialog>
      ) : (
        <FormDialog label="Appoint" submitLabel="Appoint administrator" onSubmit={appoint}>
          <p>{name} will be able to suspend any account, reset any password and dismiss you.</p>
          <OwnPasswordField />
        </FormDialog>
      )}
      <FormDialog
        label="Suspend"
        variant="danger"
        submitLabel="Suspend account"
        onSubmit={() => mutate(UserSuspendDocument, { userId })}
      >
        <p>
          The sessions, API tokens and unused links of {name} end at once. Their work and their places in teams stay.
        </p>
      </FormDialog>
    </div>
  );
}

function Accounts(): ReactNode {
  const list = useList(UsersDocument, {}, ({ users }) => users);
  return (
    <ListTable
      label="Accounts"
      list={list}
      keyOf={({ id }) => id}
      columns={[
        {
          header: 'Name',
          layout: 'wrap',
          cell: ({ name, isAdministrator, suspendedAt }) => (
            <>
              {name} {isAdministrator && <Badge>Administrator</Badge>} {suspendedAt && <Badge>Suspended</Badge>}
            </>
          ),
        },
        { header: 'Email', value: ({ email }) => email },
        {
          header: 'Teams',
          layout: 'wrap',
          value: placesOf,
        },
        { header: 'Created', value: ({ createdAt }) => moment(createdAt) },
        { ...ACTIONS, cell: (user) => <AccountActions user={user} /> },
      ]}
    />
  );
}

export function AdministrationPage(): ReactNode {
  const { user } = found(useLive(ViewerDocument, {}).viewer, 'account');
  return (
    <Page title="Administration">
      {user.isAdministrator ? (
        <>
          <Card title="Accounts on this server">
            <Accounts />
          </Card>
          <TeamPolicy />
          <ServerStorage />
        </>
      ) : (
        <Empty title="This page is for administrators" />
      )}
    </Page>
  );
}
