import { useState, type ReactNode } from 'react';
import type { ColumnMeaningInput, ImportTable } from '../generated/graphql';
import { counted } from '../text/numbers';
import { Select } from '../ui/fields';
import { Badge } from '../ui/Notice';
import { Card } from '../ui/Page';
import { Table } from '../ui/Table';
import type { Finding } from './use-preview';

const KINDS: Record<NonNullable<ImportTable['kind']>, string> = {
  LOADINGS: 'Loadings',
  HYDRANTS: 'Hydrants',
  ISOLATION_VALVES: 'Isolation valves',
  NODES: 'Nodes',
  LINKS: 'Links',
  PUMPS: 'Pumps',
  VALVES: 'Valves',
  PRICES: 'Prices',
};
const IGNORE = 'Ignore';

type ImportColumn = ImportTable['columns'][number];

interface Choosing {
  chosen: ColumnMeaningInput[];
  onChange: (chosen: ColumnMeaningInput[]) => void;
}

function TableColumns({
  table,
  isInDoubt,
  chosen,
  onChange,
}: { table: ImportTable; isInDoubt: boolean } & Choosing): ReactNode {
  const { file, part, line, kind, meanings, columns } = table;
  // It stays open once its doubt is settled, as the user may not have finished.
  const [isOpen, setOpen] = useState<boolean>();
  const place = [file, part, line && `row ${line}`].filter(Boolean).join(', ');
  const unread = columns.filter(({ meaning }) => !meaning).length;
  const choiceFor = ({ heading }: ImportColumn): ColumnMeaningInput | undefined =>
    chosen.find((choice) => choice.file === file && choice.heading === heading);

  function choose(column: ImportColumn, meaning: string, unit?: string | null): void {
    const others = chosen.filter((choice) => choice !== choiceFor(column));
    onChange(meaning ? [...others, { file, heading: column.heading, meaning, unit: unit || undefined }] : others);
  }

  function meaningOf(column: ImportColumn): ReactNode {
    const choice = choiceFor(column);
    const none = choice ? 'From the heading' : !column.meaning && 'Not read';
    return (
      <Select
        aria-label={`Meaning of ${column.heading}`}
        options={[...(none ? [['', none]] : []), ...meanings.map((name) => [name, name])] as [string, string][]}
        value={choice?.meaning ?? column.meaning ?? ''}
        onChange={({ target }) => choose(column, target.value, choice?.unit)}
      />
    );
  }

  function unitOf(column: ImportColumn): ReactNode {
    const choice = choiceFor(column);
    const meaning = choice?.meaning ?? column.meaning;
    if (!meaning || meaning === IGNORE) return null;
    return (
      <input
        aria-label={`Unit of ${column.heading}`}
        size={12}
        placeholder={column.unit ?? undefined}
        value={choice?.unit ?? ''}
        onChange={({ target }) => choose(column, meaning, target.value)}
      />
    );
  }

  return (
    <details open={isOpen ?? isInDoubt} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {place} {kind ? <Badge tone="info">{KINDS[kind]}</Badge> : <Badge tone="bad">Not known</Badge>}{' '}
        {unread > 0 && <span className="muted">{counted(unread, 'column')} not read</span>}
      </summary>
      <div className="stack">
        <Table
          label={`Columns of ${place}`}
          rows={columns}
          columns={[
            { header: 'Heading', value: ({ heading }) => heading },
            { header: 'Means', cell: meaningOf },
            { header: 'Unit', cell: unitOf },
            ...(columns.at(0)?.values ?? []).map((_, row) => ({
              header: `Row ${row + 1}`,
              value: ({ values }: ImportColumn) => values[row],
            })),
          ]}
        />
      </div>
    </details>
  );
}

/** Shows each table's first rows, and lets the user say what its headings mean. */
export function ColumnsCard({
  tables,
  findings,
  ...choosing
}: { tables: ImportTable[]; findings: Finding[] } & Choosing): ReactNode {
  if (tables.length === 0) return null;
  const isInDoubt = ({ kind, file, line }: ImportTable): boolean =>
    !kind || findings.some((finding) => finding.needsAction && finding.file === file && finding.line === line);
  return (
    <Card title="Columns" padded>
      <small className="muted">
        Say what a heading means, or that it is to be ignored. A unit may be such as L/s, ft or 1000 Rs per 6 m.
      </small>
      {tables.map((table, at) => (
        <TableColumns key={`${table.file} ${at}`} table={table} isInDoubt={isInDoubt(table)} {...choosing} />
      ))}
    </Card>
  );
}
