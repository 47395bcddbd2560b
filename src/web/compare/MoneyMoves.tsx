import type { ReactNode } from 'react';
import { sizeInWords } from '../design/results';
import { COST_PARTS } from '../design/tables';
import type { PipeQuantity } from '../generated/graphql';
import { COLORS } from '../map/symbols';
import { changeIn, moneyIn, quantity, sum, type Measure, type Measures } from '../text/numbers';
import type { Column } from '../ui/columns';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { Table } from '../ui/Table';
import { CHANGE_NAMES, type Comparison, type Overlay } from './comparison';

/** Less than this is rounding. */
const LEAST_MOVE = 0.5;

/** Savings go left of the line and extra cost goes right. */
function Bars({ moves, money }: { moves: [label: string, change: number][]; money: Measure }): ReactNode {
  const largest = Math.max(...moves.map(([, change]) => Math.abs(change)));
  return (
    <dl className="bars">
      {moves.map(([label, change]) => {
        const width = (50 * Math.abs(change)) / largest;
        return (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{quantity(change, changeIn(money))}</dd>
            <dd aria-hidden>
              <svg width="100%" height={10}>
                <rect
                  x={`${change < 0 ? 50 - width : 50}%`}
                  width={`${width}%`}
                  y={1}
                  height={8}
                  fill={change < 0 ? COLORS.sky : COLORS.pipe}
                />
                <line className="axis" x1="50%" x2="50%" y2={10} />
              </svg>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

export function MoneyMoves({
  comparison: { base, costChange },
  overlay,
}: {
  comparison: Comparison;
  overlay: Overlay;
}): ReactNode {
  if (!costChange)
    return (
      <Notice tone="warning">
        The two designs are priced in different currencies, so their costs are not compared.
      </Notice>
    );
  const changes = [...overlay.changes.values()];
  const byKind = Object.entries(CHANGE_NAMES).map(([kind, name]): [string, number] => [
    `${name} links`,
    sum(
      changes.filter((change) => change.kind === kind),
      (change) => change.costChange ?? 0,
    ),
  ]);
  const moves: [string, number][] = [
    ...byKind,
    ['The same pipe at other prices', costChange.pipes - sum(byKind, ([, change]) => change)],
    ...COST_PARTS.filter(([part]) => part !== 'pipes').map(([part, label]): [string, number] => [
      label,
      costChange[part],
    ]),
  ];
  const shown = moves.filter(([, change]) => Math.abs(change) >= LEAST_MOVE);
  return (
    <Section title="Where the money moved">
      {shown.length > 0 ? (
        <Bars moves={shown} money={moneyIn(base.currency)} />
      ) : (
        <p className="muted">The two designs cost the same in every part.</p>
      )}
    </Section>
  );
}

interface QuantityProps {
  comparison: Comparison;
  bills: PipeQuantity[][];
  measures: Measures;
}

export function QuantityChanges({ comparison: { base, costChange }, bills, measures }: QuantityProps): ReactNode {
  // A size converted from other units may differ in its last digits.
  const nameOf = (pipe: PipeQuantity): string => sizeInWords(pipe, measures);
  const sizes = [
    ...new Set(
      bills
        .flat()
        .sort((a, b) => a.diameter - b.diameter)
        .map(nameOf),
    ),
  ];
  const amount = (side: number, field: 'length' | 'cost') => (size: string) =>
    sum(
      bills[side].filter((pipe) => nameOf(pipe) === size),
      (pipe) => pipe[field],
    );
  const change = (field: 'length' | 'cost') => (size: string) => amount(1, field)(size) - amount(0, field)(size);
  const totalled = (header: string, measure: Measure, value: (size: string) => number): Column<string> => ({
    header,
    measure,
    value,
    total: sum(sizes, value),
  });
  return (
    <Table
      label="New pipe by size"
      rows={sizes}
      columns={[
        { header: 'Size', value: (size) => size, total: 'Total' },
        totalled('Base', measures.length, amount(0, 'length')),
        totalled('Other', measures.length, amount(1, 'length')),
        totalled('Change in length', changeIn(measures.length), change('length')),
        Boolean(costChange) && totalled('Change in cost', changeIn(moneyIn(base.currency)), change('cost')),
      ]}
    />
  );
}
