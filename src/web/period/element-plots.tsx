import type { ReactNode } from 'react';
import { COLORS, type LegendGroup, type Stroke } from '../map/symbols';
import { titleOf } from '../network/element-facts';
import type { Edge, Network, NetworkNode } from '../network/network';
import { scaled } from '../text/numbers';
import { Section } from '../ui/Page';
import { useSeries, type Moment, type Series } from './period';
import { SERIES, SeriesPlot, type Guide } from './SeriesPlot';

const BOUND: Stroke = { color: COLORS.grey, width: 1.25 };
const REQUIRED: Stroke = { color: COLORS.vermilion, width: 1.5, dash: [5, 3] };

export const LEVEL_LEGEND: LegendGroup['entries'] = [
  ['Level', SERIES],
  ['Empty and full', BOUND],
  ['To come back to', REQUIRED],
];

export interface ElementPlotProps {
  id: string;
  series: Series;
  moment: Moment;
  network: Network;
  legend?: LegendGroup['entries'];
}

export function LevelPlot({ id, network, ...plot }: ElementPlotProps): ReactNode {
  const { tanks, hours } = plot.moment.period;
  const tank = network.sources.find((source) => source.id === id)?.tank;
  const summary = tanks.get(id);
  const guides: Guide[] = tank ? [tank.minLevel, tank.maxLevel].map((value) => ({ value, stroke: BOUND })) : [];
  if (summary) guides.push({ value: summary.requiredLevel, stroke: REQUIRED, fromHours: hours[hours.length - 1] / 2 });
  return (
    <SeriesPlot {...plot} label={`Level of tank ${id}`} title="Level" measure={network.measures.head} guides={guides} />
  );
}

export function FlowPlot({ id, network, ...plot }: ElementPlotProps): ReactNode {
  const edge = network.edges.get(id);
  return (
    <SeriesPlot
      {...plot}
      label={`Flow in ${edge?.kind} ${id}`}
      title={edge?.kind === 'pump' ? 'Flow' : `Flow towards ${edge?.to}`}
      measure={network.measures.flow}
      guides={[{ value: 0, stroke: BOUND }]}
      isHeld
    />
  );
}

function PressurePlot({ id, network, series, ...plot }: ElementPlotProps): ReactNode {
  const { pressure } = network.measures;
  const summary = plot.moment.period.junctions.get(id);
  const guides =
    typeof summary?.margin === 'number'
      ? [{ value: scaled(summary.leastPressure - summary.margin, pressure), stroke: REQUIRED }]
      : [];
  return (
    <SeriesPlot
      {...plot}
      label={`Pressure at junction ${id}`}
      title="Pressure"
      measure={pressure}
      series={series.map((value) => value && scaled(value, pressure))}
      guides={guides}
      legend={
        guides.length > 0
          ? [
              ['Pressure', SERIES],
              ['Minimum', REQUIRED],
            ]
          : undefined
      }
      isHeld
    />
  );
}

interface Props {
  element: NetworkNode | Edge;
  moment: Moment;
  network: Network;
}

function LoadedPlot({ element: { id, kind }, ...props }: Props): ReactNode {
  const quantity = kind === 'junction' ? 'pressure' : kind === 'source' ? 'level' : 'flow';
  const [series] = useSeries(props.moment.period, quantity, [id]);
  if (series.every((value) => value === null)) return <p className="muted">No water reaches it.</p>;
  if (quantity === 'level') return <LevelPlot {...{ id, series, ...props }} legend={LEVEL_LEGEND} />;
  return quantity === 'flow' ? (
    <FlowPlot {...{ id, series, ...props }} />
  ) : (
    <PressurePlot {...{ id, series, ...props }} />
  );
}

/** A junction's pressure, a tank's level or a link's flow. A reservoir has none of them. */
export function ElementOverTime(props: Props): ReactNode {
  const { element } = props;
  if (element.kind === 'source' && !element.tank) return null;
  return (
    <Section key={titleOf(element)} title="Over the run">
      <LoadedPlot {...props} />
    </Section>
  );
}
