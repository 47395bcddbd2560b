import type { MouseEvent, ReactNode } from 'react';
import { Line, type Pixel } from '../charts/marks';
import { Plot, type Scales } from '../charts/Plot';
import { addressOfTime } from '../map/selection';
import { COLORS, type LegendGroup, type Stroke } from '../map/symbols';
import type { Measure } from '../text/numbers';
import { useAddress } from '../ui/use-address';
import { stepNearest, type Moment, type Series } from './period';

export const SERIES: Stroke = { color: COLORS.blue, width: 1.75 };
const CURSOR: Stroke = { color: COLORS.ink, width: 1 };
const HEIGHT = 170;

/** A level to read the series against. */
export interface Guide {
  value: number;
  stroke: Stroke;
  /** Where it applies to only the end of the run. */
  fromHours?: number;
}

interface Props {
  label: string;
  title: string;
  measure: Measure;
  moment: Moment;
  series: Series;
  /** Each value holds for its step, as a flow does. Otherwise it runs straight to the next, as a level does. */
  isHeld?: boolean;
  guides?: Guide[];
  legend?: LegendGroup['entries'];
}

/** One line for each stretch of steps that have a value. */
function linesOf(hours: number[], series: Series, isHeld: boolean, { x, y }: Scales): Pixel[][] {
  const lines: Pixel[][] = [];
  series.forEach((value, step) => {
    if (value === null) return;
    if (step === 0 || series[step - 1] === null) lines.push([]);
    const times = hours.slice(step, step + (isHeld ? 2 : 1));
    lines[lines.length - 1].push(...times.map((time): Pixel => [x(time), y(value)]));
  });
  return lines;
}

/** One quantity over the run, with a cursor at the time on show. A click goes to another time. */
export function SeriesPlot({
  label,
  title,
  measure,
  moment,
  series,
  isHeld = false,
  guides = [],
  legend,
}: Props): ReactNode {
  const [, change] = useAddress();
  const { period, step } = moment;
  const end = period.hours[period.hours.length - 1];
  const [now, value] = [period.hours[step], series[step]];
  const values = [...series.filter((one) => one !== null), ...guides.map((guide) => guide.value)];

  function click({ clientX, currentTarget }: MouseEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    change(addressOfTime(period.hours[stepNearest(period, (end * (clientX - left)) / width)]));
  }

  return (
    <Plot
      {...{ label, legend }}
      height={HEIGHT}
      x={{ title: 'Time in the run', unit: 'h', values: [0, end], isTight: true, isHours: true }}
      y={{ title, unit: measure.unit, values: values.length > 0 ? values : [0] }}
    >
      {(scales) => {
        const { x, y, left, right, top, bottom } = scales;
        return (
          <>
            {guides.map((guide, index) => (
              <Line
                key={index}
                stroke={guide.stroke}
                points={[
                  [x(guide.fromHours ?? 0), y(guide.value)],
                  [right, y(guide.value)],
                ]}
              />
            ))}
            {linesOf(period.hours, series, isHeld, scales).map((points, index) => (
              <Line key={index} stroke={SERIES} points={points} />
            ))}
            <Line
              stroke={CURSOR}
              points={[
                [x(now), top],
                [x(now), bottom],
              ]}
            />
            {value !== null && <circle cx={x(now)} cy={y(value)} r={3.5} fill={CURSOR.color} />}
            <rect
              className="time-target"
              x={left}
              y={top}
              width={Math.max(0, right - left)}
              height={bottom - top}
              onClick={click}
            />
          </>
        );
      }}
    </Plot>
  );
}
