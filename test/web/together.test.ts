import { expect, test } from '@jest/globals';
import { heading, linkTo, openTab, rowsOf, useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { addMember, newDesign, newScenario, newTeam, newUser } from '../support/teams.ts';

const server = useServer({ concurrency: 1 });
const open = useBrowser();

test("a teammate's changes reach the open page and the team's feed, and can be searched for", async () => {
  const owner = await newTeam(server);
  const viewer = await addMember(owner, await newUser(server), 'VIEWER');
  const scenario = await newScenario(owner);
  const { designId } = await newDesign(owner, scenario);
  const page = await open(server.url, viewer.token);

  await linkTo(page, 'Team project').waitFor();
  await owner.mutate('projectUpdate', { projectId: owner.projectId, name: 'Hill scheme' });
  await linkTo(page, 'Hill scheme').waitFor();

  await linkTo(page, 'Feed').click();
  await rowsOf(page, 'Activity');
  await owner.mutate('commentCreate', { designId, body: '<b>Tender</b> by Friday' });
  await linkTo(page, 'Commented on a design').click();
  await page.getByRole('tabpanel').getByText('<b>Tender</b> by Friday').waitFor();

  await owner.mutate('designUpdate', { designId, name: 'Tendered mains' });
  await heading(page, 'Tendered mains').waitFor();
  await owner.mutate('projectBaselineSet', { projectId: owner.projectId, designId });
  await page.getByText('Baseline', { exact: true }).waitFor();

  await linkTo(page, 'Hill scheme').click();
  await linkTo(page, 'Village').waitFor();
  await owner.mutate('scenarioFork', { scenarioVersionId: scenario.scenarioVersionId, name: 'Tender growth' });
  await linkTo(page, 'Tender growth').waitFor();

  await page.getByRole('search').getByRole('searchbox').fill('tend');
  await page.keyboard.press('Enter');
  const matches = page.getByRole('table', { name: 'Matches' });
  await matches.waitFor();
  expect(await matches.getByRole('link').allInnerTexts()).toEqual([
    'Tender growth',
    'Team owner on Tendered mains',
    'Tendered mains',
  ]);
  await openTab(page, 'Designs');
  await linkTo(page, 'Tender growth').waitFor({ state: 'hidden' });
  await linkTo(page, 'Tendered mains').click();
  await heading(page, 'Tendered mains').waitFor();
});
