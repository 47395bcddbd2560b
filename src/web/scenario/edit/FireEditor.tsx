import type { ReactNode } from 'react';
import type { Junction } from '../../network/network';
import { PagedTable } from '../../ui/PagedTable';
import { fireFieldsIn } from '../ProblemSummary';
import type { DraftProps } from './draft';
import { inputColumn } from './editors';
import { FigureFields } from './FigureFields';
import { typed } from './figures';

export function FireEditor({ network: { junctions, measures }, draft, update }: DraftProps): ReactNode {
  return (
    <>
      <FigureFields fields={fireFieldsIn(measures)} figures={draft.fire} onChange={(fire) => update({ fire })} />
      <p className="muted padded">
        A design serves one fire at a time, at every junction with demand. A junction's own flow replaces the fire's,
        and 0 means no hydrant. Empty the fields above for no fire.
      </p>
      <PagedTable
        label="Hydrants"
        rows={junctions}
        keyOf={({ id }) => id}
        isCurrent={({ id }) => draft.fireFlows.has(id)}
        columns={[
          { header: 'Junction', value: ({ id }) => id },
          { header: 'Demand', measure: measures.flow, value: ({ demand }) => demand },
          inputColumn<Junction>('Own fire flow', measures.flow, ({ id, fireFlow }) => ({
            label: `junction ${id}`,
            value: draft.fireFlows.get(id) ?? typed(fireFlow),
            set: (value) => update({ fireFlows: new Map(draft.fireFlows).set(id, value) }),
          })),
        ]}
      />
    </>
  );
}
