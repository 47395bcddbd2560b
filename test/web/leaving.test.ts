import { expect, test } from '@jest/globals';
import { button, heading, linkTo, press, submitDialog, useBrowser } from '../support/browser.ts';
import { firstFormat, importProject, packed } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import { newTeam } from '../support/teams.ts';

const server = useServer({ worker: false });
const open = useBrowser();

test('an owner exports a project, imports it, and deletes and keeps it, the team and the account', async () => {
  const owner = await newTeam(server, 'Vale');
  const { projectId } = await importProject(owner, packed(firstFormat()));
  const page = await open(`${server.url}/projects/${projectId}`, owner.token);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')]);
  expect(download.suggestedFilename()).toBe('Hill-project.pipewright');

  await submitDialog(page, 'Delete project', { 'Name of the project': 'Hill' }, 'Delete');
  await page.getByRole('alert').getByText('Type "Hill project" to confirm.').waitFor();
  await page.getByText('You can undo this for 30 days').waitFor();
  await page.getByLabel('Name of the project').fill('Hill project');
  await press(page.getByRole('dialog'), 'Delete');
  await button(page, 'Keep the project').waitFor();
  await press(page, 'Keep the project');
  await linkTo(page, 'New scenario').waitFor();

  await linkTo(page, 'Projects').click();
  await press(page, 'Import project');
  await page.getByLabel('Project file').setInputFiles(await download.path());
  await press(page.getByRole('dialog'), 'Import');
  await heading(page, 'Hill project').waitFor();
  expect(page.url()).not.toContain(projectId);

  await page.goto(`${server.url}/teams/${owner.teamId}`);
  await submitDialog(page, 'Delete team', { 'Name of the team': 'Vale' }, 'Delete');
  await button(page, 'Keep the team').waitFor();
  await linkTo(page, 'Vale owner').click();
  await submitDialog(page, 'Delete account', { 'Name of the account': 'Vale owner' }, 'Delete');
  await button(page, 'Keep the account').waitFor();
  await linkTo(page, 'Projects').click();
  await button(page, 'Keep the team').waitFor();
  await press(page, 'Keep the account');
  await press(page, 'Keep the team');
  await button(page, 'New project').waitFor();
  expect(await owner.read(owner.userId, 'purgeAt')).toEqual({ purgeAt: null });
});
