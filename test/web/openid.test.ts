import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { measureStorage } from '../../src/services/projects/storage.js';
import { OpenIdProvider } from '../../src/services/shared/openid-provider.js';
import { fill, heading, linkTo, press, rowsOf, submitDialog, useBrowser } from '../support/browser.ts';
import { startProvider } from '../support/openid.ts';
import { useServer } from '../support/server.ts';
import { newTeam } from '../support/teams.ts';

const server = useServer({ worker: false });
const open = useBrowser();
let provider, owner;

beforeAll(async () => {
  [provider, owner] = [await startProvider(server.url), await newTeam(server, 'Waterworks')];
  provider.people.set('newcomer', { name: 'Newcomer', email: 'newcomer@example.com' });
  server.backend.openId = new OpenIdProvider(provider.settings, server.backend.log);
  await measureStorage(server.backend);
});
afterAll(() => provider?.stop());

async function atProvider(page, button, who) {
  await press(page, button);
  await fill(page, { Who: who });
  await press(page, 'Continue');
}

test('a newcomer joins by the provider, confirms there to change address, and comes back to the page asked for', async () => {
  const { path } = await owner.mutate('invitationCreate', { role: 'VIEWER' }, 'path');
  const page = await open(server.url + path, undefined, provider.settings.issuer);
  await atProvider(page, 'Join with Company', 'nobody');
  expect(await page.getByRole('alert').innerText()).toContain('access_denied');
  await linkTo(page, 'Go back').click();
  await atProvider(page, 'Join with Company', 'newcomer');
  await linkTo(page, 'Newcomer').click();

  await press(page, 'Change email');
  await page.getByText('Confirm with Company first').waitFor();
  await atProvider(page, 'Confirm with Company first', 'newcomer');
  await submitDialog(page, 'Change email', { Email: 'settled@example.com' }, 'Save');
  await page.getByText('settled@example.com').waitFor();

  await press(page, 'Sign out');
  await heading(page, 'Sign in').waitFor();
  await page.goto(`/teams/${owner.teamId}`);
  await press(page, 'Sign in with Company');
  expect((await rowsOf(page, 'Storage by project'))[0][0]).toBe('Waterworks project');
});

test("an administrator sees every project's storage and turns thinning on", async () => {
  const page = await open(`${server.url}/administration`, server.adminToken);
  expect((await rowsOf(page, 'Storage by project'))[0].slice(0, 2)).toEqual(['Waterworks', 'Waterworks project']);
  await submitDialog(page, 'Thin old runs', { 'Days after a run ends': '365' }, 'Save');
  await page.getByText('thinned 365 days after it ends').waitFor();
  expect(await server.call('{ server { thinRunsAfterDays } }')).toEqual({ thinRunsAfterDays: 365 });
});
