import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { TileServer } from '../../services/shared/backend.js';
import { refusal } from './errors.js';
import type { Exchange, Route } from './exchange.js';

const BUILT_DASHBOARD = fileURLToPath(new URL('../../web/', import.meta.url));

const MEDIA_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

const POLICY = `default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`;
// GraphiQL's editor writes its own styles and starts its own workers.
const GRAPHIQL_POLICY = `${POLICY}; style-src 'self' 'unsafe-inline'; font-src 'self' data:; worker-src 'self' blob:`;
/** No step of such a path can be `..`. */
const FILE_PATH = /^(\/[\w-][\w.-]*)+$/;

function fileFor(path: string): string {
  if (/^\/graphiql\/?$/.test(path)) return '/graphiql.html';
  const isFile = path.startsWith('/assets/') || (path.lastIndexOf('/') === 0 && extname(path) !== '');
  // Any other path is one of the dashboard's own pages.
  return isFile ? path : '/index.html';
}

async function send(
  folder: string,
  policy: string,
  compressed: Map<string, Buffer>,
  { request, response, url }: Exchange,
): Promise<void> {
  const file = fileFor(url.pathname);
  const content = FILE_PATH.test(file) && (await readFile(join(folder, file)).catch(() => undefined));
  if (!content)
    throw refusal('NOT_FOUND', file === '/index.html' ? 'The dashboard is not built.' : 'There is no such file.');
  // An asset's name holds the hash of its content.
  const isAsset = file.startsWith('/assets/');
  const zipped = isAsset && /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
  if (zipped && !compressed.has(file)) compressed.set(file, await promisify(gzip)(content));
  response.writeHead(200, {
    'content-type': MEDIA_TYPES[extname(file)] ?? 'application/octet-stream',
    'cache-control': isAsset ? 'public, max-age=31536000, immutable' : 'no-cache',
    'content-security-policy': file === '/graphiql.html' ? GRAPHIQL_POLICY : policy,
    'referrer-policy': 'no-referrer',
    vary: 'accept-encoding',
    ...(zipped && { 'content-encoding': 'gzip' }),
  });
  response.end(zipped ? compressed.get(file) : content);
}

export function dashboardRoute(folder = BUILT_DASHBOARD, tileServer?: TileServer): Route {
  const policy = tileServer ? POLICY.replace('blob:', `blob: ${new URL(tileServer.urlTemplate).origin}`) : POLICY;
  const compressed = new Map<string, Buffer>();
  return {
    name: 'dashboard',
    matches: () => true,
    methods: ['GET', 'HEAD'],
    handle: (exchange) => send(folder, policy, compressed, exchange),
  };
}
