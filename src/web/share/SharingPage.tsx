import type { ReactNode } from 'react';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { ProjectDocument } from '../generated/graphql';
import { ProjectFrame } from '../project/ProjectFrame';
import { Invite } from '../team/Invitations';
import { Card } from '../ui/Page';
import { GuestInvitations, Guests } from './guests';
import { ShareLinks } from './ShareLinks';

/** Everyone outside the team who can see some of a project. */
export function SharingPage(): ReactNode {
  const project = found(useLive(ProjectDocument, { id: usePathId() }).project, 'project');
  return (
    <ProjectFrame project={project} title="Guests and links">
      <Card title="Guests">
        <Guests project={project} />
      </Card>
      {project.viewerRole === 'OWNER' && (
        <Card title="Open invitations" actions={<Invite to={{ projectId: project.id }} />}>
          <GuestInvitations projectId={project.id} />
        </Card>
      )}
      <Card title="Share links">
        <ShareLinks project={project} />
      </Card>
    </ProjectFrame>
  );
}
