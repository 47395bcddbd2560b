// Results in plain words. Every number is already in the problem's units.
import type { Redundancy } from '../../core/network/design.js';
import type { Violation } from '../../core/network/hydraulic-state.js';
import { BASE_LOADING_ID } from '../../core/network/loadings.js';
import type { Units } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted } from '../notes.js';
import { unitLabels } from '../units.js';
import type { DesignFile } from './design-file.js';

const formats = new Map<number, Intl.NumberFormat>();

/** With thousands separators, and never as minus zero. */
export function figure(value: number, decimals = 2): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const format = formats.get(decimals) ?? new Intl.NumberFormat('en', { ...digits, signDisplay: 'negative' });
  formats.set(decimals, format);
  return format.format(value);
}

export function money(value: number, currency: string | undefined): string {
  return currency ? `${figure(value)} ${currency}` : figure(value);
}

const under = (loadingId: string): string =>
  loadingId === BASE_LOADING_ID ? '' : ` under loading ${quoted(loadingId)}`;

export function verdictInWords({ verification, units }: DesignFile): string {
  const { feasible, epanetVersion, smallestMargin: least } = verification;
  const verdict = `EPANET ${epanetVersion} ${feasible ? 'confirms that every limit is met' : 'finds limits broken'}.`;
  if (!least) return verdict;
  const margin = `${figure(least.margin)} ${unitLabels(units).length}`;
  return `${verdict} The least pressure margin is ${margin}, at junction ${quoted(least.junctionId)}${under(least.loadingId)}.`;
}

export function redundancyInWords({ level, failureDemand = 1, unprotectedLinks }: Redundancy): string {
  if (level === 'NONE') return 'None: a single link failure may cut junctions off.';
  const exceptions = unprotectedLinks.length > 0 ? `, except for ${counted(unprotectedLinks.length, 'link')}` : '';
  if (level === 'CONNECTED') {
    return `Connected: no single link failure cuts off a demand${exceptions}. Pressure after a failure is not promised.`;
  }
  const share = `${+(100 * failureDemand).toFixed(1)}% of its demand`;
  return `Supply: after any single link failure, every junction gets ${share} at its minimum pressure${exceptions}.`;
}

export function exceptionsInWords({ unprotectedLinks }: Redundancy): string[] {
  return unprotectedLinks.map(({ linkId, reason, junctionCount, junctionIds }) => {
    const cause = reason === 'NO_OTHER_ROUTE' ? 'no candidate goes round it' : 'the other routes lack head at any size';
    const names = junctionIds.map(quoted).join(', ') + (junctionCount > junctionIds.length ? ', …' : '');
    return `Link ${quoted(linkId)}: ${cause}. Its failure affects ${counted(junctionCount, 'junction')}: ${names}.`;
  });
}

export function violationInWords({ kind, id = '', amount, loadingId, failedLinkId }: Violation, units: Units): string {
  const { length, flow, velocity } = unitLabels(units);
  const [name, by] = [quoted(id), amount < 1 ? amount.toPrecision(2) : figure(amount)];
  const what = {
    MIN_PRESSURE: `Junction ${name} is ${by} ${length} short of its minimum pressure`,
    MAX_PRESSURE: `Junction ${name} is ${by} ${length} over its maximum pressure`,
    MAX_VELOCITY: `Link ${name} is ${by} ${velocity} over the maximum velocity`,
    MAX_GRADIENT: `Link ${name} is ${by} ${length}/${length} over the maximum gradient`,
    MAX_SUPPLY: `Source ${name} gives ${by} ${flow} more than its maximum`,
    DISCONNECTED: `Junction ${name}, which needs ${by} ${flow}, is cut off`,
    UNBALANCED: 'EPANET finds no solution',
    TANK_EMPTY: `Tank ${name} empties`,
    TANK_NOT_REFILLED: `Tank ${name} stays ${by} ${length} below the level that it must come back to`,
    PUMP_BEYOND_CURVE: `Pump ${name} runs ${by} ${flow} beyond the end of its curve`,
  }[kind];
  return `${what}${under(loadingId)}${failedLinkId === undefined ? '' : ` when link ${quoted(failedLinkId)} fails`}.`;
}
