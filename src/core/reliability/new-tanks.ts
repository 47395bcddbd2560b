// The analyses of failures and fires take every source to last for ever, and every demand to be drawn all day.
import type { Fault } from '../network/fault.js';

export function newTankFaults(hasNewTanks: boolean, analysis: 'Failures' | 'Fire flows'): Fault[] {
  const cause =
    analysis === 'Failures'
      ? 'how long they outlast a repair is not modelled. Its redundancy holds within the mains and within each zone'
      : 'they hold no reserve for a fire, and their mains run only for some hours';
  const message = `${analysis} cannot be analysed in a design with new tanks: ${cause}.`;
  return hasNewTanks ? [{ code: 'UNSUPPORTED', message, path: ['storage'] }] : [];
}
