// Times in a model's run, which belong to no date or time zone.
import type { Times } from '../generated/graphql';
import { figure } from './numbers';

export const SECONDS_AN_HOUR = 3600;
const SECONDS_A_DAY = 24 * SECONDS_AN_HOUR;

export type Clock = Pick<Times, 'duration' | 'startClockTime'>;

/** Such as "26 h 15 min". Seconds are written only where there are some. */
export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  const parts = { h: Math.floor(whole / SECONDS_AN_HOUR), min: Math.floor(whole / 60) % 60, s: whole % 60 };
  const written = Object.entries(parts).flatMap(([unit, count]) => (count ? `${figure(count)}\u00a0${unit}` : []));
  return written.join(' ') || '0\u00a0h';
}

/** Such as "07:45", from seconds after a midnight. */
export function timeOfDay(seconds: number): string {
  const minutes = Math.floor((Math.round(seconds) % SECONDS_A_DAY) / 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => `${part}`.padStart(2, '0')).join(':');
}

/** How far into the run, to the minute. */
export const elapsed = (hours: number): string => duration(60 * Math.floor(Math.round(hours * SECONDS_AN_HOUR) / 60));

/** With its day, in a run that goes past a midnight. */
export function clockTime(hours: number, clock?: Clock): string {
  const start = clock?.startClockTime ?? 0;
  const seconds = start + Math.round(hours * SECONDS_AN_HOUR);
  const hasDays = start + (clock?.duration ?? 0) > SECONDS_A_DAY;
  return (hasDays ? `day\u00a0${Math.floor(seconds / SECONDS_A_DAY) + 1}, ` : '') + timeOfDay(seconds);
}

/** Such as "26 h 15 min (day 2, 08:15)". */
export const runTime = (hours: number, clock?: Clock): string => `${elapsed(hours)} (${clockTime(hours, clock)})`;
