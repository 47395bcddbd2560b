import { GraphQLError } from 'graphql';
import { InputError, type Fault } from '../../core/network/fault.js';
import { ImportError } from '../../formats/shared/notes.js';
import type { UserError, UserErrorCode } from '../generated/types.js';

/** A path within an operation's `input`. */
export type Field = (string | number)[];

export type ImportWarning = Pick<Fault, 'message' | 'file' | 'line' | 'needsAction'>;

/** Expected failures, which reach the caller as `userErrors`. Throwing one rolls the transaction back. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    readonly userErrors: UserError[],
    /** What an import assumed, which is often the cause. */
    readonly warnings: ImportWarning[] = [],
  ) {
    super(userErrors[0].message);
  }
}

export function userError(code: UserErrorCode, message: string, field?: Field): UserError {
  return { code, message, field: field && ['input', ...field.map(String)] };
}

export function refusal(code: UserErrorCode, message: string, field?: Field): Refusal {
  return new Refusal([userError(code, message, field)]);
}

export function refuseAny(errors: UserError[]): void {
  if (errors.length > 0) throw new Refusal(errors);
}

/** A failure where there are no `userErrors` to carry it. */
export function requestError(
  code: 'UNAUTHENTICATED' | 'FORBIDDEN' | 'NOT_FOUND' | 'BAD_USER_INPUT',
  message: string,
): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

export function faultErrors(faults: Fault[], fieldOf: (fault: Fault) => Field): UserError[] {
  return faults.map((fault) => {
    const { code, message, file, line } = fault;
    return { ...userError(code, message, fieldOf(fault)), file, line };
  });
}

/** Turns the faults that `work` finds in a problem into a refusal, each at its place in the input. */
export async function placingFaults<T>(work: Promise<T>, fieldOf: (fault: Fault) => Field): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new Refusal(faultErrors(error.faults, fieldOf), error instanceof ImportError ? error.warnings : []);
  }
}

/** Runs every check, and refuses with the errors of all of them at once. */
export async function allChecked<T extends unknown[]>(
  ...checks: { [Index in keyof T]: () => T[Index] | Promise<T[Index]> }
): Promise<T> {
  const values: unknown[] = [];
  const refusals: Refusal[] = [];
  for (const check of checks) {
    try {
      values.push(await check());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
    }
  }
  if (refusals.length === 0) return values as T;
  throw new Refusal(
    refusals.flatMap(({ userErrors }) => userErrors),
    refusals.flatMap(({ warnings }) => warnings),
  );
}
