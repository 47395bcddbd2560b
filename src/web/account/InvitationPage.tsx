import { useState, type ReactNode } from 'react';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { InvitationAcceptDocument, InvitationDocument, ViewerDocument, type AccountInput } from '../generated/graphql';
import { ROLES } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { Button, LinkButton } from '../ui/Button';
import { Form } from '../ui/Form';
import { AccountFields, accountOf, Entry, useEnter, useLinkSecret } from './Entry';
import { SignInForm, signOut } from './entry-pages';
import { OpenIdButton } from './OpenId';

export function InvitationPage(): ReactNode {
  const token = useLinkSecret();
  const { invitation } = useLive(InvitationDocument, { token });
  const { viewer } = useLive(ViewerDocument, {});
  const [hasAccount, setHasAccount] = useState(false);
  const enter = useEnter();

  if (!invitation) {
    return (
      <Entry
        title="This invitation no longer works"
        lead="It was used, was withdrawn or has expired. Ask the team's owner for another."
      >
        <LinkButton to="/">Go to Pipewright</LinkButton>
      </Entry>
    );
  }

  async function accept(account?: AccountInput): Promise<void> {
    const { session } = await mutate(InvitationAcceptDocument, { token, account });
    await enter(session, '/');
  }

  return (
    <Entry
      title={`Join ${invitation.projectName ?? invitation.teamName}`}
      lead={`You are invited${invitation.projectName ? ` as a guest of ${invitation.teamName},` : ''} with the role of ${ROLES[invitation.role].toLowerCase()}.`}
    >
      {viewer ? (
        <>
          <Form submitLabel={invitation.projectName ? 'Join the project' : 'Join the team'} onSubmit={() => accept()}>
            <p>
              You are signed in as {viewer.user.email ?? viewer.user.name}.
              {invitation.email && ` The invitation is for ${invitation.email}.`}
            </p>
          </Form>
          <ActionButton variant="quiet" act={signOut}>
            Use another account
          </ActionButton>
        </>
      ) : (
        <>
          {hasAccount ? (
            <SignInForm />
          ) : (
            <Form submitLabel="Create account and join" onSubmit={(values) => accept(accountOf(values))}>
              <AccountFields email={invitation.email} />
            </Form>
          )}
          <OpenIdButton invitationToken={token} />
          <Button variant="quiet" onClick={() => setHasAccount(!hasAccount)}>
            {hasAccount ? 'I need an account' : 'I have an account'}
          </Button>
        </>
      )}
    </Entry>
  );
}
