import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { LINK_STATES, type LinkState } from '../../network/input-theme';
import { VALVE_ENDS } from '../../network/isolation-valves';
import type { Junction, Link } from '../../network/network';
import { CurrencyField, PriceListField } from '../../team/PriceLists';
import { priceIn, type Measure } from '../../text/numbers';
import { Button, IconButton } from '../../ui/Button';
import { ACTIONS, type Column } from '../../ui/columns';
import { NumberField, Select } from '../../ui/fields';
import { PagedTable } from '../../ui/PagedTable';
import { Empty } from '../../ui/states';
import { Table } from '../../ui/Table';
import { linkDraftOf, priceDraftOf, type DraftProps, type LinkDraft, type PriceDraft } from './draft';

interface Cell {
  label: string;
  value: string;
  set: (value: string) => void;
}

export function inputColumn<Row>(header: string, measure: Measure, cellOf: (row: Row) => Cell | false): Column<Row> {
  function cell(row: Row): ReactNode {
    const given = cellOf(row);
    return given ? (
      <input
        type="number"
        step="any"
        aria-label={`${header} of ${given.label}`}
        value={given.value}
        onChange={({ target }) => given.set(target.value)}
      />
    ) : (
      '–'
    );
  }
  return { header, measure, cell };
}

export function DemandEditor({ network: { junctions, measures, operation }, draft, update }: DraftProps): ReactNode {
  return (
    <>
      <div className="filters">
        <NumberField
          label="Multiply all demands by"
          hint={
            operation
              ? 'The new ones below included. A demand keeps its patterns, which scale with it.'
              : 'The new ones below included.'
          }
          min={0}
          value={draft.demandFactor}
          onChange={({ target }) => update({ demandFactor: target.value })}
        />
      </div>
      <PagedTable
        label="Junctions"
        rows={junctions}
        keyOf={({ id }) => id}
        isCurrent={({ id }) => Boolean(draft.demands.get(id))}
        columns={[
          { header: 'Junction', value: ({ id }) => id },
          { header: 'Elevation', measure: measures.head, value: ({ elevation }) => elevation },
          { header: 'Demand now', measure: measures.flow, value: ({ demand }) => demand },
          inputColumn<Junction>('New demand', measures.flow, ({ id }) => ({
            label: `junction ${id}`,
            value: draft.demands.get(id) ?? '',
            set: (value) => update({ demands: new Map(draft.demands).set(id, value) }),
          })),
        ]}
      />
    </>
  );
}

export function LinkEditor({ network: { links, measures }, draft, update }: DraftProps): ReactNode {
  const draftFor = (link: Link): LinkDraft => draft.links.get(link.id) ?? linkDraftOf(link);
  const change = (link: Link, changes: Partial<LinkDraft>): void =>
    update({ links: new Map(draft.links).set(link.id, { ...draftFor(link), ...changes }) });
  const sizeCell = (field: 'diameter' | 'roughness') => (link: Link) =>
    draftFor(link).state !== 'candidate' && {
      label: `link ${link.id}`,
      value: draftFor(link)[field],
      set: (value: string) => change(link, { [field]: value }),
    };
  const allowColumn = (header: string, field: 'allowReplace' | 'allowLining'): Column<Link> => ({
    header,
    cell: (link) =>
      draftFor(link).state === 'candidate' ? (
        '–'
      ) : (
        <input
          type="checkbox"
          aria-label={`${header}: link ${link.id}`}
          checked={draftFor(link)[field]}
          onChange={({ target }) => change(link, { [field]: target.checked })}
        />
      ),
  });
  return (
    <PagedTable
      label="Links"
      rows={links}
      keyOf={({ id }) => id}
      isCurrent={({ id }) => draft.links.has(id)}
      columns={[
        { header: 'Link', value: ({ id }) => id },
        { header: 'Ends', value: ({ from, to }) => `${from} to ${to}` },
        {
          header: 'State',
          cell: (link) => (
            <Select
              aria-label={`State of link ${link.id}`}
              options={LINK_STATES}
              value={draftFor(link).state}
              onChange={({ target }) => change(link, { state: target.value as LinkState })}
            />
          ),
        },
        allowColumn('May be replaced', 'allowReplace'),
        allowColumn('May be lined', 'allowLining'),
        inputColumn('Diameter', measures.diameter, sizeCell('diameter')),
        inputColumn('Roughness', measures.roughness, sizeCell('roughness')),
        {
          header: 'Isolation valves',
          cell: (link) => (
            <Select
              aria-label={`Isolation valves of link ${link.id}`}
              options={VALVE_ENDS}
              value={draftFor(link).valves}
              onChange={({ target }) => change(link, { valves: target.value as LinkDraft['valves'] })}
            />
          ),
        },
      ]}
    />
  );
}

const withNewRow = (prices: PriceDraft[]): PriceDraft[] => [
  ...prices,
  { ...priceDraftOf({}), roughness: prices.at(-1)?.roughness ?? '' },
];

function priceColumns(
  prices: PriceDraft[],
  set: (prices: PriceDraft[]) => void,
  measures: DraftProps['network']['measures'],
  currency: string,
  hasClasses = false,
): Column<number>[] {
  const priceCell = (field: Exclude<keyof PriceDraft, 'example'>) => (index: number) => ({
    label: `row ${index + 1}`,
    value: prices[index][field],
    set: (value: string) => set(prices.with(index, { ...prices[index], [field]: value })),
  });
  const textColumn = (header: string, field: 'name' | 'material'): Column<number> => ({
    header,
    cell(index) {
      const { label, value, set: change } = priceCell(field)(index);
      return (
        <input
          aria-label={`${header} of ${label}`}
          size={field === 'name' ? 16 : 8}
          value={value}
          onChange={({ target }) => change(target.value)}
        />
      );
    },
  });
  return [
    ...(hasClasses ? [textColumn('Name', 'name'), textColumn('Material', 'material')] : []),
    inputColumn('Diameter', measures.diameter, priceCell('diameter')),
    inputColumn('Roughness', measures.roughness, priceCell('roughness')),
    ...(hasClasses ? [inputColumn('Working pressure', measures.head, priceCell('maxPressure'))] : []),
    inputColumn('Price', priceIn(currency || undefined, measures.length), priceCell('cost')),
    {
      ...ACTIONS,
      cell: (index) => (
        <IconButton icon={Trash2} label={`Remove row ${index + 1}`} onClick={() => set(prices.toSpliced(index, 1))} />
      ),
    },
  ];
}

export function LiningEditor({ network: { measures }, draft: { linings, currency }, update }: DraftProps): ReactNode {
  return (
    <>
      <div className="filters">
        <Button icon={Plus} onClick={() => update({ linings: withNewRow(linings) })}>
          Add a lining
        </Button>
      </div>
      <Table
        label="Prices of lining"
        rows={[...linings.keys()]}
        empty={
          <Empty title="No prices of lining">
            Each row prices the cleaning and lining of pipe up to its diameter, and gives the roughness that results.
          </Empty>
        }
        columns={priceColumns(linings, (changed) => update({ linings: changed }), measures, currency)}
      />
    </>
  );
}

export function PriceEditor({
  network: { measures },
  draft,
  update,
  teamId,
}: DraftProps & { teamId: string }): ReactNode {
  const { prices, currency, priceListId } = draft;
  const addSize = (): void => update({ prices: withNewRow(prices) });
  return (
    <>
      <div className="filters">
        <PriceListField
          teamId={teamId}
          none="The prices below"
          value={priceListId}
          onChange={({ target }) => update({ priceListId: target.value })}
        />
        {!priceListId && (
          <CurrencyField value={currency} onChange={({ target }) => update({ currency: target.value.toUpperCase() })} />
        )}
        {!priceListId && (
          <Button icon={Plus} onClick={addSize}>
            Add a size
          </Button>
        )}
      </div>
      <Table
        label="Prices"
        rows={priceListId ? [] : [...prices.keys()]}
        empty={
          <Empty
            title={priceListId ? "The list's sizes, prices and currency replace the scenario's" : 'No sizes yet'}
          />
        }
        columns={priceColumns(prices, (changed) => update({ prices: changed }), measures, currency, true)}
      />
    </>
  );
}
