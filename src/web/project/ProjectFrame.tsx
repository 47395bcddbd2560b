import { createContext, use, type ReactNode } from 'react';
import { paths } from '../app/paths';
import type { ProjectFrameFragment, VersionNameFragment } from '../generated/graphql';
import { DeletionNotice } from '../leave/deletion';
import { moment } from '../text/dates';
import { ProjectUpdates } from '../team/updates';
import { ArchivedBadge } from '../ui/archived';
import { Badge } from '../ui/Notice';
import { Page, type PageProps } from '../ui/Page';
import { Empty } from '../ui/states';
import { versionName } from './names';

const MayEdit = createContext(false);

/** Hides what a viewer, or anyone in an archived project or scenario, would be refused. The server is what enforces that. */
export function ForEditors({ children, otherwise }: { children: ReactNode; otherwise?: ReactNode }): ReactNode {
  return use(MayEdit) ? children : otherwise;
}

export function ReadOnly(): ReactNode {
  return (
    <Empty title="You cannot change this project">
      That takes an editor or owner, and a project and scenario that are neither archived nor deleted.
    </Empty>
  );
}

interface Props extends Omit<PageProps, 'crumbs'> {
  project: ProjectFrameFragment;
  /** The scenario version that the page is about. */
  within?: VersionNameFragment;
  isProjectPage?: boolean;
}

/** A page inside a project, which keeps up with the project's runs and with what others change. */
export function ProjectFrame({ project, within, isProjectPage, badges, children, ...page }: Props): ReactNode {
  const { name, team, archivedAt, viewerRole, viewerIsGuest } = project;
  const crumbs = [
    { label: team.name, to: '/' },
    ...(isProjectPage ? [] : [{ label: name, to: paths.project(project) }]),
    ...(within ? [{ label: versionName(within), to: paths.version(within) }] : []),
  ];
  const allBadges = (
    <>
      {badges}
      {!project.purgeAt && <ArchivedBadge of={project} kind="project" />}
      {within && <ArchivedBadge of={within.scenario} kind="scenario" />}
      {project.importedAt && (
        <Badge title={`Results from before ${moment(project.importedAt)} are as its file stated them.`}>
          Imported project
        </Badge>
      )}
      {viewerIsGuest && <Badge>Guest</Badge>}
      {viewerRole === 'VIEWER' && <Badge>View only</Badge>}
    </>
  );
  return (
    <MayEdit value={viewerRole !== 'VIEWER' && !archivedAt && !within?.scenario.archivedAt && !team.purgeAt}>
      <Page {...page} crumbs={crumbs} badges={allBadges}>
        <ProjectUpdates project={project} />
        <DeletionNotice kind="team" of={team} mayUndo={viewerRole === 'OWNER'} />
        <DeletionNotice kind="project" of={project} mayUndo={viewerRole === 'OWNER'} />
        {children}
      </Page>
    </MayEdit>
  );
}
