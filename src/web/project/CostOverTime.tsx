import type { ReactNode } from 'react';
import { paths } from '../app/paths';
import { Line, PointLink, seriesMarker } from '../charts/marks';
import { Plot } from '../charts/Plot';
import type { List } from '../client/queries';
import type { DesignRowFragment } from '../generated/graphql';
import { COLORS, type LegendGroup, type Stroke } from '../map/symbols';
import { counted, moneyIn, quantity } from '../text/numbers';
import { redundancyName } from '../text/words';
import { byline } from './names';

const BASELINE: Stroke = { color: COLORS.ink, width: 1, dash: [5, 4] };

const timeOf = ({ createdAt }: DesignRowFragment): number => Date.parse(createdAt);

export function CostOverTime({
  list: { items: designs, totalCount = designs.length },
  baseline,
}: {
  list: List<DesignRowFragment>;
  baseline?: DesignRowFragment | null;
}): ReactNode {
  const { currency } = designs.find(({ isVariant }) => !isVariant) ?? designs[0];
  const money = moneyIn(currency);
  const own = designs.filter(({ isVariant }) => !isVariant);
  if (own.length === 0) return null;
  const plotted = own.filter((design) => design.currency === currency).sort((a, b) => timeOf(a) - timeOf(b));
  const level = baseline?.currency === currency ? baseline?.cost.total : undefined;
  const series = [...new Map(plotted.map(({ scenarioVersion: { scenario } }) => [scenario.id, scenario.name]))].map(
    ([id, name], index) => ({
      id,
      name,
      marker: seriesMarker(index),
      members: plotted.filter(({ scenarioVersion }) => scenarioVersion.scenario.id === id),
    }),
  );
  const legend: LegendGroup['entries'] = series.map(({ name, marker }) => [name, marker]);
  if (level !== undefined) legend.push([`Baseline, ${quantity(level, money)}`, BASELINE]);
  const describe = (design: DesignRowFragment): string =>
    [
      design.title,
      quantity(design.cost.total, money),
      redundancyName(design.redundancy.level, design.redundancy.failureDemand),
      byline(design),
    ].join(' · ');

  return (
    <div className="padded">
      <Plot
        label="Cost over time"
        height={200}
        legend={legend}
        x={{ title: 'Time of design', values: plotted.map(timeOf), isTime: true }}
        y={{
          title: 'Cost',
          unit: money.unit,
          values: [...plotted.map(({ cost }) => cost.total), level ?? plotted[0].cost.total],
        }}
      >
        {({ x, y, left, right }) => (
          <>
            {level !== undefined && (
              <Line
                points={[
                  [left, y(level)],
                  [right, y(level)],
                ]}
                stroke={BASELINE}
              />
            )}
            {series.map(({ id, marker, members }) => (
              <g key={id}>
                <Line
                  points={members.map((design) => [x(timeOf(design)), y(design.cost.total)])}
                  stroke={{ color: marker.color, width: 1 }}
                />
                {members.map((design) => (
                  <PointLink
                    key={design.id}
                    at={[x(timeOf(design)), y(design.cost.total)]}
                    to={paths.design(design)}
                    label={describe(design)}
                    marker={design.isBaseline ? { ...marker, color: COLORS.ink, radius: 6 } : marker}
                  />
                ))}
              </g>
            ))}
          </>
        )}
      </Plot>
      {designs.length < totalCount && (
        <small>Not plotted: {counted(totalCount - designs.length, 'design')} not yet listed below.</small>
      )}
      {own.length < designs.length && (
        <small>Not plotted: {counted(designs.length - own.length, 'variant')}, made by studies for other inputs.</small>
      )}
      {plotted.length < own.length && (
        <small>Not plotted: {counted(own.length - plotted.length, 'design')} in another currency.</small>
      )}
    </div>
  );
}
