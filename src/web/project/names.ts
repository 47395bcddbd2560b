import type { DesignOutlineFragment, VersionNameFragment } from '../generated/graphql';
import { moment } from '../text/dates';
import { measuresOf, quantity, RATIO } from '../text/numbers';
import { METHODS } from '../text/words';

export const versionName = ({ scenario, number }: VersionNameFragment): string => `${scenario.name}, v${number}`;

/** Until someone names it, a design goes by its method and by what its study varied. */
export function designName({
  name,
  units,
  run: { options, demandFactor, minPressure },
}: DesignOutlineFragment): string {
  const parts = [`Design by the ${METHODS[options.method].toLowerCase()} method`];
  if (typeof demandFactor === 'number') parts.push(`demand × ${quantity(demandFactor, RATIO)}`);
  if (typeof minPressure === 'number')
    parts.push(`minimum ${quantity(minPressure, { ...measuresOf(units).head, trim: true })}`);
  return name ?? parts.join(', ');
}

export const byline = ({ author, createdAt }: { author: { name: string }; createdAt: string }): string =>
  `${author.name}, ${moment(createdAt)}`;
