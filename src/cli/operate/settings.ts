import { availableParallelism } from 'node:os';
import { z } from 'zod';
import type { ServerSettings } from '../../api/server/server.js';
import { SetupError } from '../../db/setup-error.js';
import type { TileServer } from '../../services/shared/backend.js';
import { DEFAULT_LIMITS, type Limits } from '../../services/shared/limits.js';
import type { OpenIdSettings } from '../../services/shared/openid-provider.js';
import type { WorkerSettings } from '../../worker/worker.js';

export interface Settings extends ServerSettings, WorkerSettings {
  host: string;
  port: number;
  /** Where a worker answers probes. Absent: nowhere. */
  workerPort?: number;
  databaseUrl?: string;
  dataFolder: string;
  poolSize: number;
  adminToken?: string;
  logLevel: string;
  limits: Limits;
  openId?: OpenIdSettings;
  tileServer?: TileServer;
}

type Environment = Record<string, string | undefined>;

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const MOST_JOBS_BY_DEFAULT = 4;

export function variableFor(limit: string): string {
  return `PIPEWRIGHT_${limit.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** An empty variable counts as unset, as Docker Compose leaves it. A secret's value is never put in a message. */
class Reader {
  readonly complaints: string[] = [];

  constructor(private readonly environment: Environment) {}

  text(name: string, isValid: (value: string) => boolean = () => true, requirement = ''): string | undefined {
    const value = this.environment[name]?.trim() || undefined;
    if (value !== undefined && !isValid(value)) this.complaints.push(`${name} must be ${requirement}.`);
    return value;
  }

  whole(name: string, least: number, most = 2 ** 31 - 1): number | undefined {
    const isValid = (value: string): boolean => /^\d+$/.test(value) && +value >= least && +value <= most;
    const value = this.text(name, isValid, `a whole number from ${least} to ${most}`);
    return value === undefined ? undefined : Number(value);
  }
}

const itemsIn = (list = ''): string[] => list.split(/[\s,]+/).filter(Boolean);

function readLimits(read: Reader): Limits {
  const entries = Object.entries(DEFAULT_LIMITS).map(([name, value]) => [
    name,
    read.whole(variableFor(name), 1) ?? value,
  ]);
  return Object.fromEntries(entries) as Limits;
}

/** Plain HTTP would show codes and secrets to the network. */
function isSecure(address: string): boolean {
  const url = URL.parse(address);
  if (!url || url.search || url.hash || url.username) return false;
  return url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.includes(url.hostname));
}

function readOpenId(read: Reader): OpenIdSettings | undefined {
  const isOrigin = (url: string): boolean => isSecure(url) && new URL(url).pathname === '/';
  const areDomains = (list: string): boolean => itemsIn(list).every((domain) => z.regexes.domain.test(domain));
  const issuer = read.text('PIPEWRIGHT_OIDC_ISSUER', isSecure, 'an https:// address, or http:// on loopback');
  const clientId = read.text('PIPEWRIGHT_OIDC_CLIENT_ID');
  if (!issuer && !clientId) return undefined;
  const publicUrl = read.text('PIPEWRIGHT_PUBLIC_URL', isOrigin, 'an https:// origin, or http:// on loopback');
  if (!issuer || !clientId || !publicUrl) {
    read.complaints.push(
      'OpenID Connect needs PIPEWRIGHT_OIDC_ISSUER, PIPEWRIGHT_OIDC_CLIENT_ID and PIPEWRIGHT_PUBLIC_URL.',
    );
    return undefined;
  }
  return {
    ...{ issuer, clientId, publicUrl },
    clientSecret: read.text('PIPEWRIGHT_OIDC_CLIENT_SECRET'),
    name: read.text('PIPEWRIGHT_OIDC_NAME') ?? URL.parse(issuer)?.hostname ?? issuer,
    domains: itemsIn(
      read.text('PIPEWRIGHT_OIDC_DOMAINS', areDomains, 'a list such as a.example,b.example')?.toLowerCase(),
    ),
  };
}

/** Its origin goes into the content security policy, so it must be one plain host. */
function isTileTemplate(template: string): boolean {
  const hasPlainHost = /^https?:\/\/[\w.-]+(:\d+)?\//.test(template) && URL.canParse(template);
  return hasPlainHost && template.match(/{.*?}/g)?.sort().join('') === '{x}{y}{z}';
}

function readTileServer(read: Reader): TileServer | undefined {
  const example = 'an address with {z}, {x} and {y} in its path, such as https://tiles.example/{z}/{x}/{y}.png';
  const urlTemplate = read.text('PIPEWRIGHT_TILE_URL', isTileTemplate, example);
  return urlTemplate ? { urlTemplate, credit: read.text('PIPEWRIGHT_TILE_CREDIT') } : undefined;
}

export function readSettings(environment: Environment = process.env): Settings {
  const read = new Reader(environment);
  const isPostgresUrl = (url: string): boolean => /^postgres(ql)?:\/\//.test(url);
  const areOrigins = (list: string): boolean => itemsIn(list).every((origin) => URL.parse(origin)?.origin === origin);
  const isToken = (token: string): boolean => /^[!-~]+$/.test(token);
  const isLevel = (level: string): boolean => LOG_LEVELS.includes(level);
  const settings = {
    host: read.text('HOST') ?? '127.0.0.1',
    port: read.whole('PORT', 0, 65535) ?? 4000,
    workerPort: read.whole('PIPEWRIGHT_WORKER_PORT', 0, 65535),
    databaseUrl: read.text('DATABASE_URL', isPostgresUrl, 'of the form postgresql://user:password@host:5432/database'),
    dataFolder: read.text('PIPEWRIGHT_DATA_DIR') ?? '.pipewright',
    poolSize: read.whole('PIPEWRIGHT_POOL_SIZE', 2) ?? 16,
    adminToken: read.text('PIPEWRIGHT_ADMIN_TOKEN', isToken, 'ASCII with no spaces'),
    metricsToken: read.text('PIPEWRIGHT_METRICS_TOKEN'),
    corsOrigins: itemsIn(
      read.text('PIPEWRIGHT_CORS_ORIGINS', areOrigins, 'a list such as https://a.example,http://localhost:5173'),
    ),
    trustedProxies: read.whole('PIPEWRIGHT_TRUSTED_PROXIES', 0) ?? 0,
    concurrency: read.whole('PIPEWRIGHT_CONCURRENCY', 1, 256) ?? Math.min(availableParallelism(), MOST_JOBS_BY_DEFAULT),
    threads: read.whole('PIPEWRIGHT_THREADS', 1, 256),
    // At a terminal, a line for each request would bury the address and the token.
    logLevel:
      read.text('PIPEWRIGHT_LOG_LEVEL', isLevel, `one of ${LOG_LEVELS.join(', ')}`) ??
      (process.stderr.isTTY ? 'warn' : 'info'),
    limits: readLimits(read),
    openId: readOpenId(read),
    tileServer: readTileServer(read),
  };
  if (read.complaints.length > 0) throw new SetupError(read.complaints.join(' '));
  return settings;
}
