import type { ReactNode } from 'react';
import { ElementLink } from '../map/selection';
import { changeIn, counted, ENERGY, figure, HOURS, moneyIn, PERCENT, percent, quantity, sum } from '../text/numbers';
import { elapsed } from '../text/run-times';
import { Amount, Stat, Stats } from '../ui/facts';
import { ZonesStat } from './reducers';
import { isNewLoop, tightestJunction, type Design, type Results } from './results';
import { TanksStat } from './tanks';

interface Props {
  design: Design;
  results: Results;
}

function EnergyStat({ period }: { period: NonNullable<Design['period']> }): ReactNode {
  const { hours, kilowattHours: after, kilowattHoursAsGiven: before } = period;
  const share = before ? ` (${quantity(100 * (after / before - 1), changeIn(PERCENT))})` : '';
  return (
    <Stat
      label={`Pumping energy in ${quantity(hours, HOURS)}`}
      note={typeof before === 'number' && `From ${quantity(before, ENERGY)} as given${share}`}
    >
      <Amount value={after} measure={ENERGY} />
    </Stat>
  );
}

/** Of a run it is the least at any step, so it stays as the slider moves. */
function leastMargin(results: Results): { junctionId: string; margin?: number | null; hours?: number } | undefined {
  if (!results.moment) return tightestJunction(results);
  return tightestJunction(results.moment.period);
}

export function DesignStats({ design, results }: Props): ReactNode {
  const { cost, lowerBound, currency, billOfWorks, states, period } = design;
  const { length, pressure, flow } = results.network.measures;
  const laid = [...results.built.values()].filter(
    ({ segments, renewal }) => segments.length > 0 || renewal?.kind === 'REPLACED',
  );
  const newPipe = billOfWorks.filter(({ renewal }) => renewal !== 'LINED');
  const lined = [...results.built.values()].filter(({ renewal }) => renewal?.kind === 'LINED');
  const wholeLength = { ...length, decimals: 0 };
  const loops = laid.filter((link) => isNewLoop(link, results.network.edges.get(link.linkId)));
  // Where there are tanks, water is drawn twice: from the mains and from them.
  const tanks = [...results.tanks.at.values()];
  const served = tanks.length > 0 ? tanks : [...results.junctions.values()].filter(({ demand }) => demand > 0);
  const { moment } = results;
  const least = leastMargin(results);
  const under = !moment && (states.length > 1 || period) ? ` (${results.loadingId})` : '';
  return (
    <Stats>
      <Stat
        label="Total cost"
        note={
          cost.pipes < cost.total
            ? `${percent(cost.pipes / cost.total)} of it is pipe`
            : cost.total > 0 && 'All of it is pipe'
        }
      >
        <Amount value={cost.total} measure={moneyIn(currency)} />
      </Stat>
      {lowerBound && cost.total > 0 && (
        <Stat
          label="Proven lower bound"
          note={
            <span title={lowerBound.notes.join(' ')}>
              {percent(Math.ceil(1000 * lowerBound.gap) / 1000)} below the cost
            </span>
          }
        >
          <Amount value={Math.floor(lowerBound.cost)} measure={moneyIn(currency)} />
        </Stat>
      )}
      <Stat
        label="New pipe"
        note={`${counted(laid.length, 'link')}, ${counted(new Set(newPipe.map(({ diameter }) => diameter)).size, 'size')}`}
      >
        <Amount value={sum(newPipe, (pipe) => pipe.length)} measure={wholeLength} />
      </Stat>
      {lined.length > 0 && (
        <Stat label="Lined pipe" note={counted(lined.length, 'link')}>
          <Amount
            value={sum(billOfWorks, (work) => (work.renewal === 'LINED' ? work.length : 0))}
            measure={wholeLength}
          />
        </Stat>
      )}
      <TanksStat design={design} results={results} />
      <ZonesStat design={design} results={results} />
      <Stat
        label="New loops"
        note={
          loops.length > 0 &&
          `Costing ${quantity(
            sum(loops, (link) => link.cost),
            moneyIn(currency),
          )}`
        }
      >
        {figure(loops.length)}
      </Stat>
      <Stat
        label="Least pressure margin"
        note={
          least && (
            <>
              At junction <ElementLink kind="node" id={least.junctionId} hours={least.hours} />
              {least.hours !== undefined && ` (${elapsed(least.hours)})`}
              {under}
            </>
          )
        }
      >
        <Amount value={least?.margin} measure={pressure} />
      </Stat>
      <Stat
        label="Demand served"
        note={
          tanks.length > 0
            ? 'As a daily mean'
            : `At ${counted(served.length, 'junction')}${moment ? ` (${elapsed(moment.period.hours[moment.step])})` : under}`
        }
      >
        <Amount value={sum<{ demand: number }>(served, ({ demand }) => demand)} measure={flow} />
      </Stat>
      {period && results.network.devices.some(({ kind }) => kind === 'pump') && <EnergyStat period={period} />}
    </Stats>
  );
}
