import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import {
  button,
  details,
  fact,
  fill,
  findOnMap,
  heading,
  linkTo,
  openTab,
  press,
  submitDialog,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { designed, village } from './village.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const PASSWORD = 'a long password';

const server = useServer();
const open = useBrowser();
let work;
let owner: Page;
let viewer: Page;

beforeAll(async () => {
  const problem = JSON.parse(JSON.stringify(village({ name: MARKUP })).replaceAll('"C"', JSON.stringify(MARKUP)));
  work = await designed(server, problem);
  owner = await open(server.url, server.adminToken);
});

const secret = async (page: Page, label) => {
  const value = await page.getByLabel(label, { exact: true }).inputValue();
  await press(page, 'Done');
  return value;
};

test('an invitation makes an account, once', async () => {
  await linkTo(owner, 'Members and prices').click();
  await press(owner, 'Invite someone');
  await owner.getByRole('radio', { name: 'Viewer' }).check();
  await press(owner, 'Create link');
  const invitation = await secret(owner, 'Invitation link');

  viewer = await open(invitation);
  await fill(viewer, { Name: MARKUP, Email: 'viewer@example.com', Password: PASSWORD });
  await press(viewer, 'Create account and join');
  await heading(viewer, 'Projects').waitFor();
  await viewer.goto(invitation);
  await heading(viewer, 'This invitation no longer works').waitFor();
});

test('a viewer is offered nothing that edits, and is refused by the server', async () => {
  const mayOnly = async (path, ready, allowed) => {
    await viewer.goto(path);
    await viewer.getByText(ready).first().waitFor();
    const offered = await viewer.locator('main .button:not(.icon)').allInnerTexts();
    expect(offered.filter((label) => !allowed.includes(label))).toEqual([]);
  };
  await mayOnly('/', 'Latest design', ['New team', 'Feed', 'Members and prices']);
  await mayOnly(`/projects/${work.projectId}`, 'Tick two designs', [
    'Guests and links',
    'Export',
    'Open design',
    'Clear filters',
    'Compare',
  ]);
  await mayOnly(`/projects/${work.projectId}/import`, 'You cannot change this project', ['Workbook template']);
  await mayOnly(`/scenarios/${work.scenarioId}`, 'Total demand', ['Download']);
  await mayOnly(`/scenarios/${work.scenarioId}/edit`, 'You cannot change this project', []);
  await mayOnly(`/runs/${work.runId}?tree=1`, 'Tree 1 of', ['Open design']);
  await mayOnly(`/designs/${work.designId}?link=RA&tab=comments`, 'No comments', [
    'Compare',
    'Download',
    'Add comment',
  ]);
  await details(viewer).getByText('3 junctions cut off').waitFor();

  const token = await viewer.evaluate(() => localStorage.getItem('pipewright.token'));
  const start = 'mutation ($id: ID!) { runStart(input: { scenarioVersionId: $id }) { userErrors { code } } }';
  const { data } = await server.request(start, { id: work.scenarioVersionId }, token);
  expect(data.runStart.userErrors).toEqual([{ code: 'FORBIDDEN' }]);
});

test('markup in names stays text', async () => {
  await server.mutate('projectUpdate', { projectId: work.projectId, name: MARKUP, description: MARKUP });
  await owner.goto(`/designs/${work.designId}`);
  await submitDialog(owner, 'Name', { Name: MARKUP, Labels: MARKUP }, 'Save');
  await heading(owner, MARKUP).waitFor();
  await openTab(owner, 'Comments');
  await fill(owner, { 'Your comment': `See ${MARKUP}` });
  await press(owner, 'Add comment');
  await owner.getByRole('listitem').getByText(`See ${MARKUP}`).waitFor();
  await findOnMap(owner, MARKUP);
  await heading(owner, `Junction ${MARKUP}`).waitFor();
  expect(await owner.title()).toBe(`${MARKUP} · Pipewright`);

  for (const path of [
    owner.url(),
    '/',
    `/projects/${work.projectId}`,
    `/scenarios/${work.scenarioId}`,
    '/administration',
  ]) {
    await owner.goto(path);
    await owner.locator('main').getByText(MARKUP).first().waitFor();
    await owner.locator('.loading').first().waitFor({ state: 'detached' });
    expect(await owner.locator('main img').count()).toBe(0);
  }
});

test('pages are served under a strict content security policy', async () => {
  const policy = (await owner.goto('/')).headers()['content-security-policy'];
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toContain('unsafe');
});

test('a shared address asks a stranger to sign in, and then shows what it names', async () => {
  await press(viewer, 'Sign out');
  await heading(viewer, 'Sign in').waitFor();
  await viewer.goto(`/designs/${work.designId}?node=B`);
  await fill(viewer, { Email: 'viewer@example.com', Password: 'not the password' });
  await press(viewer, 'Sign in');
  await viewer.getByRole('alert').waitFor();
  await fill(viewer, { Password: PASSWORD });
  await viewer.keyboard.press('Enter');
  expect(await fact(details(viewer), 'Demand')).toBe('2.00 L/s');
});

test('a reset link sets a new password and ends the open session', async () => {
  await owner.goto('/administration');
  await press(owner.getByRole('row', { name: 'viewer@example.com' }), 'Reset password');
  await press(owner, 'Create link');
  const other = await open(await secret(owner, 'Reset link'));
  await fill(other, { 'New password': 'another long password' });
  await press(other, 'Set password');
  await heading(other, 'Projects').waitFor();
  await heading(viewer, 'Sign in').waitFor();
  viewer = other;
});

test('a member who is removed loses the page that is open', async () => {
  await viewer.goto(`/designs/${work.designId}`);
  await viewer.getByText('confirms every limit').waitFor();
  await owner.goto('/');
  await linkTo(owner, 'Members and prices').click();
  await submitDialog(owner, 'Remove', {}, 'Remove member');
  await viewer.getByText('This design does not exist, or it belongs to a team that you are not in.').waitFor();
  expect(await viewer.locator('canvas').count()).toBe(0);
});

test('a token made with the password lasts for years', async () => {
  await viewer.goto('/account');
  await submitDialog(viewer, 'New token', { 'What it is for': 'Archive', 'Last day': '2099-06-15' }, 'Create token');
  await viewer.getByText('Give your password').waitFor();
  await fill(viewer, { 'Your password': 'another long password' });
  await press(viewer, 'Create token');
  await press(viewer, 'Done');
  await viewer.getByRole('row', { name: /Archive.*2099/ }).waitFor();
});

test('an administrator sees who has no team, chooses who makes teams, appoints and suspends', async () => {
  const seenAt = async (path, text) => (await viewer.goto(path), viewer.getByText(text).first().waitFor());
  await seenAt('/administration', 'This page is for administrators');
  await seenAt('/', 'You are in no team');
  expect(await button(viewer, 'New team').count()).toBe(0);

  await linkTo(owner, 'Administration').click();
  const row = owner.getByRole('row', { name: 'viewer@example.com' });
  await row.getByText('No team').waitFor();
  await press(owner, 'Change');
  await owner.getByRole('radio', { name: /^Everyone/ }).check();
  await press(owner, 'Save');
  await owner.getByText('Everyone.').waitFor();
  await seenAt('/', 'New team');

  await submitDialog(owner, 'Appoint', {}, 'Appoint administrator');
  await button(row, 'Dismiss').waitFor();
  await seenAt('/administration', 'Accounts on this server');
  await press(row, 'Suspend');
  await press(owner, 'Suspend account');
  await row.getByText('Suspended').waitFor();
  await seenAt('/', 'Sign in');
  await press(row, 'Reinstate');
  await button(row, 'Suspend').waitFor();
});

test('an API token works until it is revoked', async () => {
  await owner.goto('/account');
  await submitDialog(owner, 'New token', { 'What it is for': 'Script' }, 'Create token');
  const token = await secret(owner, 'Token');
  const whoAmI = async () => (await server.request('{ viewer { user { name } } }', {}, token)).data.viewer;
  expect(await whoAmI()).toEqual({ user: { name: 'Administrator' } });
  await press(owner.getByRole('row', { name: 'Script' }), 'Revoke');
  await press(owner, 'Revoke token');
  await owner.getByText('Revoked', { exact: true }).waitFor();
  expect(await whoAmI()).toBeNull();
});

test('a page that cannot reach the server says so, and can try again', async () => {
  await owner.context().setOffline(true);
  await linkTo(owner, 'Projects').click();
  await owner.getByText('The server cannot be reached.').waitFor();
  await owner.context().setOffline(false);
  await press(owner, 'Try again');
  expect(await button(owner, 'New project').isEnabled()).toBe(true);
});
