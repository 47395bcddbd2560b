// GET /downloads/ID/FORMAT for a design, a comparison, a scenario version or a fire flow analysis, and the template.
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { InputError } from '../core/network/fault.js';
import type { PressureUnit } from '../core/network/units.js';
import type { OutputFile } from '../formats/export/export-formats.js';
import { comparisonFileOf, fileOf, templateFile } from '../services/downloads/downloads.js';
import { readerId, type Caller } from '../services/shared/caller.js';
import { requestError } from '../services/shared/errors.js';

export const TEMPLATE_PATH = '/downloads/template.xlsx';
export const EXPORTS = '/exports/';
export const IMPORTS = '/imports/';
// Proxies refuse much longer headers.
const LONGEST_WARNINGS = 3000;

export function downloadPath(id: string, format: string, loadingId?: string | null): string {
  return `/downloads/${id}/${format}${loadingId == null ? '' : `?${new URLSearchParams({ loadingId }).toString()}`}`;
}

export function comparisonPath(baseId: string, otherId: string, format: string): string {
  return `${downloadPath(otherId, format)}?${new URLSearchParams({ baseId }).toString()}`;
}

function fileAt(caller: Caller, { pathname, searchParams }: URL): Promise<OutputFile | undefined> {
  if (pathname === TEMPLATE_PATH) return templateFile(caller);
  const [, id = '', format = ''] = /^\/downloads\/([^/]+)\/([^/]+)$/.exec(pathname) ?? [];
  // The writers refuse a unit that they do not know.
  const pressureUnit = (searchParams.get('pressureUnit') ?? undefined) as PressureUnit | undefined;
  const baseId = searchParams.get('baseId');
  if (baseId !== null) return comparisonFileOf(caller, { baseId, otherId: id }, format, { pressureUnit });
  return fileOf(caller, id, format, { loadingId: searchParams.get('loadingId') ?? undefined, pressureUnit });
}

/** RFC 6266: a plain name for old clients, and the true one percent-encoded. */
function disposition(name: string): string {
  const encoded = Buffer.from(name).toString('hex').replace(/../g, '%$&');
  return `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

/** A JSON array of messages in ASCII, of which the last counts any that do not fit. */
function warningsHeader(warnings: string[]): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const asAscii = (messages: string[]): string => JSON.stringify(messages).replace(/[^ -~]/g, escape);
  const shown: string[] = [];
  for (const message of warnings) {
    if (asAscii([...shown, message]).length > LONGEST_WARNINGS) break;
    shown.push(message);
  }
  const left = warnings.length - shown.length;
  return asAscii(left > 0 ? [...shown, `And ${left} more.`] : shown);
}

export function attachmentHeaders(
  name: string,
  mediaType: string,
  bytes: number,
  warnings: string[],
): OutgoingHttpHeaders {
  return {
    'content-type': mediaType,
    'content-length': bytes,
    'content-disposition': disposition(name),
    'content-security-policy': "default-src 'none'; sandbox",
    'cache-control': 'private, no-store',
    ...(warnings.length > 0 && { 'pipewright-warnings': warningsHeader(warnings) }),
  };
}

/** Returns the length of the file. */
export async function handleDownload(
  caller: Caller,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<number> {
  readerId(caller);
  const file = await fileAt(caller, new URL(request.url ?? '', 'http://server')).catch((error: unknown) => {
    throw error instanceof InputError ? requestError('BAD_USER_INPUT', error.message) : error;
  });
  if (!file) throw requestError('NOT_FOUND', 'There is nothing to download at this address.');
  const warnings = file.warnings.map(({ message }) => message);
  response.writeHead(200, attachmentHeaders(file.name, file.mediaType, file.content.length, warnings));
  response.end(file.content);
  return file.content.length;
}
