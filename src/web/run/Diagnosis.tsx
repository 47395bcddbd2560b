import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { mutate } from '../client/request';
import { RunCureDocument } from '../generated/graphql';
import { ForEditors } from '../project/ProjectFrame';
import { ActionButton } from '../ui/ActionButton';
import { Notice } from '../ui/Notice';
import { Card } from '../ui/Page';
import type { Run } from './run';
import { useOpenRun } from './StartRun';

const PROOFS_SHOWN = 3;

/** Why the run has no design, and the changes that give one. */
export function Diagnosis({ run }: { run: Run }): ReactNode {
  const open = useOpenRun();
  const { id: runId, diagnosis, scenarioVersion, stopReason, violations } = run;
  const { proofs = [], cures = [], notes = ['Run it again to learn why, and what would give one.'] } = diagnosis ?? {};
  const expectedVersion = scenarioVersion.scenario.latestVersion.number;
  const others = proofs.slice(PROOFS_SHOWN).map(({ elementId }) => elementId);
  return (
    <>
      <Notice
        tone="warning"
        title={proofs.length > 0 ? 'No design can meet the limits' : 'No design was found that meets the limits'}
      >
        {proofs.slice(0, PROOFS_SHOWN).map(({ description }) => (
          <p key={description}>{description}</p>
        ))}
        {others.length > 0 && <p>Likewise at {others.join(', ')}.</p>}
        {notes.length > 0 && <p>{notes.join(' ')}</p>}
        {proofs.length === 0 && stopReason === 'TIME_LIMIT' && (
          <p>The search ran out of time: a longer one may find a design.</p>
        )}
        {violations.nodes.some(({ atRest }) => atRest) && (
          <p>
            Some pressures are too high at rest: try a stronger class of pipe, or prices for reducers under Pressure
            zones. A main that crosses low ground to higher users needs service valves.
          </p>
        )}
      </Notice>
      {cures.length > 0 && (
        <Card title={cures.length > 1 ? 'Any one of these gives a design' : 'This gives a design'} padded>
          <ul className="cures">
            {cures.map(({ kind, description, confirmation }) => (
              <li key={kind}>
                <p>
                  <strong>{description}</strong> <span className="muted">{confirmation}</span>
                </p>
                <ForEditors>
                  <ActionButton icon={Play} act={() => open(mutate(RunCureDocument, { runId, kind, expectedVersion }))}>
                    Change and run
                  </ActionButton>
                </ForEditors>
              </li>
            ))}
          </ul>
          <ForEditors>
            <p className="muted">
              That makes version {expectedVersion + 1} of the scenario from this run's inputs, and runs it with the same
              options.
            </p>
          </ForEditors>
        </Card>
      )}
    </>
  );
}
