import type { ReactNode } from 'react';
import type { ChangeFragment } from '../generated/graphql';
import type { Network } from '../network/network';
import type { Measures } from '../text/numbers';
import { capitalised, spelledOut } from '../text/words';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { partInWords, sideInWords } from './change-words';

interface Props {
  changes: ChangeFragment[];
  measures: Measures;
  currency?: string | null;
  /** Says what kind of element an id names, and what a valve's setting is a measure of. */
  network: Network;
}

export function ChangeTable({ changes, measures, currency, network }: Props): ReactNode {
  const measured = { ...network, measures: { ...network.measures, ...measures } };
  const elementOf = ({ part, elementId }: ChangeFragment): string | null | undefined =>
    elementId && (part === 'CATALOGUE' || part === 'BREAK_RATES')
      ? `${elementId} ${measures.diameter.unit}`
      : elementId;
  return (
    <PagedTable
      label="Changes to the inputs"
      rows={changes}
      empty={<Empty title="The inputs are the same" />}
      columns={[
        { header: 'Part', value: ({ part }) => partInWords(part) },
        { header: 'Element', value: elementOf },
        {
          header: 'Change',
          value: ({ field, kind }) => capitalised(spelledOut(field?.replace(/^times\.|Seconds$/, '') ?? kind)),
        },
        { header: 'Before', layout: 'wrap', cell: (change) => sideInWords(change, 'before', measured, currency) },
        { header: 'After', layout: 'wrap', cell: (change) => sideInWords(change, 'after', measured, currency) },
      ]}
    />
  );
}
