// What is wrong with a user's input, and the error that carries it.

export type FaultCode =
  | 'UNREADABLE'
  | 'TOO_LARGE'
  | 'MISSING'
  | 'UNKNOWN_FIELD'
  | 'INVALID_VALUE'
  | 'DUPLICATE_ID'
  | 'UNKNOWN_ID'
  | 'UNREACHABLE'
  | 'UNSUPPORTED';

/** One thing wrong with what a user gave. */
export interface Fault {
  code: FaultCode;
  /** Stands alone: it names the place and the cause. */
  message: string;
  /** The field, in the problem file's names, or under `options`. */
  path: (string | number)[];
  file?: string;
  /** Line or row in that file, from 1. */
  line?: number;
  /** On a warning: the results are likely to be wrong until the user has seen to it. */
  needsAction?: true;
}

/** Carries every fault that was found. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(readonly faults: Fault[]) {
    super(faults.map((fault) => fault.message).join('\n'));
  }
}
