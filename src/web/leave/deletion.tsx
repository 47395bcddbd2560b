import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { OwnPasswordField, ownPassword } from '../account/own-password';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  LeavingTermsDocument,
  ProjectDeleteDocument,
  ProjectUndeleteDocument,
  TeamDeleteDocument,
  TeamUndeleteDocument,
  UserDeleteDocument,
  UserUndeleteDocument,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { ActionButton } from '../ui/ActionButton';
import { FormDialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Notice } from '../ui/Notice';

interface Deletable {
  id: string;
  name: string;
  purgeAt?: string | null;
}

const UNDO = {
  project: (projectId: string) => mutate(ProjectUndeleteDocument, { projectId }),
  team: (teamId: string) => mutate(TeamUndeleteDocument, { teamId }),
  account: (userId: string) => mutate(UserUndeleteDocument, { userId }),
};

type Kind = keyof typeof UNDO;

function Grace(): ReactNode {
  const days = useLive(LeavingTermsDocument, {}).server.deletionGraceDays;
  return (
    <p>
      You can undo this for {days} {days === 1 ? 'day' : 'days'}. After that it is gone for good.
    </p>
  );
}

interface DialogProps {
  kind: Kind;
  subject: Deletable;
  act: (values: FormValues) => unknown;
  children: ReactNode;
}

function DeleteDialog({ kind, subject: { name, purgeAt }, act, children }: DialogProps): ReactNode {
  if (purgeAt) return null;
  function confirmed(values: FormValues): unknown {
    if (values.text('name').trim() !== name) throw new Error(`Type "${name}" to confirm.`);
    return act(values);
  }
  return (
    <FormDialog label={`Delete ${kind}`} variant="danger" icon={Trash2} submitLabel="Delete" onSubmit={confirmed}>
      <Grace />
      {children}
      <Field
        label={`Name of the ${kind}`}
        name="name"
        required
        autoComplete="off"
        hint={`Type "${name}" to confirm.`}
      />
    </FormDialog>
  );
}

export function DeleteProject({ project }: { project: Deletable }): ReactNode {
  return (
    <DeleteDialog kind="project" subject={project} act={() => mutate(ProjectDeleteDocument, { projectId: project.id })}>
      <p>
        Its unfinished runs are cancelled, its share links stop working, and it is listed among the archived projects,
        where you can still export it. What other projects forked from it stays.
      </p>
    </DeleteDialog>
  );
}

export function DeleteTeam({ team }: { team: Deletable }): ReactNode {
  return (
    <DeleteDialog kind="team" subject={team} act={() => mutate(TeamDeleteDocument, { teamId: team.id })}>
      <p>
        All its projects and price lists go with it. Its unfinished runs are cancelled and its share links stop working,
        but you can still export its projects. Members keep their accounts, and what other teams forked stays.
      </p>
    </DeleteDialog>
  );
}

export function DeleteAccount({ user }: { user: Deletable }): ReactNode {
  const act = (values: FormValues): unknown => mutate(UserDeleteDocument, { password: ownPassword(values) });
  return (
    <DeleteDialog kind="account" subject={user} act={act}>
      <p>
        It works until then. Your versions, designs and comments stay with their teams, under the name “Deleted user”.
      </p>
      <OwnPasswordField hint="To show that it is you." />
    </DeleteDialog>
  );
}

export function DeletionNotice({ kind, of, mayUndo }: { kind: Kind; of: Deletable; mayUndo: boolean }): ReactNode {
  if (!of.purgeAt) return null;
  return (
    <Notice tone="warning" title={`This ${kind} will be deleted for good on ${moment(of.purgeAt)}`}>
      <div>
        {mayUndo ? (
          <ActionButton act={() => UNDO[kind](of.id)}>Keep the {kind}</ActionButton>
        ) : (
          'Until then an owner can undo that.'
        )}
      </div>
    </Notice>
  );
}
