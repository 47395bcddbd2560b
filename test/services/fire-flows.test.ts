import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { newDesign, newScenario, newTeam } from '../support/teams.ts';
import { feedLoss, importModel, towerLevel } from '../support/tower-model.ts';

const server = useServer({ concurrency: 1 });
const REPORT = `report { residualPressure hours loadingId shortCount checks csv: downloadPath(format: CSV)
  geojson: downloadPath(format: GEOJSON)
  hydrants { nodes { junctionId availableFlow requiredFlow isShort limitingJunctionId flowingPressure } } }`;

async function analysed(owner, input) {
  const { id } = (await owner.mutate('fireFlowAnalysisStart', input, 'fireFlowAnalysis { id }')).fireFlowAnalysis;
  await until('the analysis', async () => (await owner.read(id, 'finishedAt')).finishedAt);
  return { id, ...(await owner.read(id, `status ${REPORT}`)) };
}

const download = ({ token }, path) => fetch(server.url + path, { headers: { authorization: `Bearer ${token}` } });

test("a model's fire and its available flows are in its own units, and can be downloaded", async () => {
  const owner = await newTeam(server);
  const { scenarioId, scenarioVersionId } = await importModel(owner, { toDesign: null, fire: { flow: 15 } });
  const { problem } = await owner.read(scenarioVersionId, 'problem { fire { flow minPressure } }');
  expect(problem.fire).toEqual({ flow: 15, minPressure: 46 });

  const { id, status, report } = await analysed(owner, { scenarioVersionId, loadingId: 'base', residualPressure: 50 });
  // From the tower alone, at its starting level, on top of half a cubic foot a second.
  const flow = ((100 + towerLevel(0) - 20 - 50) / feedLoss(1, 12)) ** (1 / 1.852) - 0.5;
  expect([status, report.residualPressure, report.shortCount]).toEqual(['SUCCEEDED', 50, 1]);
  expect(report.hydrants.nodes).toMatchObject([
    { junctionId: 'Town', availableFlow: expect.closeTo(flow, 1), requiredFlow: 15, isShort: true },
  ]);
  expect(report.checks[0]).toContain('falls to 50.00 ft');
  expect(await (await download(owner, report.csv)).text()).toMatch(
    /Available \(ft³\/s\)[^]*Town,[\d.]+,15,Town,.*,50,short/,
  );
  expect((await (await download(owner, report.geojson)).json()).features[0].properties.junctionId).toBe('Town');
  expect((await download(await newTeam(server), report.csv)).status).toBe(404);
  expect(await owner.codes('fireFlowAnalysisCancel', { fireFlowAnalysisId: id })).toEqual([
    'ALREADY_FINISHED fireFlowAnalysisId',
  ]);
  expect(await owner.codes('fireFlowAnalysisStart', { scenarioVersionId, residualPressure: -1 })).toEqual([
    'INVALID_VALUE residualPressure',
  ]);

  const edits = { fire: { flow: 2, minPressure: 46 } };
  const { scenarioVersion } = await owner.mutate(
    'scenarioRevise',
    { scenarioId, expectedVersion: 1, edits },
    'scenarioVersion { id }',
  );
  const { changes } = await owner.call(`{ scenarioDifference(baseId: "${scenarioVersionId}",
    otherId: "${scenarioVersion.id}") { changes { nodes { part field before after } } } }`);
  expect(changes.nodes).toEqual([{ part: 'LIMITS', field: 'fire.flow', before: 15, after: 2 }]);
});

test("a design's analysis opens to the holder of its link, and a network without pipes has none", async () => {
  const owner = await newTeam(server);
  const scenario = await newScenario(owner);
  expect(await owner.codes('fireFlowAnalysisStart', { scenarioVersionId: scenario.scenarioVersionId })).toEqual([
    'MISSING scenarioVersionId',
  ]);
  const { designId } = await newDesign(owner, scenario);
  const { report } = await analysed(owner, { designId });
  expect(report).toMatchObject({ residualPressure: 14, loadingId: 'base', shortCount: 0 });
  expect(report.hydrants.nodes.map(({ junctionId }) => junctionId).sort()).toEqual(['A', 'B']);
  const holder = await linkHolder(server, owner, { designId });
  const shared = await holder.call(`{ design(id: "${designId}") { fireFlowAnalyses { nodes { ${REPORT} } } } }`);
  expect(shared.fireFlowAnalyses.nodes).toEqual([{ report }]);
  expect((await download(holder, report.csv)).status).toBe(200);
});
