import type { ReactNode } from 'react';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { TeamDocument } from '../generated/graphql';
import { Card, Page } from '../ui/Page';
import { ActivityList } from './ActivityList';
import { TeamUpdates } from './updates';

export function FeedPage(): ReactNode {
  const team = found(useLive(TeamDocument, { id: usePathId() }).team, 'team');
  return (
    <Page title="Feed" crumbs={[{ label: team.name, to: '/' }]}>
      <TeamUpdates team={team} />
      <Card title="Who did what, newest first">
        <ActivityList ownerId={team.id} showsProjects />
      </Card>
    </Page>
  );
}
