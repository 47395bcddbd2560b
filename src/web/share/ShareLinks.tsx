import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { OwnPasswordField, ownPassword } from '../account/own-password';
import { paths } from '../app/paths';
import { useList } from '../client/queries';
import { mutate } from '../client/request';
import {
  ShareLinkCreateDocument,
  ShareLinkRevokeDocument,
  ShareLinksDocument,
  type ProjectFrameFragment,
} from '../generated/graphql';
import { byline } from '../project/names';
import { moment, startOfDay } from '../text/dates';
import { ACTIONS } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Badge } from '../ui/Notice';
import { SecretDialog } from '../ui/SecretDialog';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';

interface Props {
  project: ProjectFrameFragment;
}

const mayShare = ({ team }: Props['project']): boolean => team.viewerRole !== 'VIEWER';

const hasPassed = (instant: string): boolean => new Date(instant) <= new Date();

export function Share({ project, ...shown }: Props & { designId: string; baseDesignId?: string }): ReactNode {
  async function create(values: FormValues): Promise<string> {
    const input = { ...shown, name: values.text('name'), expiresAt: startOfDay(values.optional('lastDay'), 1) };
    return location.origin + (await mutate(ShareLinkCreateDocument, { ...input, password: ownPassword(values) })).path;
  }
  if (!mayShare(project)) return null;
  return (
    <SecretDialog label="Share" submitLabel="Create link" secretLabel="Share link" create={create}>
      <p>
        Whoever has the link sees {shown.baseDesignId ? 'this comparison and both designs' : 'this design'}, with the
        network, prices and downloads. They see no comments, no people and nothing else of the project.
      </p>
      <Field label="Whom it is for" name="name" required hint="Only your team sees this." />
      <Field label="Last day" name="lastDay" type="date" hint="Left empty, it lasts 30 days." />
      <OwnPasswordField hint="Without it, the link ends when you sign out or your session expires." />
    </SecretDialog>
  );
}

export function ShareLinks({ project }: Props): ReactNode {
  const list = useList(ShareLinksDocument, { id: project.id }, (result) => result.project?.shareLinks);

  function stateOf({ id, name, revokedAt, expiresAt }: (typeof list.items)[number]): ReactNode {
    if (revokedAt || hasPassed(expiresAt)) return <Badge>{revokedAt ? 'Revoked' : 'Expired'}</Badge>;
    if (!mayShare(project)) return null;
    const revoke = (): unknown => mutate(ShareLinkRevokeDocument, { shareLinkId: id });
    return (
      <FormDialog label="Revoke" variant="danger" title={`Revoke ${name}`} submitLabel="Revoke link" onSubmit={revoke}>
        <p>It stops working at once. What was downloaded with it cannot be taken back.</p>
      </FormDialog>
    );
  }

  return (
    <ListTable
      label="Share links"
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No share links">A link is made with Share, on a design or a comparison.</Empty>}
      columns={[
        { header: 'For', layout: 'wrap', value: ({ name }) => name },
        {
          header: 'Shows',
          layout: 'wrap',
          cell: ({ design, baseDesign }) => (
            <Link to={baseDesign ? paths.comparison(baseDesign.id, design.id) : paths.design(design)}>
              {baseDesign && 'Comparison: '}
              {design.title}
            </Link>
          ),
        },
        { header: 'Made by', value: byline },
        { header: 'Last used', value: ({ lastUsedAt }) => moment(lastUsedAt, 'Never') },
        { header: 'Expires', value: ({ expiresAt }) => moment(expiresAt) },
        { ...ACTIONS, cell: stateOf },
      ]}
    />
  );
}
