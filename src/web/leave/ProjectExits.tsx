import type { ReactNode } from 'react';
import type { ProjectFrameFragment } from '../generated/graphql';
import { Card } from '../ui/Page';
import { DeleteProject } from './deletion';
import { ExportProject } from './transfer';

export function ProjectExits({ project }: { project: ProjectFrameFragment }): ReactNode {
  if (project.viewerIsGuest) return null;
  const actions = (
    <>
      <ExportProject id={project.id} />
      {project.viewerRole === 'OWNER' && <DeleteProject project={project} />}
    </>
  );
  return (
    <Card title="The whole project" actions={actions} padded>
      <p className="muted">
        An export is one file with every version, run, design and comment, to import here or on another server.
      </p>
    </Card>
  );
}
