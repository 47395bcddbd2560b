import { GitCompare } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { found } from '../client/errors';
import { useList, useLive, type List } from '../client/queries';
import {
  DesignFilterChoicesDocument,
  DesignsDocument,
  type DesignRowFragment,
  type DesignsQueryVariables,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { changeIn, moneyIn, PERCENT, quantity } from '../text/numbers';
import { useIncludeArchived } from '../ui/archived';
import { Boundary } from '../ui/Boundary';
import { Button } from '../ui/Button';
import type { Column } from '../ui/columns';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { DesignTags, RedundancyBadge, ScopeBadge, VersionLink } from './badges';
import { CostOverTime } from './CostOverTime';
import { DesignFilters, useDesignFilter } from './DesignFilters';
import { byline } from './names';

export function useDesigns(variables: DesignsQueryVariables): List<DesignRowFragment> {
  return useList(DesignsDocument, variables, ({ owner }) => (owner && 'designs' in owner ? owner.designs : null));
}

function columnsOf(baseline: DesignRowFragment | null | undefined): (Column<DesignRowFragment> | false)[] {
  const change = ({ currency, cost }: DesignRowFragment): number | undefined =>
    baseline?.cost.total && currency === baseline.currency ? 100 * (cost.total / baseline.cost.total - 1) : undefined;
  return [
    {
      header: 'Design',
      layout: 'wrap',
      cell: (design) => (
        <>
          <div className="row">
            <Link className="strong" to={paths.design(design)}>
              {design.title}
            </Link>
            <DesignTags design={design} />
          </div>
          <small>{byline(design)}</small>
        </>
      ),
    },
    { header: 'Scenario', layout: 'wrap', cell: ({ scenarioVersion }) => <VersionLink version={scenarioVersion} /> },
    { header: 'Checked for', cell: ({ checkedFor }) => <ScopeBadge scope={checkedFor} /> },
    { header: 'Redundancy', cell: (design) => <RedundancyBadge design={design} /> },
    { header: 'Cost', layout: 'end', cell: ({ cost, currency }) => quantity(cost.total, moneyIn(currency)) },
    Boolean(baseline) && { header: 'To baseline', measure: changeIn(PERCENT), value: change },
  ];
}

function Designs({ ownerId, baseline }: { ownerId: string; baseline?: DesignRowFragment | null }): ReactNode {
  const { scenarioId, isFiltered, ...variables } = useDesignFilter();
  const list = useDesigns({ ownerId: scenarioId ?? ownerId, ...variables });
  const [ticked, setTicked] = useState<string[]>([]);
  const navigate = useNavigate();

  if (list.items.length === 0) {
    return isFiltered ? (
      <Empty title="No design matches the filters" />
    ) : (
      <Empty title="No designs yet">A run that succeeds leaves its design here.</Empty>
    );
  }
  const toggle = (id: string): void =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked.slice(-1), id]);
  const tick: Column<DesignRowFragment> = {
    header: 'Compare',
    isHeaderHidden: true,
    layout: 'narrow',
    cell: (design) => (
      <input
        type="checkbox"
        aria-label={`Compare ${design.title} of ${moment(design.createdAt)}`}
        checked={ticked.includes(design.id)}
        onChange={() => toggle(design.id)}
      />
    ),
  };
  return (
    <>
      <CostOverTime list={list} baseline={baseline} />
      <div className="table-bar">
        <span className="muted">Tick two designs to compare them. The first is the base.</span>
        <Button
          icon={GitCompare}
          disabled={ticked.length < 2}
          onClick={() => void navigate(paths.comparison(ticked[0], ticked[1]))}
        >
          Compare
        </Button>
      </div>
      <ListTable label="Designs" list={list} keyOf={({ id }) => id} columns={[tick, ...columnsOf(baseline)]} />
    </>
  );
}

/** The designs of a project, or of one of its scenarios. */
export function DesignHistory({ projectId, scenarioId }: { projectId: string; scenarioId?: string }): ReactNode {
  const variables = { id: projectId, includeArchived: useIncludeArchived() };
  const choices = found(useLive(DesignFilterChoicesDocument, variables).project, 'project');
  const filter = useDesignFilter();
  return (
    <>
      <DesignFilters choices={choices} offersScenarios={!scenarioId} />
      <Boundary resetKey={JSON.stringify(filter)}>
        <Designs ownerId={scenarioId ?? projectId} baseline={choices.baseline} />
      </Boundary>
    </>
  );
}
