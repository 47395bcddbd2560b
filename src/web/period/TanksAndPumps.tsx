import { useState, useTransition, type ReactNode } from 'react';
import { Legend } from '../map/Legend';
import { ElementLink } from '../map/selection';
import type { Network } from '../network/network';
import { ENERGY, figure, HOURS, quantity } from '../text/numbers';
import { listed } from '../text/words';
import { Button } from '../ui/Button';
import { Section } from '../ui/Page';
import { FlowPlot, LEVEL_LEGEND, LevelPlot } from './element-plots';
import { useSeries, type Moment, type Series } from './period';

/** Fills rows of two, three or four. */
const PLOTS_AT_A_TIME = 12;
/** Up to this many share the whole width. */
const FEW = 3;

interface Props {
  moment: Moment;
  network: Network;
}

interface GridProps {
  moment: Moment;
  quantity: 'level' | 'flow';
  ids: string[];
  children: (id: string, series: Series) => ReactNode;
}

/** A plot for each element, since their scales differ and many lines on one could not be told apart. */
function PlotGrid({ moment, quantity, ids, children }: GridProps): ReactNode {
  const [count, setCount] = useState(PLOTS_AT_A_TIME);
  const [isLoading, startLoading] = useTransition();
  const shown = ids.slice(0, count);
  const series = useSeries(moment.period, quantity, shown);
  return (
    <>
      <div className={ids.length <= FEW ? 'small-plots few' : 'small-plots'}>
        {shown.map((id, index) => (
          <div key={id}>{children(id, series[index])}</div>
        ))}
      </div>
      {ids.length > count && (
        <div className="row spread">
          <span className="muted">
            {figure(count)} of {figure(ids.length)}
          </span>
          <Button disabled={isLoading} onClick={() => startLoading(() => setCount(count + PLOTS_AT_A_TIME))}>
            Show more
          </Button>
        </div>
      )}
    </>
  );
}

function Caption({ name, now, children }: { name: ReactNode; now: string; children: ReactNode }): ReactNode {
  return (
    <>
      <div className="row spread">
        <strong>{name}</strong>
        <span>{now}</span>
      </div>
      <small>{children}</small>
    </>
  );
}

function TankLevels({ moment, network }: Props): ReactNode {
  const { tanks } = moment.period;
  const { head } = network.measures;
  return (
    <Section title="Tank levels">
      <Legend groups={[{ entries: LEVEL_LEGEND }]} />
      <PlotGrid moment={moment} quantity="level" ids={[...tanks.keys()]}>
        {(id, series) => (
          <>
            <Caption
              name={
                <>
                  Tank <ElementLink kind="node" id={id} />
                </>
              }
              now={quantity(series[moment.step], head)}
            >
              Lowest {quantity(tanks.get(id)?.lowestLevel, head)}, back to{' '}
              {quantity(tanks.get(id)?.refilledLevel, head)}
              {tanks.get(id)?.emptiesAsGiven && '. Empties as given'}
            </Caption>
            <LevelPlot {...{ id, series, moment, network }} />
          </>
        )}
      </PlotGrid>
    </Section>
  );
}

function PumpFlows({ moment, network }: Props): ReactNode {
  const { pumps } = moment.period;
  const runs = (id: string): boolean => (pumps.get(id)?.greatestFlow ?? 0) > 0;
  const [running, idle] = [[...pumps.keys()].filter(runs), [...pumps.keys()].filter((id) => !runs(id))];
  return (
    <Section title="Pump flows">
      {running.length > 0 && (
        <PlotGrid moment={moment} quantity="flow" ids={running}>
          {(id, series) => (
            <>
              <Caption
                name={
                  <>
                    Pump <ElementLink kind="link" id={id} />
                  </>
                }
                now={series[moment.step] ? quantity(series[moment.step], network.measures.flow) : 'Off'}
              >
                Runs for {quantity(pumps.get(id)?.runningHours, HOURS)}, draws{' '}
                {quantity(pumps.get(id)?.kilowattHours, ENERGY)}
                {pumps.get(id)?.beyondCurveAsGiven && '. Beyond its curve as given'}
              </Caption>
              <FlowPlot {...{ id, series, moment, network }} />
            </>
          )}
        </PlotGrid>
      )}
      {idle.length > 0 && <p className="muted">Off for the whole run: {listed(idle, idle.length, idle.length)}.</p>}
    </Section>
  );
}

export function TanksAndPumps(props: Props): ReactNode {
  const { tanks, pumps } = props.moment.period;
  return (
    <div className="stack padded">
      {tanks.size > 0 && <TankLevels {...props} />}
      {pumps.size > 0 && <PumpFlows {...props} />}
    </div>
  );
}
