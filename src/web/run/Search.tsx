import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { found } from '../client/errors';
import { useImmutable } from '../client/queries';
import { mutate, request } from '../client/request';
import { CandidateTreeSizeDocument, TreeLinksDocument, type RedundancyLevel } from '../generated/graphql';
import { NetworkMap } from '../map/NetworkMap';
import { useSelection, Workspace } from '../map/selection';
import type { Network } from '../network/network';
import { ForEditors } from '../project/ProjectFrame';
import { figure, moneyIn, quantity, SECONDS, type Measure } from '../text/numbers';
import { ActionButton } from '../ui/ActionButton';
import { Boundary } from '../ui/Boundary';
import { Facts } from '../ui/facts';
import { Section } from '../ui/Page';
import { useAddress } from '../ui/use-address';
import { CostCurve } from './CostCurve';
import type { CostPoint, Progress } from './progress';
import type { Run } from './run';
import { placeOfFault } from './Shortfall';
import { useOpenRun } from './StartRun';
import { treeTheme, type TreeView } from './tree-theme';

type Candidate = Run['candidateTrees']['nodes'][number];

const pointOf = ({ elapsedSeconds: seconds, cost }: Candidate): CostPoint[] =>
  typeof cost === 'number' ? [{ seconds, cost }] : [];

/** Null for no tree, so that the hook is called whether or not there is one. */
function useTreeLinks(id: string | undefined): ReadonlySet<string> | null {
  return useImmutable(['tree', id], async () =>
    id ? new Set(found((await request(TreeLinksDocument, { id })).candidateTree, 'tree').linkIds) : null,
  );
}

interface MapProps {
  network: Network;
  /** What the events say, which is shown unless a candidate is. */
  live: TreeView;
  violations: Run['violations'];
  candidateId?: string;
  previousId?: string;
}

function TreeMap({
  network,
  live: { tree, previousTree, loops },
  violations,
  candidateId,
  previousId,
}: MapProps): ReactNode {
  const [candidate, previous] = [useTreeLinks(candidateId), useTreeLinks(previousId)];
  const theme = useMemo(
    () =>
      candidate
        ? treeTheme(network, { tree: candidate, previousTree: previous ?? undefined })
        : treeTheme(
            network,
            { tree, previousTree, loops },
            violations.nodes.flatMap((violation) => placeOfFault(violation) ?? []),
          ),
    [network, candidate, previous, tree, previousTree, loops, violations],
  );
  const [selection] = useSelection();
  return <NetworkMap label="Map of the tree" {...{ network, theme, selection }} />;
}

interface SliderProps {
  candidates: Candidate[];
  step: number;
  money: Measure;
  redundancy: RedundancyLevel;
  onStep: (step: number) => void;
}

/** One step for each candidate, and a last for the layout that the run ended with. */
function TreeSlider({ candidates, step, money, redundancy, onStep }: SliderProps): ReactNode {
  const open = useOpenRun();
  const candidate = candidates.at(step - 1);
  const name = candidate ? `Tree ${step} of ${candidates.length}` : 'Final layout';
  return (
    <Section title="Candidate trees">
      <input
        type="range"
        aria-label="Candidate tree"
        aria-valuetext={name}
        min={1}
        max={candidates.length + 1}
        value={step}
        onChange={({ target }) => onStep(target.valueAsNumber)}
      />
      <div className="row spread control-line">
        <strong>{name}</strong>
        {candidate && (
          <ForEditors>
            <ActionButton
              act={() =>
                open(mutate(CandidateTreeSizeDocument, { candidateTreeId: candidate.id, options: { redundancy } }))
              }
            >
              Size this tree
            </ActionButton>
          </ForEditors>
        )}
      </div>
      {candidate ? (
        <Facts
          facts={{
            Cost: typeof candidate.cost === 'number' ? quantity(candidate.cost, money) : 'Cannot meet the limits',
            'Found after': `${quantity(candidate.elapsedSeconds, SECONDS)}, ${figure(candidate.treesPriced)} priced`,
          }}
        />
      ) : (
        <p className="muted two-facts">Slide back to step through the trees that the search kept.</p>
      )}
    </Section>
  );
}

export function Search({ run, network, progress }: { run: Run; network: Network; progress: Progress }): ReactNode {
  const candidates = run.candidateTrees.nodes;
  const [address, change] = useAddress();
  const [chosen, setChosen] = useState(Number(address.tree));
  const step = candidates[chosen - 1] ? chosen : candidates.length + 1;
  // The slider moves at once, and the map follows when that tree has loaded.
  const drawn = useDeferredValue(chosen);
  const money = moneyIn(run.scenarioVersion.problem.currency);
  const candidate = candidates.at(step - 1);
  const live = run.status === 'RUNNING' ? progress : { ...progress, previousTree: undefined };

  function goTo(next: number): void {
    const number = next <= candidates.length ? next : NaN;
    setChosen(number);
    change({ tree: number ? `${number}` : undefined });
  }

  const map = (
    <Boundary>
      <TreeMap
        network={network}
        live={live}
        violations={run.violations}
        candidateId={candidates[drawn - 1]?.id}
        previousId={candidates[drawn - 2]?.id}
      />
    </Boundary>
  );
  return (
    <Workspace map={map}>
      {candidates.length > 0 && (
        <TreeSlider {...{ candidates, step, money }} redundancy={run.options.redundancy} onStep={goTo} />
      )}
      <CostCurve
        progress={progress}
        money={money}
        candidates={candidates.flatMap(pointOf)}
        marked={candidate && pointOf(candidate).at(0)}
      />
    </Workspace>
  );
}
