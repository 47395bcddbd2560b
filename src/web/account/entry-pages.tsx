import type { ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { paths } from '../app/paths';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { setToken } from '../client/token';
import {
  AdministratorSetUpDocument,
  FirstProjectDocument,
  PasswordResetFinishDocument,
  SessionEndDocument,
  SessionStartDocument,
} from '../generated/graphql';
import { Field } from '../ui/fields';
import { Form } from '../ui/Form';
import type { FormValues } from '../ui/form-values';
import { AccountFields, accountOf, Entry, NewPasswordField, useEnter, useLinkSecret } from './Entry';
import { OpenIdButton } from './OpenId';

async function signIn(values: FormValues): Promise<void> {
  const { session } = await mutate(SessionStartDocument, {
    email: values.text('email'),
    password: values.text('password'),
  });
  setToken(session?.token ?? null);
}

export async function signOut(): Promise<void> {
  await mutate(SessionEndDocument, {});
  setToken(null);
}

export function SignInForm(): ReactNode {
  return (
    <Form submitLabel="Sign in" onSubmit={signIn}>
      <Field label="Email" name="email" type="email" autoComplete="username" required autoFocus />
      <Field label="Password" name="password" type="password" autoComplete="current-password" required />
    </Form>
  );
}

export function SignInPage(): ReactNode {
  return (
    <Entry title="Sign in">
      <SignInForm />
      <OpenIdButton />
      <small>
        On a new server, open the set-up address that it printed. If you have lost your password, ask an administrator
        for a reset link.
      </small>
    </Entry>
  );
}

export function SetUpPage(): ReactNode {
  const token = useLinkSecret();
  const { viewer } = useLive(FirstProjectDocument, {});
  if (viewer) {
    const demo = viewer.teams.nodes.at(0)?.projects.nodes.at(0);
    return <Navigate to={demo ? paths.project(demo) : '/'} replace />;
  }
  async function setUp(values: FormValues): Promise<void> {
    const { session } = await mutate(AdministratorSetUpDocument, { token, ...accountOf(values) });
    setToken(session?.token ?? null);
  }
  return (
    <Entry title="Set up the administrator" lead="This is the first account on this server. It can invite the others.">
      <Form submitLabel="Create account" onSubmit={setUp}>
        <AccountFields />
      </Form>
      <small>
        Already set up? <Link to="/">Sign in</Link>.
      </small>
    </Entry>
  );
}

export function PasswordResetPage(): ReactNode {
  const token = useLinkSecret();
  const enter = useEnter();
  async function reset(values: FormValues): Promise<void> {
    const { session } = await mutate(PasswordResetFinishDocument, { token, newPassword: values.text('password') });
    await enter(session, '/');
  }
  return (
    <Entry title="Choose a new password" lead="This signs your account out everywhere else.">
      <Form submitLabel="Set password" onSubmit={reset}>
        <NewPasswordField autoFocus />
      </Form>
    </Entry>
  );
}
