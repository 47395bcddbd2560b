import type { ReactNode } from 'react';
import { OwnPasswordField, ownPassword } from '../account/own-password';
import { useList, type List } from '../client/queries';
import { mutate } from '../client/request';
import {
  InvitationCreateDocument,
  InvitationRevokeDocument,
  InvitationsDocument,
  type InvitationListFragment,
  type Role,
  type TeamFragment,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { ROLES } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { ACTIONS } from '../ui/columns';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { SecretDialog } from '../ui/SecretDialog';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { RoleField } from './Members';

export function Invite({ to }: { to: { teamId: string } | { projectId: string } }): ReactNode {
  const isGuest = 'projectId' in to;
  async function invite(values: FormValues): Promise<string> {
    const input = { ...to, role: values.choice<Role>('role'), email: values.optional('email') };
    return location.origin + (await mutate(InvitationCreateDocument, { ...input, password: ownPassword(values) })).path;
  }
  return (
    <SecretDialog
      label={isGuest ? 'Invite a guest' : 'Invite someone'}
      submitLabel="Create link"
      secretLabel="Invitation link"
      create={invite}
    >
      <Field
        label="Email"
        name="email"
        type="email"
        hint="Left empty, whoever has the link may join. You send the link yourself."
      />
      <RoleField role={isGuest ? 'VIEWER' : 'EDITOR'} isGuest={isGuest} />
      <OwnPasswordField />
    </SecretDialog>
  );
}

export function Invitations({ team }: { team: TeamFragment }): ReactNode {
  return <InvitationTable list={useList(InvitationsDocument, { id: team.id }, (result) => result.team?.invitations)} />;
}

export function InvitationTable({ list }: { list: List<InvitationListFragment['nodes'][number]> }): ReactNode {
  return (
    <ListTable
      label="Invitations"
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No open invitations">An invitation is a link that works once, for a week.</Empty>}
      columns={[
        { header: 'For', value: ({ email }) => email ?? 'Whoever has the link' },
        { header: 'Role', value: ({ role }) => ROLES[role] },
        { header: 'From', value: ({ author }) => author.name },
        { header: 'Expires', value: ({ expiresAt }) => moment(expiresAt) },
        {
          ...ACTIONS,
          cell: ({ id }) => (
            <ActionButton variant="danger" act={() => mutate(InvitationRevokeDocument, { invitationId: id })}>
              Withdraw
            </ActionButton>
          ),
        },
      ]}
    />
  );
}
