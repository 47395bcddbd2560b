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
  rowsOf,
  submitDialog,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { newUser } from '../support/teams.ts';
import { designed, village } from './village.ts';

const server = useServer();
const open = useBrowser();
let work;
let owner: Page;

beforeAll(async () => {
  work = await designed(server, village());
  const looped = await server.finished(await server.startRun(work, { method: 'THESIS', redundancy: 'CONNECTED' }));
  owner = await open(`${server.url}/compare?base=${work.designId}&other=${looped.design.id}`, server.adminToken);
});

async function secret(label) {
  const value = await owner.getByLabel(label, { exact: true }).inputValue();
  await press(owner, 'Done');
  return value;
}

test('a link shows a comparison and its designs to a stranger, until it is revoked', async () => {
  await submitDialog(owner, 'Share', { 'Whom it is for': 'Council' }, 'Create link');
  const link = await secret('Share link');
  const stranger = await open(link);
  const sent = [];
  stranger.on('request', (request) => sent.push(request.url(), request.headers().referer));
  // The loop is 400 m at 10 a metre, and the tree 600 m.
  expect(await fact(stranger, 'Change in cost')).toContain('4,000');
  await linkTo(stranger, 'Least cost, no redundancy, thesis method').click();
  await findOnMap(stranger, 'RA');
  await details(stranger).getByText('3 junctions cut off').waitFor();
  await stranger.reload();
  expect(await fact(stranger, 'Total cost')).toContain('6,000');
  expect(await stranger.getByRole('tab', { name: 'Comments' }).count()).toBe(0);
  await press(stranger, 'Download');
  const [file] = await Promise.all([stranger.waitForEvent('download'), press(stranger, 'Pipe schedule')]);
  expect(file.suggestedFilename()).toMatch(/\.csv$/);
  const stored = await stranger.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  expect(sent.join() + stored).not.toContain(link.split('#')[1]);

  await owner.goto(`/projects/${work.projectId}/sharing`);
  expect((await rowsOf(owner, 'Share links'))[0][0]).toBe('Council');
  await submitDialog(owner, 'Revoke', {}, 'Revoke link');
  await owner.getByText('Revoked').waitFor();
  await press(stranger, 'Workbook');
  await heading(stranger, 'This link no longer works').waitFor();
});

test('a guest joins one project, comments, edits once made an editor, and is removed', async () => {
  await submitDialog(owner, 'Invite a guest', {}, 'Create link');
  const guest = await open(await secret('Invitation link'), (await newUser(server, 'Visitor')).token);
  await press(guest, 'Join the project');
  expect((await rowsOf(guest, 'Shared with you'))[0][2]).toBe('Viewer');
  await guest.goto(`/designs/${work.designId}`);
  await openTab(guest, 'Comments');
  await fill(guest, { 'Your comment': 'Why no loop?' });
  await press(guest, 'Add comment');
  await submitDialog(guest, 'Edit', { Comment: 'Why not a loop?' }, 'Save');
  await guest.getByText('(edited)').waitFor();

  await owner.reload();
  await press(owner, 'Change role');
  await owner.getByRole('radio', { name: 'Editor' }).check();
  await press(owner, 'Save');
  await owner.getByRole('cell', { name: 'Editor', exact: true }).waitFor();
  await guest.goto(`/scenarios/${work.scenarioId}/edit?tab=prices`);
  await button(guest, 'Add a size').waitFor();

  await submitDialog(owner, 'Remove', {}, 'Remove guest');
  await owner.getByText('No guests').waitFor();
  await guest.goto('/');
  await guest.getByText('You are in no team').waitFor();
});
