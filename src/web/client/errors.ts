import type { UserErrorFragment } from '../generated/graphql';
import { inPlainWords } from '../text/plain-words';

const PASSING_CODES = ['UNREACHABLE_SERVER', 'SERVICE_UNAVAILABLE'];

export interface GraphqlError {
  message: string;
  extensions?: { code?: unknown };
}

/** A request that failed as a whole. `code` is the server's `extensions.code`. */
export class ApiError extends Error {
  readonly code: string;

  constructor({ message, extensions }: GraphqlError) {
    super(message);
    this.code = typeof extensions?.code === 'string' ? extensions.code : 'UNKNOWN';
  }
}

/** A mutation's `userErrors`: nothing was changed, and the user can put it right. */
export class Refusal extends Error {
  constructor(readonly userErrors: UserErrorFragment[]) {
    super(userErrors.map(inPlainWords).join('\n'));
  }
}

export const hasCode = (error: unknown, code: string): boolean => error instanceof ApiError && error.code === code;

export const mayPass = (error: unknown): boolean => PASSING_CODES.some((code) => hasCode(error, code));

/** The API answers null alike for what does not exist and for what the caller may not see. */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value !== null && value !== undefined) return value;
  const message = `This ${what} does not exist, or it belongs to a team that you are not in.`;
  throw new ApiError({ message, extensions: { code: 'NOT_FOUND' } });
}
