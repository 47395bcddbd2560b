import { bare, quantity, type Measures } from '../text/numbers';
import type { FactList } from '../ui/facts';
import type { Source, Tank } from './network';

export const startLevelOf = ({ head, tank }: Source): number | undefined =>
  tank ? (tank.initialLevel ?? head - tank.elevation) : undefined;

export const rangeInWords = ({ minLevel, maxLevel }: Tank, { head }: Measures): string =>
  `${bare(minLevel, head)} to ${quantity(maxLevel, head)}`;

export const shapeInWords = ({ volumeCurve, diameter }: Tank, { length }: Measures): string =>
  volumeCurve ? 'A curve of volume by level' : `Cylinder, ${quantity(diameter, length)} across`;

export function tankFacts(source: Source, measures: Measures): FactList {
  const { tank } = source;
  if (!tank) return {};
  return {
    'Level at the start': quantity(startLevelOf(source), measures.head),
    'Range of levels': rangeInWords(tank, measures),
    Floor: quantity(tank.elevation, measures.head),
    Shape: shapeInWords(tank, measures),
    'When full': tank.canOverflow && 'Overflows',
  };
}
