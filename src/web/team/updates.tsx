// These keep a page up to date with what others do, and say so when they cannot.
import type { ReactNode } from 'react';
import { refreshSoon } from '../client/cache';
import { useEvents, type Connectivity } from '../client/use-events';
import {
  ProjectActivityDocument,
  ProjectEventsDocument,
  TeamActivityDocument,
  type ProjectFrameFragment,
} from '../generated/graphql';
import { Notice } from '../ui/Notice';

/** A query may read something just before it changes and the cursor just after, so the last event is heard once more. */
function useRefreshes(operation: typeof TeamActivityDocument, id: string, lastSequence: number): Connectivity {
  return useEvents(operation, { id, afterSequence: Math.max(0, lastSequence - 1) }, refreshSoon);
}

function Interruption({ isReconnecting, refusal }: Connectivity): ReactNode {
  if (isReconnecting) return <Notice tone="warning">The connection was lost. Reconnecting…</Notice>;
  return (
    refusal && (
      <Notice tone="bad" title="This page no longer updates">
        {refusal.message}
      </Notice>
    )
  );
}

export function TeamUpdates({ team }: { team: { id: string; lastActivitySequence: number } }): ReactNode {
  return <Interruption {...useRefreshes(TeamActivityDocument, team.id, team.lastActivitySequence)} />;
}

export function ProjectUpdates({ project }: { project: ProjectFrameFragment }): ReactNode {
  const runs = useRefreshes(ProjectEventsDocument, project.id, project.lastEventSequence);
  const changes = useRefreshes(ProjectActivityDocument, project.id, project.lastActivitySequence);
  return <Interruption isReconnecting={runs.isReconnecting} refusal={runs.refusal ?? changes.refusal} />;
}
