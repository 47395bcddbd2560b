import type { ReactNode } from 'react';
import { useList } from '../client/queries';
import { mutate } from '../client/request';
import { ApiTokenCreateDocument, ApiTokenRevokeDocument, ApiTokensDocument } from '../generated/graphql';
import { moment, startOfDay } from '../text/dates';
import { ACTIONS } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { Check, Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Badge } from '../ui/Notice';
import { Card } from '../ui/Page';
import { SecretDialog } from '../ui/SecretDialog';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { OwnPasswordField, ownPassword } from './own-password';

async function createToken(values: FormValues): Promise<string | null | undefined> {
  const input = { name: values.text('name'), expiresAt: startOfDay(values.optional('lastDay'), 1) };
  return (
    await mutate(ApiTokenCreateDocument, {
      ...input,
      isReadOnly: values.isChecked('isReadOnly'),
      mayAdmit: values.isChecked('mayAdmit'),
      password: ownPassword(values),
    })
  ).token;
}

function TokenTable(): ReactNode {
  const list = useList(ApiTokensDocument, {}, ({ viewer }) => viewer?.apiTokens);
  return (
    <ListTable
      label="API tokens"
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No API tokens">A token lets a script act as you.</Empty>}
      columns={[
        { header: 'Name', value: ({ name }) => name },
        {
          header: 'May',
          value: ({ isReadOnly, mayAdmit }) =>
            isReadOnly ? 'Read' : mayAdmit ? 'Read, change and invite' : 'Read and change',
        },
        { header: 'Created', value: ({ createdAt }) => moment(createdAt) },
        { header: 'Last used', value: ({ lastUsedAt }) => moment(lastUsedAt, 'Never') },
        { header: 'Expires', value: ({ expiresAt }) => moment(expiresAt, 'Never') },
        {
          ...ACTIONS,
          cell: ({ id, name, revokedAt }) =>
            revokedAt ? (
              <Badge>Revoked</Badge>
            ) : (
              <FormDialog
                label="Revoke"
                variant="danger"
                title={`Revoke ${name}`}
                submitLabel="Revoke token"
                onSubmit={() => mutate(ApiTokenRevokeDocument, { apiTokenId: id })}
              >
                <p>Every program that uses it loses access at once, as do the tokens that it made.</p>
              </FormDialog>
            ),
        },
      ]}
    />
  );
}

export function ApiTokens(): ReactNode {
  const create = (
    <SecretDialog label="New token" submitLabel="Create token" secretLabel="Token" create={createToken}>
      <Field label="What it is for" name="name" required />
      <Field label="Last day" name="lastDay" type="date" hint="Left empty, it lasts 90 days." />
      <Check label="Read-only" name="isReadOnly" hint="It reads and downloads what you can, and changes nothing." />
      <Check
        label="May invite people"
        name="mayAdmit"
        hint="It makes invitations and reset links where you can, and whoever enters by one stays."
      />
      <OwnPasswordField hint="Without it, the token ends when you sign out or your session expires." />
    </SecretDialog>
  );
  return (
    <Card title="API tokens" actions={create}>
      <TokenTable />
    </Card>
  );
}
