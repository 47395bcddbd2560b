import { ArrowLeftRight } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { pipesInWords } from '../design/results';
import { tankInWords } from '../design/tank-zones';
import { ComparedPlacesDocument, ComparisonDocument, type ComparedDesignFragment } from '../generated/graphql';
import { NetworkMap } from '../map/NetworkMap';
import { SelectionHeader, useSelection, Workspace } from '../map/selection';
import { elementFacts, selectedIn, titleOf } from '../network/element-facts';
import { RedundancyBadge, ScopeBadge } from '../project/badges';
import { versionName } from '../project/names';
import { ProjectFrame } from '../project/ProjectFrame';
import { Share } from '../share/ShareLinks';
import { bare, changeIn, ENERGY, figure, measuresOf, moneyIn, PERCENT, quantity } from '../text/numbers';
import { LinkButton } from '../ui/Button';
import { DownloadRow } from '../ui/Downloads';
import { Amount, Facts, Stat, Stats } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { Tabs } from '../ui/Tabs';
import { useAddress } from '../ui/use-address';
import {
  InputChanges,
  LinkChanges,
  NewTankChanges,
  PressureChanges,
  ReducerChanges,
  TankChanges,
  ValveChanges,
} from './change-tabs';
import { CHANGE_NAMES, overlayTheme, useOverlay, type Comparison, type Overlay } from './comparison';
import { MoneyMoves, QuantityChanges } from './MoneyMoves';

export const COMPARISON_HEADING = { title: 'Comparison', subtitle: 'Every change is the other design minus the base.' };

interface SideProps {
  label: string;
  design: ComparedDesignFragment;
  path: string;
  version?: string;
}

function Side({ label, design, path, version }: SideProps): ReactNode {
  const note = (
    <div className="row">
      <span>
        <Link to={path}>{design.title}</Link>
        {version && ` · ${version}`}
      </span>
      <ScopeBadge scope={design.checkedFor} />
      <RedundancyBadge design={design} />
      {design.lowerBound && design.cost.total > 0 && (
        <span>Lower bound {bare(Math.floor(design.lowerBound.cost), moneyIn(design.currency))}</span>
      )}
    </div>
  );
  return (
    <Stat label={label} note={note}>
      <Amount value={design.cost.total} measure={moneyIn(design.currency)} />
    </Stat>
  );
}

function EnergyChange({ change }: { change: NonNullable<Comparison['periodChange']> }): ReactNode {
  const { baseKilowattHours: before, otherKilowattHours: after, kilowattHoursChange, durationsDiffer } = change;
  if (before === 0 && after === 0) return null;
  const note = `From ${bare(before, ENERGY)} to ${quantity(after, ENERGY)}`;
  return (
    <Stat label="Change in pumping energy" note={durationsDiffer ? `${note}, in runs of different lengths` : note}>
      <Amount value={durationsDiffer ? undefined : kilowattHoursChange} measure={changeIn(ENERGY)} />
    </Stat>
  );
}

function OverlayMap({ comparison, overlay }: { comparison: Comparison; overlay: Overlay }): ReactNode {
  const { network, changes } = overlay;
  const measures = useMemo(() => measuresOf(comparison.units), [comparison.units]);
  const theme = useMemo(() => overlayTheme(overlay, measures), [overlay, measures]);
  const [selection, select] = useSelection();
  const element = selectedIn(network, selection);
  const change = selection?.kind === 'link' ? changes.get(selection.id) : undefined;
  const tanks = selection?.kind === 'node' ? overlay.tankChanges.get(selection.id) : undefined;
  const counts = Object.entries(CHANGE_NAMES).map(
    ([kind, name]) => [name, figure([...changes.values()].filter((one) => one.kind === kind).length)] as const,
  );
  return (
    <Workspace map={<NetworkMap label="Map of both designs" {...{ network, theme, selection }} onSelect={select} />}>
      {element ? (
        <>
          <SelectionHeader title={titleOf(element)} />
          <Facts
            facts={{
              ...elementFacts(element, network),
              State: selection?.kind === 'link' && (change ? CHANGE_NAMES[change.kind] : 'Unchanged'),
              Base:
                change && pipesInWords(change.baseSegments, change.baseStandbySegments, change.baseRenewal, measures),
              Other:
                change &&
                pipesInWords(change.otherSegments, change.otherStandbySegments, change.otherRenewal, measures),
              "The base's tank": tanks && (tanks.base ? tankInWords(tanks.base, measures) : 'None'),
              "The other's tank": tanks && (tanks.other ? tankInWords(tanks.other, measures) : 'None'),
              'Change in cost': change && quantity(change.costChange, changeIn(moneyIn(comparison.base.currency))),
            }}
          />
        </>
      ) : (
        <>
          <Section title="Links">
            <Facts facts={Object.fromEntries(counts)} />
          </Section>
          <MoneyMoves comparison={comparison} overlay={overlay} />
        </>
      )}
    </Workspace>
  );
}

interface ViewProps {
  baseId: string;
  otherId: string;
  pathOf: (design: { id: string }) => string;
  /** The names of the scenario versions, which no share link shows. */
  versions?: string[];
}

export function ComparisonView({ baseId, otherId, pathOf, versions = [] }: ViewProps): ReactNode {
  const { designComparison, designTable } = useLive(ComparisonDocument, { baseId, otherId });
  const comparison = found(designComparison, 'comparison');
  const overlay = useOverlay(comparison);
  const { base, other, costChange, periodChange, units } = comparison;
  const bills = found(designTable, 'comparison').rows.map(({ billOfQuantities }) => billOfQuantities);
  const share =
    costChange && base.cost.total > 0 && quantity((100 * costChange.total) / base.cost.total, changeIn(PERCENT));
  return (
    <>
      <Stats>
        <Side label="Base" design={base} path={pathOf(base)} version={versions[0]} />
        <Side label="Other" design={other} path={pathOf(other)} version={versions[1]} />
        <Stat label="Change in cost" note={share && `${share} of the base`}>
          <Amount value={costChange?.total} measure={changeIn(moneyIn(base.currency))} />
        </Stat>
        {periodChange && <EnergyChange change={periodChange} />}
      </Stats>
      {base.checkedFor !== other.checkedFor && (
        <Notice tone="warning">
          The two designs were not checked for the same thing, so the cheaper may promise less.
        </Notice>
      )}
      <DownloadRow
        label="Report"
        hint="This comparison as PDF, with both bills, a plan and long sections."
        path={comparison.pdf}
      />
      <OverlayMap comparison={comparison} overlay={overlay} />
      <Tabs
        label="Changes"
        tabs={[
          { id: 'inputs', label: 'Inputs', content: <InputChanges comparison={comparison} overlay={overlay} /> },
          { id: 'links', label: 'Links', content: <LinkChanges comparison={comparison} overlay={overlay} /> },
          {
            id: 'quantities',
            label: 'Pipe by size',
            content: <QuantityChanges comparison={comparison} bills={bills} measures={measuresOf(units)} />,
          },
          ...(overlay.tankChanges.size > 0
            ? [
                {
                  id: 'new-tanks',
                  label: 'New tanks',
                  content: <NewTankChanges comparison={comparison} overlay={overlay} />,
                },
              ]
            : []),
          ...(comparison.reducerChanges.totalCount > 0
            ? [{ id: 'reducers', label: 'Reducers', content: <ReducerChanges comparison={comparison} /> }]
            : []),
          ...(comparison.valveChanges.totalCount > 0
            ? [{ id: 'valves', label: 'Isolation valves', content: <ValveChanges comparison={comparison} /> }]
            : []),
          { id: 'pressures', label: 'Pressures', content: <PressureChanges comparison={comparison} /> },
          ...(periodChange?.tanks.totalCount
            ? [{ id: 'tanks', label: 'Tank levels', content: <TankChanges comparison={comparison} /> }]
            : []),
        ]}
      />
    </>
  );
}

export function ComparePage(): ReactNode {
  const [{ base: baseId = '', other: otherId = '' }] = useAddress();
  const places = useLive(ComparedPlacesDocument, { baseId, otherId });
  const [base, other] = [found(places.base, 'comparison'), found(places.other, 'comparison')];
  const versions = [base, other].map(({ scenarioVersion }) => versionName(scenarioVersion));
  const actions = (
    <>
      {base.project.id === other.project.id && (
        <Share project={other.project} designId={otherId} baseDesignId={baseId} />
      )}
      <LinkButton icon={ArrowLeftRight} to={paths.comparison(otherId, baseId)}>
        Swap
      </LinkButton>
    </>
  );
  return (
    <ProjectFrame project={other.project} {...COMPARISON_HEADING} actions={actions}>
      <ComparisonView {...{ baseId, otherId, versions }} pathOf={paths.design} />
    </ProjectFrame>
  );
}
