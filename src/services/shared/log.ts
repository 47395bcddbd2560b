import { pino, type DestinationStream, type Logger } from 'pino';
import { codeOf, messageOf } from '../../db/setup-error.js';

/** One JSON object a line. Of an error it keeps only these fields: the others can hold whole rows or requests. */
export function createLog(level: string, destination: DestinationStream = process.stderr): Logger {
  const err = (error: unknown): object => ({
    message: messageOf(error),
    code: codeOf(error),
    stack: (error as Partial<Error> | undefined)?.stack,
  });
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, formatters, serializers: { err }, timestamp: pino.stdTimeFunctions.isoTime }, destination);
}
