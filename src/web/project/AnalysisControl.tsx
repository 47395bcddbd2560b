import type { ReactNode } from 'react';
import type { RunStatus } from '../generated/graphql';
import { isUnfinished } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { Notice } from '../ui/Notice';
import { ForEditors } from './ProjectFrame';

interface Props {
  /** Such as "failure analysis". */
  name: string;
  latest?: { id: string; status: RunStatus; progress: number; failureReason?: string | null; report?: unknown };
  cancel: (id: string) => Promise<unknown>;
  /** What starts one. */
  children: ReactNode;
}

/** Starts an analysis, or shows how far the latest has come. */
export function AnalysisControl({ name, latest, cancel, children }: Props): ReactNode {
  if (latest && isUnfinished(latest.status)) {
    return (
      <div className="row">
        <progress
          aria-label={`Progress of the ${name}`}
          value={latest.status === 'RUNNING' ? latest.progress : undefined}
        />
        <ForEditors>
          <ActionButton act={() => cancel(latest.id)}>Cancel analysis</ActionButton>
        </ForEditors>
      </div>
    );
  }
  return (
    <>
      {latest?.failureReason && (
        <Notice tone="bad" title="The analysis failed">
          {latest.failureReason}
        </Notice>
      )}
      <ForEditors otherwise={!latest?.report && <small>An editor can start the analysis.</small>}>
        {children}
      </ForEditors>
    </>
  );
}
