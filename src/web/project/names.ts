import type { VersionNameFragment } from '../generated/graphql';
import { moment } from '../text/dates';

export const versionName = ({ scenario, number }: VersionNameFragment): string => `${scenario.name}, v${number}`;

export const byline = ({ author, createdAt }: { author: { name: string }; createdAt: string }): string =>
  `${author.name}, ${moment(createdAt)}`;
