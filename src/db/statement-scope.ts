// What the reads of one request are subject to, however deep in the services they are made.
import { AsyncLocalStorage } from 'node:async_hooks';

/** Counts a request's work on the server's main thread, where one value of an answer is 1. */
export interface Meter {
  charge(work: number): void;
  /** As `charge`, but throws if the request is to start again elsewhere instead. */
  spend(work: number): void;
}

export interface StatementScope {
  /** Runs a read once the request and its caller may take another connection, unless it is too late by then. */
  inTurn: <T>(read: () => Promise<T>, signal?: AbortSignal) => Promise<T>;
  /** Ends the read in hand and refuses the rest, with its reason. */
  signal?: AbortSignal;
  /** Runs work whose time does not count towards the request's deadline. */
  offTheClock: <T>(work: () => Promise<T>) => Promise<T>;
  meter?: Meter;
}

export const statementScope = new AsyncLocalStorage<StatementScope>();

/** Call it before work that grows with the data. It throws where the request has had its share, and may be cut short. */
export function spend(work: number, scope = statementScope.getStore()): void {
  if (scope?.signal) scope.meter?.spend(work);
  else scope?.meter?.charge(work);
}

/** For work that the end of its request must not cut short: a change, or what other requests wait for too. */
export function toTheEnd<T>(work: () => Promise<T>): Promise<T> {
  const scope = statementScope.getStore();
  return scope ? scope.offTheClock(() => statementScope.run({ ...scope, signal: undefined }, work)) : work();
}
