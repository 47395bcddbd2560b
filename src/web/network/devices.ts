// Pumps and valves in words.
import type { ValveType } from '../generated/graphql';
import { POWER, quantity, RATIO, type Measure, type Measures } from '../text/numbers';
import { listed } from '../text/words';
import type { Device } from './network';

export const VALVES: Record<ValveType, string> = {
  PRV: 'Pressure reducing valve',
  PSV: 'Pressure sustaining valve',
  PBV: 'Pressure breaker valve',
  FCV: 'Flow control valve',
  TCV: 'Throttle control valve',
  GPV: 'General purpose valve',
};
const MOST_CURVE_POINTS = 3;

export function settingIn(type: ValveType, { head, flow }: Measures): Measure {
  return { PRV: head, PSV: head, PBV: head, FCV: flow, TCV: RATIO, GPV: RATIO }[type];
}

export function deviceType(device: Device): string {
  if (device.kind === 'valve') return VALVES[device.type];
  return device.site ? 'Site for a new pump' : 'Existing pump';
}

/** What the inputs fix of it. A pump site's duty is left to the design. */
export function deviceSetting(device: Device, measures: Measures): string | undefined {
  const { head, flow } = measures;
  if (device.kind === 'pump') {
    if (device.closed) return 'Off';
    if (typeof device.power === 'number') return quantity(device.power, POWER);
    const points = device.curve?.map((point) => `${quantity(point.head, head)} at ${quantity(point.flow, flow)}`);
    return points && listed(points, points.length, MOST_CURVE_POINTS);
  }
  if (device.status) return `Held ${device.status.toLowerCase()}`;
  if (device.type === 'GPV') return 'A curve of head loss';
  return (
    (device.type === 'TCV' ? 'Loss coefficient ' : '') + quantity(device.setting, settingIn(device.type, measures))
  );
}
