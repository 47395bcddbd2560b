import type { ReactNode } from 'react';
import { allNodes, useImmutable, useList } from '../client/queries';
import { reducerInWords } from '../design/pressure-zones';
import { ReducerPlace } from '../design/reducers';
import { pipesInWords } from '../design/results';
import { valveColumns } from '../design/shut-offs';
import { tankInWords } from '../design/tank-zones';
import {
  InputChangesDocument,
  PressureChangesDocument,
  ReducerChangesDocument,
  TankChangesDocument,
  ValveChangesDocument,
} from '../generated/graphql';
import { JUNCTION_ID, LINK_ID, SOURCE_ID } from '../map/selection';
import { changeIn, measuresOf, moneyIn } from '../text/numbers';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { ChangeTable } from './ChangeTable';
import { CHANGE_NAMES, TANK_CHANGES, type Comparison, type Overlay } from './comparison';

interface Props {
  comparison: Comparison;
  overlay: Overlay;
}

export function LinkChanges({ comparison: { base, units }, overlay }: Props): ReactNode {
  const measures = measuresOf(units);
  const largestFirst = [...overlay.changes.values()].sort(
    (a, b) => Math.abs(b.costChange ?? 0) - Math.abs(a.costChange ?? 0),
  );
  return (
    <PagedTable
      label="Link changes"
      rows={largestFirst}
      empty={<Empty title="The two designs lay the same pipe" />}
      columns={[
        { ...LINK_ID, value: ({ linkId }) => linkId },
        { header: 'Change', value: ({ kind }) => CHANGE_NAMES[kind] },
        {
          header: 'Base',
          value: (change) =>
            pipesInWords(change.baseSegments, change.baseStandbySegments, change.baseRenewal, measures),
          layout: 'wrap',
        },
        {
          header: 'Other',
          value: (change) =>
            pipesInWords(change.otherSegments, change.otherStandbySegments, change.otherRenewal, measures),
          layout: 'wrap',
        },
        { header: 'Change in cost', measure: changeIn(moneyIn(base.currency)), value: ({ costChange }) => costChange },
      ]}
    />
  );
}

export function NewTankChanges({ comparison: { base, costChange, units }, overlay }: Props): ReactNode {
  const measures = measuresOf(units);
  return (
    <PagedTable
      label="Changes to new tanks"
      rows={[...overlay.tankChanges.values()]}
      columns={[
        { ...JUNCTION_ID, value: ({ junctionId }) => junctionId },
        { header: 'Change', value: ({ kind }) => TANK_CHANGES[kind][0] },
        { header: 'Base', value: (change) => change.base && tankInWords(change.base, measures), layout: 'wrap' },
        { header: 'Other', value: (change) => change.other && tankInWords(change.other, measures), layout: 'wrap' },
        Boolean(costChange) && {
          header: 'Change in cost',
          measure: changeIn(moneyIn(base.currency)),
          value: (change) => (change.other?.cost ?? 0) - (change.base?.cost ?? 0),
        },
      ]}
    />
  );
}

export function ValveChanges({ comparison: { base, other, units } }: { comparison: Comparison }): ReactNode {
  const list = useList(
    ValveChangesDocument,
    { baseId: base.id, otherId: other.id },
    (result) => result.designComparison?.valveChanges,
  );
  const items = list.items.map(({ kind, valve }) => ({ ...valve, kind }));
  return (
    <ListTable
      label="Valve changes"
      list={{ ...list, items }}
      columns={[
        ...valveColumns(measuresOf(units)),
        { header: 'Change', value: ({ kind }) => (kind === 'ADDED' ? 'Added' : 'Removed') },
      ]}
    />
  );
}

export function ReducerChanges({ comparison: { base, other, units } }: { comparison: Comparison }): ReactNode {
  const list = useList(
    ReducerChangesDocument,
    { baseId: base.id, otherId: other.id },
    (result) => result.designComparison?.reducerChanges,
  );
  const measures = measuresOf(units);
  const items = list.items.flatMap((change) => {
    const place = change.base ?? change.other;
    return place ? { ...change, place } : [];
  });
  return (
    <ListTable
      label="Reducer changes"
      list={{ ...list, items }}
      columns={[
        { ...JUNCTION_ID, value: ({ place }) => place.junctionId },
        { header: 'Passes water', cell: ({ place }) => <ReducerPlace reducer={place} /> },
        { header: 'Base', value: (change) => change.base && reducerInWords(change.base, measures) },
        { header: 'Other', value: (change) => change.other && reducerInWords(change.other, measures) },
      ]}
    />
  );
}

export function InputChanges({ comparison: { base, other, units }, overlay }: Props): ReactNode {
  const variables = { baseId: base.id, otherId: other.id };
  const changes = useImmutable(['input changes', variables], () =>
    allNodes(InputChangesDocument, variables, (result) => result.designComparison?.inputChanges),
  );
  return (
    <ChangeTable
      changes={changes}
      network={overlay.network}
      measures={measuresOf(units)}
      currency={base.currency === other.currency ? base.currency : undefined}
    />
  );
}

export function PressureChanges({ comparison: { base, other, units } }: { comparison: Comparison }): ReactNode {
  const list = useList(
    PressureChangesDocument,
    { baseId: base.id, otherId: other.id },
    (result) => result.designComparison?.pressureChanges,
  );
  const { pressure } = measuresOf(units);
  const hasRun = [base, other].some(({ checkedFor }) => checkedFor === 'WHOLE_RUN');
  return (
    <>
      {hasRun && (
        <p className="table-bar muted">A design for a run without loadings is taken at its own tightest moment.</p>
      )}
      <ListTable
        label="Pressure changes"
        list={list}
        empty={<Empty title="The two designs share no junction" />}
        columns={[
          { ...JUNCTION_ID, value: ({ junctionId }) => junctionId },
          { header: 'Loading', value: ({ loadingId }) => loadingId },
          { header: 'Base', measure: pressure, value: ({ basePressure }) => basePressure },
          { header: 'Other', measure: pressure, value: ({ otherPressure }) => otherPressure },
          { header: 'Change', measure: changeIn(pressure), value: ({ change }) => change },
        ]}
      />
    </>
  );
}

export function TankChanges({ comparison: { base, other, units } }: { comparison: Comparison }): ReactNode {
  const variables = { baseId: base.id, otherId: other.id };
  const changes = useImmutable(['tank changes', variables], () =>
    allNodes(TankChangesDocument, variables, (result) => result.designComparison?.periodChange?.tanks),
  );
  const { head } = measuresOf(units);
  return (
    <PagedTable
      label="Tank level changes"
      rows={changes}
      columns={[
        { ...SOURCE_ID, header: 'Tank', value: ({ tankId }) => tankId },
        { header: 'Lowest, base', measure: head, value: (tank) => tank.base.lowestLevel },
        { header: 'Lowest, other', measure: head, value: (tank) => tank.other.lowestLevel },
        { header: 'Change in lowest', measure: changeIn(head), value: (tank) => tank.lowestLevelChange },
        { header: 'Back to, base', measure: head, value: (tank) => tank.base.refilledLevel },
        { header: 'Back to, other', measure: head, value: (tank) => tank.other.refilledLevel },
        { header: 'Change in refill', measure: changeIn(head), value: (tank) => tank.refilledLevelChange },
      ]}
    />
  );
}
