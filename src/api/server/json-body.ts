import type { IncomingMessage } from 'node:http';
import { spend } from '../../db/statement-scope.js';
import { refusal } from './errors.js';

const JSON_TYPE = /^application\/json\s*(;\s*charset="?utf-8"?\s*)?$/i;
/** One of these comes before each value. A file in base64 has none. */
const VALUE_MARKS = [...Buffer.from(',[{')];
/** In values of an answer. A value of the input is parsed, coerced twice, checked and copied to a thread. */
const WORK = { value: 5, byte: 1 / 200 };

/** What is left of a refused body is read and dropped by Node, so the client gets the answer and not a reset. */
async function readBytes(request: IncomingMessage, maxBytes: number, tooLarge: string): Promise<Buffer[]> {
  if (Number(request.headers['content-length']) > maxBytes) throw refusal('TOO_LARGE', tooLarge);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) break;
    chunks.push(chunk);
  }
  if (size <= maxBytes) return chunks;
  request.resume();
  throw refusal('TOO_LARGE', tooLarge);
}

export async function readJsonBytes(request: IncomingMessage, maxBytes: number, tooLarge: string): Promise<Buffer[]> {
  if (!JSON_TYPE.test(request.headers['content-type'] ?? '') || request.headers['content-encoding']) {
    throw refusal('UNSUPPORTED_MEDIA_TYPE', 'Send the body as application/json, in UTF-8 and not compressed.');
  }
  return readBytes(request, maxBytes, tooLarge);
}

/** Stops at the first chunk that is too much, so a large body is never looked through. */
export function payForJson(chunks: Buffer[]): void {
  for (const chunk of chunks) {
    let values = 0;
    for (const mark of VALUE_MARKS) {
      for (let at = chunk.indexOf(mark); at >= 0; at = chunk.indexOf(mark, at + 1)) values++;
    }
    spend(values * WORK.value + chunk.length * WORK.byte);
  }
}

export function parseJson(chunks: Buffer[]): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch (error) {
    throw refusal('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}`);
  }
}
