import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { auditServer } from 'graphql-http';
import { createLog } from '../../../src/services/shared/log.js';
import { metrics } from '../../../src/services/shared/metrics.js';
import { useFolder } from '../../support/runs.ts';
import { useServer } from '../../support/server.ts';

const dashboardFolder = useFolder()();
mkdirSync(join(dashboardFolder, 'assets'), { recursive: true });
for (const file of ['index.html', 'graphiql.html', 'assets/app-1.js', '../private.js'])
  writeFileSync(join(dashboardFolder, file), file);

const lines: string[] = [];
const log = createLog('debug', { write: (line) => lines.push(line) });
const server = useServer({
  worker: false,
  log,
  dashboardFolder,
  corsOrigins: ['https://app.example.com'],
  metricsToken: 'scraper',
});
const get = (path, headers = {}, method = 'GET') => fetch(server.url + path, { headers, method });

test('the MUST audits of graphql-http pass', async () => {
  const results = (await auditServer({ url: `${server.url}/graphql` })).filter(({ name }) => name.startsWith('MUST'));
  expect(results.length).toBeGreaterThan(10);
  expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
});

test.each([
  ['broken JSON', 'application/json', '{"query":', 400, /not JSON/],
  ['a form', 'application/x-www-form-urlencoded', 'query={viewer{id}}', 415, /application\/json/],
  ['no query', 'application/json', '{"variables":{}}', 400, /query/],
  ['a batch', 'application/json', '[{"query":"{__typename}"}]', 400, /batching/i],
  ['a subscription', 'application/json', '{"query":"subscription{runEvents(runId:1){sequence}}"}', 400, /WebSocket/],
  [
    'an unknown operation',
    'application/json',
    '{"query":"{__typename}","operationName":"Other"}',
    400,
    /operationName/,
  ],
])('%s is refused with the cause', async (_, type, body, status, message) => {
  const response = await fetch(`${server.url}/graphql`, { method: 'POST', headers: { 'content-type': type }, body });
  expect([response.status, (await response.json()).errors[0].message]).toEqual([
    status,
    expect.stringMatching(message),
  ]);
});

test('only listed origins get CORS headers', async () => {
  const allowed = async (origin) =>
    (await get('/graphql', { origin }, 'OPTIONS')).headers.get('access-control-allow-origin');
  expect(await allowed('https://app.example.com')).toBe('https://app.example.com');
  expect(await allowed('https://other.example.com')).toBeNull();
});

test("a listed origin may send its client library's headers", async () => {
  const asked = 'authorization,apollographql-client-name';
  const headers = { origin: 'https://app.example.com', 'access-control-request-headers': asked };
  expect((await get('/graphql', headers, 'OPTIONS')).headers.get('access-control-allow-headers')).toBe(asked);
});

test('a fault of the server is logged under the request id and masked, on HTTP and on the socket', async () => {
  const query = '{ viewer { teams { nodes { projects { nodes { id } } } } } }';
  await server.backend.pool.query('ALTER TABLE "Project" RENAME TO "Hidden"');
  const answers = [await server.request(query), (await server.subscribe(query).next()).value];
  await server.backend.pool.query('ALTER TABLE "Hidden" RENAME TO "Project"');
  for (const { errors } of answers) {
    const { code, requestId } = errors[0].extensions;
    expect(code).toBe('INTERNAL_SERVER_ERROR');
    expect(JSON.stringify(errors)).not.toMatch(/Project|prisma|\.js/);
    expect(lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({
        level: 'error',
        requestId,
        err: expect.objectContaining({ message: expect.stringContaining('Project') }),
      }),
    );
  }
});

test('no token or password reaches the log, wherever it is sent', async () => {
  const secret = 'a-secret-password';
  await server.request(
    `mutation SignIn { sessionStart(input: { email: "owner@example.com", password: "${secret}" }) { token } }`,
  );
  await server.request(`{ "${secret}" `);
  await server.request('query ($token: String!) { invitation(token: $token) { role } }', { token: { secret } }, secret);
  await get(`/setup/${secret}?token=${secret}`);
  await get('/livez');
  expect(lines.join()).toContain('"operation":"SignIn"');
  expect(lines.filter((line) => line.includes(secret) || line.includes(server.adminToken))).toEqual([]);
});

test('probes answer, and metrics need their token', async () => {
  // Servers of earlier files in this process counted theirs too.
  metrics.requests.reset();
  const statuses = await Promise.all(['/livez', '/readyz', '/metrics'].map(async (path) => (await get(path)).status));
  expect(statuses).toEqual([200, 200, 401]);
  const text = await (await get('/metrics', { authorization: 'Bearer scraper' })).text();
  expect(text).toContain('pipewright_jobs{state="queued"} 0');
  expect(text).toMatch(/pipewright_http_request_duration_seconds_count\{route="\/readyz",status="200"\} 1/);
});

test("the dashboard's own pages get its index under a strict policy, and a missing file does not", async () => {
  const paths = ['/', '/projects/1.5/designs', '/graphiql', '/assets/app-1.js'];
  const texts = await Promise.all(paths.map(async (path) => (await get(path)).text()));
  expect(texts).toEqual(['index.html', 'index.html', 'graphiql.html', 'assets/app-1.js']);
  const policy = (await get('/')).headers.get('content-security-policy');
  expect([policy.includes("default-src 'self'"), policy.includes('unsafe')]).toEqual([true, false]);
  for (const path of ['/assets/gone.js', '/assets/..%2F..%2Fprivate.js']) expect((await get(path)).status).toBe(404);
});
