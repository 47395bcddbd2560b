import { ArrowRight, Repeat, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import { RunCancelDocument, RunDocument, RunRepeatDocument } from '../generated/graphql';
import { useNetwork } from '../network/network';
import { StatusBadge } from '../project/badges';
import { byline } from '../project/names';
import { ForEditors, ProjectFrame } from '../project/ProjectFrame';
import { moment } from '../text/dates';
import { isUnfinished } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { LinkButton } from '../ui/Button';
import { Facts } from '../ui/facts';
import { ErrorNotice, Notice, Warnings } from '../ui/Notice';
import { Card } from '../ui/Page';
import { optionFacts, variationFacts } from './OptionFields';
import { Outcome, RunStats } from './outcome';
import { useProgress } from './progress';
import type { Run } from './run';
import { Search } from './Search';
import { Shortfall } from './Shortfall';
import { useOpenRun } from './StartRun';

function RunActions({ run: { id: runId, status, design, cancelRequestedAt } }: { run: Run }): ReactNode {
  const open = useOpenRun();
  return (
    <>
      <ForEditors>
        {isUnfinished(status) ? (
          <ActionButton
            variant="danger"
            icon={Square}
            disabled={Boolean(cancelRequestedAt)}
            title="The best design so far is kept."
            act={() => mutate(RunCancelDocument, { runId })}
          >
            {cancelRequestedAt ? 'Stopping…' : 'Cancel run'}
          </ActionButton>
        ) : (
          <ActionButton icon={Repeat} act={() => open(mutate(RunRepeatDocument, { runId }))}>
            Run again
          </ActionButton>
        )}
      </ForEditors>
      {design && (
        <LinkButton variant="primary" icon={ArrowRight} to={paths.design(design)}>
          Open design
        </LinkButton>
      )}
    </>
  );
}

export function RunPage(): ReactNode {
  const run = found(useLive(RunDocument, { id: usePathId() }).run, 'run');
  const network = useNetwork(run.scenarioVersion.networkVersion.id);
  const progress = useProgress(run.id);
  const { study } = run;
  return (
    <ProjectFrame
      project={run.project}
      within={run.scenarioVersion}
      title="Run"
      badges={
        <span role="status">
          <StatusBadge status={run.status} />
        </span>
      }
      subtitle={byline(run)}
      actions={<RunActions run={run} />}
    >
      {progress.refusal && <ErrorNotice error={progress.refusal} />}
      <Outcome run={run} />
      <Warnings title="Before you rely on its design" warnings={run.design?.warnings ?? []} />
      {run.thinnedAt && (
        <Notice title="This run is thinned">
          <p>
            The steps of its search and most of its candidate trees were removed on {moment(run.thinnedAt)}, by the
            server's policy. Its inputs and its result are whole.
          </p>
        </Notice>
      )}
      <RunStats run={run} progress={progress} />
      <Search {...{ run, network, progress }} />
      <Shortfall run={run} network={network} />
      <Card title="Options" padded>
        <div className="flowing">
          <Facts
            facts={{
              ...optionFacts(run.options, network.measures),
              Study: study && <Link to={paths.study(study)}>{study.name}</Link>,
              ...variationFacts(run, network.measures),
            }}
          />
        </div>
      </Card>
    </ProjectFrame>
  );
}
