// A design's new tanks in tables and words.
import type { ReactNode } from 'react';
import { ElementLink, JUNCTION_ID } from '../map/selection';
import type { Edge, NetworkNode } from '../network/network';
import { counted, HOURS, moneyIn, quantity, sum, type Measures } from '../text/numbers';
import { listed } from '../text/words';
import { Amount, Stat, type FactList } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { PagedTable } from '../ui/PagedTable';
import type { Design, Results } from './results';
import { tankAbove, type NewTank } from './tank-zones';

interface Props {
  design: Design;
  results: Results;
}

/** In a unit of head. Less is what EPANET leaves of an exact pressure. */
const SHORTFALL = 0.005;

function dayInWords({ day }: NewTank, { capacity, pressure }: Measures): string | undefined {
  if (!day) return undefined;
  if (day.isTooSmall) return `Too small: needs ${quantity(day.neededVolume, capacity)}`;
  if (typeof day.emptyAtHours === 'number') return `Runs dry after ${quantity(day.emptyAtHours, HOURS)}`;
  if (!day.refills) return 'Does not refill';
  const short = -(day.leastMargin ?? 0);
  return short > SHORTFALL ? `${quantity(short, pressure)} short of pressure` : 'Never empties';
}

export function TankSchedule({ design, results: { tanks, network } }: Props): ReactNode {
  const { measures } = network;
  return (
    <PagedTable
      label="New tanks"
      rows={[...tanks.at.values()]}
      columns={[
        { ...JUNCTION_ID, value: ({ junctionId }) => junctionId },
        { header: 'Height', measure: measures.head, value: ({ height }) => height },
        { header: 'Volume', measure: measures.capacity, value: ({ volume }) => volume },
        { header: 'Mean demand', measure: measures.flow, value: ({ demand }) => demand },
        {
          header: 'Serves',
          layout: 'wrap',
          cell: ({ junctionIds }) => listed(junctionIds),
          value: ({ junctionIds }) => junctionIds.join(', '),
        },
        { header: 'Over the day', value: (tank) => dayInWords(tank, measures) },
        { header: 'Cost', measure: moneyIn(design.currency), value: ({ cost }) => cost },
      ]}
    />
  );
}

export function TanksStat({ design, results: { tanks, network } }: Props): ReactNode {
  if (tanks.at.size === 0) return null;
  return (
    <Stat
      label="New tanks"
      note={`${counted(tanks.at.size, 'tank')}, ${quantity(design.cost.tanks, moneyIn(design.currency))}`}
    >
      <Amount
        value={sum([...tanks.at.values()], ({ volume }) => volume)}
        measure={{ ...network.measures.capacity, decimals: 0 }}
      />
    </Stat>
  );
}

export function tanksAreInDoubt({ verification: { day } }: Design): boolean {
  return !!day && (!day.isSolved || day.tooSmallCount + day.failingCount > 0);
}

export function DayWarning({ design }: Pick<Props, 'design'>): ReactNode {
  const { day } = design.verification;
  if (!day || !tanksAreInDoubt(design)) return null;
  const title =
    day.tooSmallCount > 0
      ? `Too small for the hours: ${counted(day.tooSmallCount, 'tank')}`
      : day.isSolved
        ? `Not lasting the day: ${counted(day.failingCount, 'tank')}`
        : "The tanks' day could not be run";
  return (
    <Notice tone="warning" title={title}>
      <p>The tab New tanks says what became of each, and the volume that would do.</p>
    </Notice>
  );
}

export function tankFacts(element: NetworkNode | Edge, design: Design, { tanks, network, flows }: Results): FactList {
  const { measures } = network;
  const tank = 'line' in element ? flows.has(element.id) && tankAbove(element, tanks) : tanks.serving.get(element.id);
  if (!tank) return {};
  if ('line' in element || tank.junctionId !== element.id)
    return { 'Fed by the tank at': <ElementLink kind="node" id={tank.junctionId} /> };
  return {
    Demand: undefined,
    'Above its minimum': undefined,
    'New tank': `${quantity(tank.volume, measures.capacity)}, ${quantity(tank.height, measures.head)} above the ground`,
    Serves: listed(tank.junctionIds),
    'Their mean demand': quantity(tank.demand, measures.flow),
    'Over the day': dayInWords(tank, measures),
    Cost: quantity(tank.cost, moneyIn(design.currency)),
  };
}
