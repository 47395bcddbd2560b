// Where a design came from, so that a report can be traced to the version of its inputs.
import type { StopReason } from '../../core/network/design.js';
import { ENGINE_VERSION } from '../../version.js';
import type { Fact } from '../pdf/pages.js';
import type { DesignOrigin } from '../shared/design-origin.js';

const STOPS: Record<StopReason, string | undefined> = {
  COMPLETED: undefined,
  TIME_LIMIT: 'stopped at its time limit',
  CANCELLED: 'cancelled before its end',
};

export const PROGRAM = `Pipewright ${ENGINE_VERSION}`;

export const dateInWords = (date: Date): string =>
  new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' }).format(date) + ' UTC';

export function versionInWords({ scenario, version }: DesignOrigin): string | undefined {
  return [scenario, version !== undefined && `version ${version}`].filter(Boolean).join(', ') || undefined;
}

export function originFacts(origin: DesignOrigin, fingerprint: string): Fact[] {
  const { project, variation, designId, author, createdAt, engineVersion, files, options, stopReason } = origin;
  const listed = (parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(', ');
  const search = options && [
    options.method === 'THESIS' ? 'The 1987 thesis method' : 'The best method',
    options.layout === 'KEEP' ? 'every link kept' : 'layout chosen',
    options.sizing === 'SINGLE' ? 'one size a link' : 'sizes may change along a link',
    `seed ${options.seed ?? 1}`,
    options.timeLimitSeconds !== undefined && `${options.timeLimitSeconds} s allowed`,
    stopReason && STOPS[stopReason],
  ];
  return [
    ['Project', project],
    ['Scenario', versionInWords(origin)],
    ['Varied by a study', variation],
    ['Files', files?.join(', ')],
    ['Fingerprint of inputs', fingerprint],
    ['Design id', designId],
    [
      'Designed',
      listed([
        createdAt && dateInWords(createdAt),
        author && `by ${author}`,
        engineVersion && `with Pipewright ${engineVersion}`,
      ]),
    ],
    ['Search', search && listed(search)],
  ];
}
