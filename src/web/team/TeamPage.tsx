import type { ReactNode } from 'react';
import { TeamStorage } from '../account/Storage';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { TeamDocument, TeamUpdateDocument } from '../generated/graphql';
import { DeleteTeam, DeletionNotice } from '../leave/deletion';
import { ROLES } from '../text/words';
import { ShowArchived } from '../ui/archived';
import { FormDialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import { Card, Page } from '../ui/Page';
import { Invitations, Invite } from './Invitations';
import { Members } from './Members';
import { NewPriceList, PriceLists } from './PriceLists';
import { TeamUpdates } from './updates';

export function TeamPage(): ReactNode {
  const team = found(useLive(TeamDocument, { id: usePathId() }).team, 'team');
  const isOwner = team.viewerRole === 'OWNER';
  const rename = (
    <FormDialog
      label="Rename"
      submitLabel="Save"
      onSubmit={(values) => mutate(TeamUpdateDocument, { teamId: team.id, name: values.text('name') })}
    >
      <Field label="Name" name="name" required defaultValue={team.name} />
    </FormDialog>
  );
  return (
    <Page
      title={team.name}
      crumbs={[{ label: 'Projects', to: '/' }]}
      subtitle={`Your role: ${ROLES[team.viewerRole].toLowerCase()}`}
      actions={
        isOwner && (
          <>
            {rename}
            <DeleteTeam team={team} />
          </>
        )
      }
    >
      <TeamUpdates team={team} />
      <DeletionNotice kind="team" of={team} mayUndo={isOwner} />
      <Card title="Members">
        <Members team={team} />
      </Card>
      {isOwner && (
        <Card title="Open invitations" actions={<Invite to={{ teamId: team.id }} />}>
          <Invitations team={team} />
        </Card>
      )}
      <Card
        title="Price lists"
        actions={
          <>
            <ShowArchived />
            {team.viewerRole !== 'VIEWER' && !team.purgeAt && <NewPriceList team={team} />}
          </>
        }
      >
        <PriceLists team={team} />
      </Card>
      <TeamStorage teamId={team.id} />
    </Page>
  );
}
