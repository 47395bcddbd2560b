import type { ReactNode } from 'react';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  PasswordChangeDocument,
  UserEmailChangeDocument,
  UserUpdateDocument,
  ViewerDocument,
  WaysInDocument,
} from '../generated/graphql';
import { DeleteAccount, DeletionNotice } from '../leave/deletion';
import { FormDialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import { Badge } from '../ui/Notice';
import { Page } from '../ui/Page';
import { PressureUnitChoice } from '../ui/PressureUnitChoice';
import { ApiTokens } from './ApiTokens';
import { NewPasswordField } from './Entry';
import { OpenIdLink } from './OpenId';
import { OwnPasswordField, ownPassword } from './own-password';

export function AccountPage(): ReactNode {
  const { user } = found(useLive(ViewerDocument, {}).viewer, 'account');
  const { hasPassword } = found(useLive(WaysInDocument, {}).viewer, 'account');
  const actions = (
    <>
      <PressureUnitChoice />
      <FormDialog
        label="Change name"
        submitLabel="Save"
        onSubmit={(values) => mutate(UserUpdateDocument, { name: values.text('name') })}
      >
        <Field label="Name" name="name" required defaultValue={user.name} />
      </FormDialog>
      <FormDialog
        label="Change email"
        submitLabel="Save"
        onSubmit={(values) =>
          mutate(UserEmailChangeDocument, { email: values.text('email'), password: ownPassword(values) })
        }
      >
        <Field
          label="Email"
          name="email"
          type="email"
          required
          defaultValue={user.email ?? ''}
          hint="No mail is sent, so check the spelling."
        />
        <OwnPasswordField hint="The address is part of how you sign in." />
      </FormDialog>
      {hasPassword && (
        <FormDialog
          label="Change password"
          submitLabel="Save"
          onSubmit={(values) =>
            mutate(PasswordChangeDocument, {
              currentPassword: values.text('current'),
              newPassword: values.text('password'),
            })
          }
        >
          <Field label="Current password" name="current" type="password" autoComplete="current-password" required />
          <NewPasswordField />
          <small>Your other sessions end. API tokens that you made with your password keep working.</small>
        </FormDialog>
      )}
      <DeleteAccount user={user} />
    </>
  );
  return (
    <Page
      title={user.name}
      subtitle={user.email}
      badges={user.isAdministrator && <Badge>Administrator</Badge>}
      actions={actions}
    >
      <DeletionNotice kind="account" of={user} mayUndo />
      <ApiTokens />
      <OpenIdLink />
    </Page>
  );
}
