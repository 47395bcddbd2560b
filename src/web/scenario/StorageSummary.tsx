import type { ReactNode } from 'react';
import type { TermsFragment } from '../generated/graphql';
import { figure, HOURS, quantity, RATIO, type Measure, type Measures } from '../text/numbers';
import { Facts } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';

type Storage = NonNullable<TermsFragment['storage']>;
type StorageField = Exclude<keyof Storage, 'prices'>;

export function storageFieldsIn({ head }: Measures): { name: StorageField; label: string; measure: Measure }[] {
  return [
    { name: 'fillHours', label: 'Filled for', measure: HOURS },
    { name: 'drawHours', label: 'Drawn for', measure: HOURS },
    { name: 'daysOfDemand', label: 'Days of demand held', measure: RATIO },
    { name: 'maxHeight', label: 'Greatest height', measure: { ...head, trim: true } },
    { name: 'costPerHeight', label: 'Share added by height', measure: { ...RATIO, unit: `per ${head.unit}` } },
  ];
}

/** Warns before a run of what its check of the day would find. */
export function TooSmallForTheHours({
  fillHours,
  drawHours,
  daysOfDemand,
}: Partial<Record<StorageField, number | null>>): ReactNode {
  if (!fillHours || !drawHours || !daysOfDemand) return null;
  const needed = Math.abs(fillHours - drawHours) / Math.max(fillHours, drawHours);
  return (
    daysOfDemand < needed - 1e-6 && (
      <Notice tone="warning">
        Tanks of this size run dry. These hours need {figure(Math.ceil(needed * 1000) / 1000, 3, { trim: true })} days
        of demand.
      </Notice>
    )
  );
}

export function StorageSummary({ storage, measures }: { storage?: Storage | null; measures: Measures }): ReactNode {
  if (!storage) return null;
  const figures = storageFieldsIn(measures).map(
    ({ name, label, measure }) =>
      [label, typeof storage[name] === 'number' && quantity(storage[name], measure)] as const,
  );
  const largest = quantity(storage.prices.at(-1)?.volume, measures.capacity);
  return (
    <Section title="New tanks">
      <Facts facts={{ ...Object.fromEntries(figures), 'Largest on sale': largest }} />
      <TooSmallForTheHours {...storage} />
    </Section>
  );
}
