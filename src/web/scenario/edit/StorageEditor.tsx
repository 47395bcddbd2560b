import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { moneyIn } from '../../text/numbers';
import { Button, IconButton } from '../../ui/Button';
import { ACTIONS } from '../../ui/columns';
import { Empty } from '../../ui/states';
import { Table } from '../../ui/Table';
import { storageFieldsIn, TooSmallForTheHours } from '../StorageSummary';
import type { DraftProps } from './draft';
import { inputColumn } from './editors';
import { FigureFields } from './FigureFields';
import { numbersOf } from './figures';
import { storageDraftOf, type StorageDraft } from './storage-draft';

export function StorageEditor({ network: { measures }, draft, update }: DraftProps): ReactNode {
  const { figures, prices } = draft.storage;
  const change = (changes: Partial<StorageDraft>): void => update({ storage: { figures, prices, ...changes } });
  const priceCell = (field: 'volume' | 'cost') => (row: number) => ({
    label: `tank ${row + 1}`,
    value: prices[row][field],
    set: (value: string) => change({ prices: prices.with(row, { ...prices[row], [field]: value }) }),
  });
  return (
    <>
      <FigureFields
        fields={storageFieldsIn(measures)}
        figures={figures}
        onChange={(typed) => change({ figures: typed })}
      />
      <div className="stack tight padded">
        <p className="muted">
          With these a design sites and sizes new tanks, and each demand is a daily mean. Prices are joined by straight
          lines, and no tank is larger than the last.
        </p>
        <TooSmallForTheHours {...numbersOf(figures)} />
      </div>
      <Table
        label="Prices of tanks"
        rows={[...prices.keys()]}
        empty={<Empty title="No tank has a price yet" />}
        columns={[
          inputColumn('Volume', measures.capacity, priceCell('volume')),
          inputColumn('Price', moneyIn(draft.currency || undefined), priceCell('cost')),
          {
            ...ACTIONS,
            cell: (row) => (
              <IconButton
                icon={Trash2}
                label={`Remove tank ${row + 1}`}
                onClick={() => change({ prices: prices.toSpliced(row, 1) })}
              />
            ),
          },
        ]}
      />
      <div className="table-bar">
        <Button icon={Plus} onClick={() => change({ prices: [...prices, { volume: '', cost: '' }] })}>
          Add a price
        </Button>
        <Button onClick={() => update({ storage: storageDraftOf() })}>Build no tanks</Button>
      </div>
    </>
  );
}
