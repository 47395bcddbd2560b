import { expect, test } from '@jest/globals';
import { useServer } from '../support/server.ts';
import { file, newTeam } from '../support/teams.ts';
import { village } from '../web/village.ts';

const server = useServer({ worker: false });

const files = [file('nodes.csv', 'ID,Elevation,Demand\nD,45,1'), file('links.csv', 'From,To,Length\nC,D,70')];
const PREVIEW = `query ($input: ImportPreviewInput!) {
  importPreview(input: $input) { problem { network { junctions { totalCount } } } userErrors { code field } }
}`;
const REVISE = `mutation ($input: ScenarioReviseInput!) { scenarioRevise(input: $input) { userErrors { code message } } }`;

test('files are added to a version that the caller may see, and a clash stores nothing', async () => {
  const { scenarioVersionId: id } = await server.upload(village());
  const previewBy = async (token) =>
    (await server.request(PREVIEW, { input: { files, addToVersionId: id } }, token)).data.importPreview;
  expect((await previewBy(server.adminToken)).problem.network.junctions.totalCount).toBe(4);
  expect(await previewBy((await newTeam(server)).token)).toEqual({
    problem: null,
    userErrors: [{ code: 'NOT_FOUND', field: ['input', 'addToVersionId'] }],
  });

  const scenarioNow = async () =>
    (await server.call(`{ scenarioVersion(id: "${id}") { scenario { id latestVersion { number } } } }`)).scenario;
  const add = async (expectedVersion, added) => {
    const input = { scenarioId: (await scenarioNow()).id, expectedVersion, files: added, addToLatest: true };
    return (await server.request(REVISE, { input })).data.scenarioRevise.userErrors;
  };
  expect(await add(1, files)).toEqual([]);
  expect(await add(2, files.slice(0, 1))).toEqual([
    { code: 'DUPLICATE_ID', message: expect.stringMatching(/nodes\.csv.*"D"/) },
  ]);
  expect(await add(2, [file('p.json', JSON.stringify(village()))])).toMatchObject([{ code: 'UNSUPPORTED' }]);
  expect((await scenarioNow()).latestVersion.number).toBe(2);
});
