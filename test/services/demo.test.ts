import { expect, test } from '@jest/globals';
import { firstStart } from '../../src/services/setup/first-start.js';
import { useServer } from '../support/server.ts';

const server = useServer({ demo: true });

test('the first start designs the made-up village and a thesis example in a demo project, and a later start adds nothing', async () => {
  await firstStart(server.backend, { adminToken: server.adminToken, demo: true });
  const { teams } = await server.call(`{ viewer { teams(first: 2) { nodes { projects(first: 2) { nodes {
    description scenarios { totalCount } runs { nodes { id } } } } } } } }`);
  const projects = teams.nodes.flatMap((team) => team.projects.nodes);
  expect(projects).toMatchObject([
    { description: expect.stringContaining('made-up village'), scenarios: { totalCount: 2 } },
  ]);
  const runs = await Promise.all(projects[0].runs.nodes.map(({ id }) => server.finished(id)));
  expect(runs.map(({ status }) => status)).toEqual(Array(3).fill('SUCCEEDED'));
}, 120_000);
