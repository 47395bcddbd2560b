import type { ReactNode } from 'react';
import { useLive } from '../client/queries';
import { WaysInDocument } from '../generated/graphql';
import { moment } from '../text/dates';
import { ActionButton } from '../ui/ActionButton';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { leaveForProvider } from './openid-visit';

/** The server says when it is needed: an administrator who came in by a token may have none. */
export function OwnPasswordField({
  hint = 'This gives access that outlasts your session.',
}: {
  hint?: string;
}): ReactNode {
  const { server, viewer } = useLive(WaysInDocument, {});
  const provider = viewer?.openIdIdentity && server.openIdProviderName;
  if (viewer?.confirmedUntil) return <small>You are confirmed until {moment(viewer.confirmedUntil)}.</small>;
  if (!provider || viewer.hasPassword) {
    return (
      <Field label="Your password" name="ownPassword" type="password" autoComplete="current-password" hint={hint} />
    );
  }
  return (
    <>
      <ActionButton act={() => leaveForProvider({ purpose: 'CONFIRM' })}>Confirm with {provider} first</ActionButton>
      <small>{hint} You come back to this page, and fill in the form then.</small>
    </>
  );
}

export const ownPassword = (values: FormValues): string | undefined => values.text('ownPassword') || undefined;
