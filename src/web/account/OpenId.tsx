import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { OpenIdUnlinkDocument, WaysInDocument } from '../generated/graphql';
import { moment } from '../text/dates';
import { ActionButton } from '../ui/ActionButton';
import { LinkButton } from '../ui/Button';
import { FormDialog } from '../ui/Dialog';
import { ErrorNotice } from '../ui/Notice';
import { Card } from '../ui/Page';
import { Entry, useEnter } from './Entry';
import { leaveForProvider, returnFromProvider, type Return } from './openid-visit';
import { OwnPasswordField, ownPassword } from './own-password';

/** Nothing, on a server without a provider. */
export function OpenIdButton({ invitationToken }: { invitationToken?: string }): ReactNode {
  const name = useLive(WaysInDocument, {}).server.openIdProviderName;
  if (!name) return null;
  return (
    <ActionButton act={() => leaveForProvider({ purpose: 'SIGN_IN' }, invitationToken)}>
      {invitationToken ? 'Join' : 'Sign in'} with {name}
    </ActionButton>
  );
}

/** Where the provider sends the browser back. */
export function OpenIdPage(): ReactNode {
  const [failed, setFailed] = useState<Return>();
  const enter = useEnter();
  const arrive = useEffectEvent((result: Return) =>
    result.error ? setFailed(result) : enter(result.session, result.to),
  );
  useEffect(() => void returnFromProvider().then((result) => arrive(result)), []);
  return (
    <Entry title={failed ? 'That sign-in did not work' : 'Signing in…'}>
      {failed?.error && <ErrorNotice error={failed.error} />}
      {failed && <LinkButton to={failed.to}>Go back</LinkButton>}
    </Entry>
  );
}

export function OpenIdLink(): ReactNode {
  const { server, viewer } = useLive(WaysInDocument, {});
  const [name, identity] = [server.openIdProviderName, viewer?.openIdIdentity];
  if (!name) return null;
  const link = (
    <FormDialog
      label={identity ? 'Link again' : 'Link'}
      title={`Link to ${name}`}
      submitLabel={`Go to ${name}`}
      onSubmit={(values) => leaveForProvider({ purpose: 'LINK', password: ownPassword(values) })}
    >
      <p>Whoever you sign in as at {name} can enter this account from then on.</p>
      <OwnPasswordField />
    </FormDialog>
  );
  const unlink = identity && viewer?.hasPassword && (
    <FormDialog
      label="Unlink"
      variant="danger"
      submitLabel="Unlink account"
      onSubmit={(values) => mutate(OpenIdUnlinkDocument, { password: ownPassword(values) })}
    >
      <p>You will sign in with your password only. Your other sessions end.</p>
      <OwnPasswordField hint="" />
    </FormDialog>
  );
  return (
    <Card
      title={`Signing in with ${name}`}
      actions={
        <>
          {link}
          {unlink}
        </>
      }
    >
      <p className="padded">
        {identity
          ? `Linked to ${identity.email ?? identity.subject} since ${moment(identity.createdAt)}.`
          : 'Not linked.'}
      </p>
    </Card>
  );
}
