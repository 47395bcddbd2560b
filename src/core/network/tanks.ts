// Whether a tank is full or empty, and so which way its links pass water in a steady state.
import type { Network, Source } from './problem.js';

/** In metres: EPANET's tolerance on heads, 0.0005 ft. */
const AT_LEVEL = 0.00015;

export interface TankState {
  /** Takes no water in. A tank that can overflow is never full. */
  isFull: boolean;
  /** Gives no water out. */
  isEmpty: boolean;
}

/** As in EPANET, a tank without a cross-section is a reservoir. */
export function tankStateOf({ head, tank }: Source): TankState {
  if (!tank || (tank.diameter === 0 && !tank.volumeCurve)) return { isFull: false, isEmpty: false };
  const level = head - tank.elevation;
  return { isFull: !tank.canOverflow && level >= tank.maxLevel - AT_LEVEL, isEmpty: level <= tank.minLevel + AT_LEVEL };
}

/** The network with every tank as a fixed head that both gives and takes water, as it does over a run. */
export function withTanksAsReservoirs<Given extends Network>(network: Given): Given {
  return { ...network, sources: network.sources.map((source) => ({ ...source, tank: undefined })) };
}
