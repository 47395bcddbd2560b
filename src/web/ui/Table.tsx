import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { List } from '../client/queries';
import { figure } from '../text/numbers';
import { ActionButton } from './ActionButton';
import { cellOf, layoutOf, textOf, type Column } from './columns';

export interface Sort {
  header: string;
  isDescending: boolean;
}

export interface TableProps<Row> {
  label: string;
  rows: Row[];
  /** Those that are false are left out. */
  columns: (Column<Row> | false)[];
  keyOf?: (row: Row) => string;
  isCurrent?: (row: Row) => boolean;
  /** Shown in place of a table without rows. */
  empty?: ReactNode;
}

interface Sorting {
  sort?: Sort;
  onSort?: (sort: Sort) => void;
}

function Heading<Row>({ column, sort, onSort }: { column: Column<Row> } & Sorting): ReactNode {
  const { header, measure, isHeaderHidden, value } = column;
  const direction = sort?.header !== header ? undefined : sort.isDescending ? 'descending' : 'ascending';
  const text = (
    <span className={isHeaderHidden ? 'visually-hidden' : undefined}>
      {header}
      {measure?.unit && <span className="unit"> ({measure.unit})</span>}
    </span>
  );
  return (
    <th scope="col" className={layoutOf(column)} aria-sort={direction}>
      {onSort && value ? (
        <button type="button" onClick={() => onSort({ header, isDescending: direction === 'ascending' })}>
          {text}
          {direction && (direction === 'ascending' ? <ArrowUp /> : <ArrowDown />)}
        </button>
      ) : (
        text
      )}
    </th>
  );
}

export function Table<Row>({
  label,
  rows,
  columns,
  keyOf,
  isCurrent,
  empty,
  ...sorting
}: TableProps<Row> & Sorting): ReactNode {
  if (rows.length === 0 && empty) return empty;
  const shown = columns.filter((column) => column !== false);
  const cells = (content: (column: Column<Row>) => ReactNode): ReactNode =>
    shown.map((column) => (
      <td key={column.header} className={layoutOf(column)}>
        {content(column)}
      </td>
    ));
  return (
    <div className="table-frame">
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map((column) => (
              <Heading key={column.header} column={column} {...sorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index} aria-current={isCurrent?.(row) || undefined}>
              {cells((column) => cellOf(column, row))}
            </tr>
          ))}
        </tbody>
        {shown.some(({ total }) => total !== undefined) && (
          <tfoot>
            <tr>{cells((column) => column.total !== undefined && textOf(column, column.total))}</tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}

export function ShowMore({ list: { items, totalCount, loadMore } }: { list: List<unknown> }): ReactNode {
  if (!loadMore) return null;
  return (
    <div className="table-bar">
      <span className="muted">
        {figure(items.length)} {totalCount === undefined ? 'so far' : `of ${figure(totalCount)}`}
      </span>
      <ActionButton act={loadMore}>Show more</ActionButton>
    </div>
  );
}

/** A table of a list that the server pages. */
export function ListTable<Row>({ list, ...table }: { list: List<Row> } & Omit<TableProps<Row>, 'rows'>): ReactNode {
  return (
    <>
      <Table rows={list.items} {...table} />
      <ShowMore list={list} />
    </>
  );
}
