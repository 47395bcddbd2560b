import type { ReactNode } from 'react';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';

/** The server says when it is needed: an administrator who came in by a token may have none. */
export function OwnPasswordField({
  hint = 'This gives access that outlasts your session.',
}: {
  hint?: string;
}): ReactNode {
  return <Field label="Your password" name="ownPassword" type="password" autoComplete="current-password" hint={hint} />;
}

export const ownPassword = (values: FormValues): string | undefined => values.text('ownPassword') || undefined;
