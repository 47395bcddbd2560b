import { GraphQLError, type ExecutionResult, type FormattedExecutionResult, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { isOutage } from '../../db/connection.js';
import { metrics } from '../../services/shared/metrics.js';

const STATUS_BY_CODE = {
  BAD_REQUEST: 400,
  LIMIT_EXCEEDED: 400,
  UNAUTHENTICATED: 401,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  SERVICE_UNAVAILABLE: 503,
};

export function refusal(code: keyof typeof STATUS_BY_CODE, message: string, extensions?: object): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...extensions } });
}

export function statusOf({ extensions }: GraphQLFormattedError): number {
  return (STATUS_BY_CODE as Record<string, number | undefined>)[String(extensions?.code)] ?? 400;
}

/** One request or one socket, in the log and to the client. */
export interface Trace {
  requestId: string;
  log: Logger;
}

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

function mask(cause: unknown, { requestId, log }: Trace): GraphQLFormattedError {
  if (isOutage(cause)) {
    log.warn({ err: cause }, 'The database is unavailable');
    const message = 'The database is unavailable. Try again shortly.';
    return { message, extensions: { code: 'SERVICE_UNAVAILABLE', requestId } };
  }
  log.error({ err: cause }, 'A request failed');
  const message = `The server failed. Its log has the details under request ${requestId}.`;
  return { message, extensions: { code: 'INTERNAL_SERVER_ERROR', requestId } };
}

/** What the client may know of an error. Only one that was meant for it passes; the rest are logged and masked. */
export function presentError(error: unknown, trace: Trace): GraphQLFormattedError {
  const cause = causeOf(error);
  const located = error instanceof GraphQLError ? error.toJSON() : undefined;
  const extensions = { ...(cause instanceof GraphQLError && cause.extensions), ...located?.extensions };
  delete extensions.http;
  // An error without a path comes from reading the request, whatever threw it.
  const meant = cause instanceof GraphQLError ? !located?.path || extensions.code : extensions.code;
  const shown =
    located && meant
      ? { ...located, extensions: { code: 'BAD_REQUEST', ...extensions } }
      : { ...located, ...mask(cause, trace) };
  metrics.errors.inc({ code: String(shown.extensions?.code) });
  return shown;
}

export function presentResult({ data, errors }: ExecutionResult, trace: Trace): FormattedExecutionResult {
  return { data, errors: errors?.map((error) => presentError(error, trace)) };
}
