import { createContext, use, type ReactNode } from 'react';
import { paths } from '../app/paths';
import { refreshSoon } from '../client/cache';
import { useEvents } from '../client/use-events';
import { ProjectEventsDocument, type ProjectFrameFragment, type VersionNameFragment } from '../generated/graphql';
import { Badge, Notice } from '../ui/Notice';
import { Page, type PageProps } from '../ui/Page';
import { Empty } from '../ui/states';
import { versionName } from './names';

const MayEdit = createContext(false);

/** Hides what a viewer, or anyone in an archived project, would be refused. The server is what enforces that. */
export function ForEditors({ children, otherwise }: { children: ReactNode; otherwise?: ReactNode }): ReactNode {
  return use(MayEdit) ? children : otherwise;
}

export function ReadOnly(): ReactNode {
  return (
    <Empty title="You cannot change this project">
      That takes an editor or owner, and a project that is not archived.
    </Empty>
  );
}

interface Props extends Omit<PageProps, 'crumbs'> {
  project: ProjectFrameFragment;
  /** The scenario version that the page is about. */
  within?: VersionNameFragment;
  isProjectPage?: boolean;
}

/** A page inside a project, which keeps up with the project's runs. */
export function ProjectFrame({ project, within, isProjectPage, badges, children, ...page }: Props): ReactNode {
  const { id, name, team, archivedAt, lastEventSequence, viewerRole, viewerIsGuest } = project;
  // A query may read a run just before it ends and this cursor just after, so the last event is heard once more.
  const afterSequence = Math.max(0, lastEventSequence - 1);
  const { isReconnecting, refusal } = useEvents(ProjectEventsDocument, { id, afterSequence }, refreshSoon);
  const crumbs = [
    { label: team.name, to: '/' },
    ...(isProjectPage ? [] : [{ label: name, to: paths.project(project) }]),
    ...(within ? [{ label: versionName(within), to: paths.version(within) }] : []),
  ];
  const allBadges = (
    <>
      {badges}
      {archivedAt && <Badge tone="warning">Archived project</Badge>}
      {viewerIsGuest && <Badge>Guest</Badge>}
      {viewerRole === 'VIEWER' && <Badge>View only</Badge>}
    </>
  );
  return (
    <MayEdit value={viewerRole !== 'VIEWER' && !archivedAt}>
      <Page {...page} crumbs={crumbs} badges={allBadges}>
        {isReconnecting && <Notice tone="warning">The connection was lost. Reconnecting…</Notice>}
        {refusal && (
          <Notice tone="bad" title="This page no longer updates">
            {refusal.message}
          </Notice>
        )}
        {children}
      </Page>
    </MayEdit>
  );
}
