import { scaleLinear, scaleTime } from 'd3-scale';
import type { ReactNode } from 'react';
import { Legend } from '../map/Legend';
import type { LegendGroup } from '../map/symbols';
import { figure } from '../text/numbers';
import { useSize } from '../ui/use-size';

export interface Axis {
  title: string;
  unit?: string;
  /** The axis covers them all. */
  values: number[];
  /** The values are milliseconds since 1970. */
  isTime?: boolean;
  /** The values are hours, so ticks fall on even parts of a day. */
  isHours?: boolean;
  /** Names for the values 0, 1, 2 and so on. */
  categories?: string[];
  /** Ends at the least and greatest values, with no room beyond. */
  isTight?: boolean;
}

export interface Scales {
  x: (value: number) => number;
  y: (value: number) => number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface Ruler {
  place: (value: number) => number;
  ticks: { value: number; text: string }[];
}

const MARGIN = { top: 26, right: 20, bottom: 40 };
const PIXELS_A_CHARACTER = 6.6;
const MINUTE = 60_000;
const TICK_HOURS = [0.25, 0.5, 1, 2, 3, 6, 12, 24, 48];
const TICK_TIME = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const TICK_DAY = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });

function domainOf({ values, isTime, isTight }: Axis): [number, number] {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (isTight && most > least) return [least, most];
  const room = isTime
    ? Math.max(0.05 * (most - least), 3 * MINUTE)
    : 0.07 * (most - least) || 0.05 * Math.abs(most) || 1;
  return [least - room, most + room];
}

function hourTicks([first, last]: number[], count: number): number[] {
  const apart = TICK_HOURS.find((hours) => (last - first) / hours <= 1.5 * count) ?? last - first;
  return Array.from({ length: Math.floor((last - first) / apart) + 1 }, (_, index) => first + index * apart);
}

function rulerOf(axis: Axis, range: [number, number], count: number): Ruler {
  if (axis.categories) {
    const place = scaleLinear([-0.5, axis.categories.length - 0.5], range);
    return { place, ticks: axis.categories.map((text, value) => ({ value, text })) };
  }
  if (axis.isTime) {
    const place = scaleTime(domainOf(axis), range);
    const textOf = (date: Date): string =>
      (date.getHours() + date.getMinutes() === 0 ? TICK_DAY : TICK_TIME).format(date);
    const dates = place.ticks(count).filter((date) => date.getSeconds() === 0);
    return { place, ticks: dates.map((date) => ({ value: date.getTime(), text: textOf(date) })) };
  }
  const place = scaleLinear(domainOf(axis), range);
  const values = axis.isHours ? hourTicks(place.domain(), count) : place.ticks(count);
  return { place, ticks: values.map((value) => ({ value, text: figure(value, 6, { trim: true }) })) };
}

const titleOf = ({ title, unit }: Axis): string => (unit ? `${title} (${unit})` : title);

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  height?: number;
  legend?: LegendGroup['entries'];
  children: (scales: Scales) => ReactNode;
}

/** Axes and a grid, as wide as there is room. The children draw on them. */
export function Plot({ label, x, y, height = 240, legend, children }: Props): ReactNode {
  const [measure, { width }] = useSize();
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const up = rulerOf(y, [bottom, MARGIN.top], Math.max(3, height / 60));
  const left = 12 + PIXELS_A_CHARACTER * Math.max(2, ...up.ticks.map(({ text }) => text.length));
  const along = rulerOf(x, [left, right], Math.max(3, width / 110));
  return (
    <figure className="plot" ref={measure}>
      <svg width={width} height={height} role="group" aria-label={label}>
        {width > 0 && (
          <>
            <g aria-hidden>
              <text className="axis-title" y={12}>
                {titleOf(y)}
              </text>
              <text className="axis-title" x={(left + right) / 2} y={height - 4} textAnchor="middle">
                {titleOf(x)}
              </text>
              {up.ticks.map(({ value, text }) => (
                <g key={value} transform={`translate(0 ${up.place(value)})`}>
                  <line className="grid" x1={left} x2={right} />
                  <text x={left - 8} dy="0.32em" textAnchor="end">
                    {text}
                  </text>
                </g>
              ))}
              <line className="axis" x1={left} x2={right} y1={bottom} y2={bottom} />
              {along.ticks.map(({ value, text }) => (
                <g key={value} transform={`translate(${along.place(value)} ${bottom})`}>
                  <line className="axis" y2={4} />
                  <text y={17} textAnchor="middle">
                    {text}
                  </text>
                </g>
              ))}
            </g>
            {children({ x: along.place, y: up.place, left, right, top: MARGIN.top, bottom })}
          </>
        )}
      </svg>
      {legend && <Legend groups={[{ entries: legend }]} />}
    </figure>
  );
}
