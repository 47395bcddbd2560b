// Designs for a model's whole run, and its steps on request.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { useServer } from '../support/server.ts';
import { file, newDesign, newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';
import { feedLoss, importModel, TOWER_MODEL, towerLevel } from '../support/tower-model.ts';

const server = useServer({ concurrency: 1 });
const OPTIONS = { method: 'BEST', layout: 'KEEP', sizing: 'SINGLE' };
let owner, model, designId;

beforeAll(async () => {
  owner = await newTeam(server);
  model = await importModel(owner);
  ({ designId } = await newDesign(owner, model, OPTIONS));
}, 60_000);

const near = (value) => expect.closeTo(value, 2);
const ask = (input, selection) =>
  owner.request(
    `query ($input: PeriodAnalysisInput!) { periodAnalysis(input: $input) {
      userErrors { code field message } results { ${selection} } } }`,
    { input },
  );
const analysed = async (input, selection = 'hours') => (await ask(input, selection)).data.periodAnalysis;
const resultsOf = async (input, selection) => (await analysed(input, selection)).results;

async function download(id, format) {
  const { downloadPath } = await owner.read(id, `downloadPath(format: ${format})`);
  const headers = { authorization: `Bearer ${owner.token}` };
  return (await fetch(new URL(downloadPath, server.url), { headers })).text();
}

const SUMMARY = `hours modelHours steps tightestHours kilowattHours kilowattHoursAsGiven failureHours
  junctions { nodes { junctionId leastPressure hours margin } }
  tanks { nodes { tankId startLevel lowestLevel lowestHours refilledLevel requiredLevel } }
  pumps { nodes { pumpId runningHours greatestFlow kilowattHours } }
  bindingLimits { nodes { kind elementId hours margin } }`;

test('the model as given drains its tower as a cylinder does, until the pump starts', async () => {
  const { hours, tankLevels, linkFlows, feed, junctionPressures } = await resultsOf(
    { scenarioVersionId: model.scenarioVersionId },
    `hours tankLevels { elementId values } linkFlows { elementId values } feed: linkFlows(ids: ["Feed"]) { values }
      junctionPressures(ids: ["Town"]) { values }`,
  );
  const night = [0, 1, 2, 3, 4, 5];
  expect([hours.slice(0, 6), hours.at(-1)]).toEqual([night, 24]);
  expect([tankLevels, linkFlows].map((list) => list.map(({ elementId }) => elementId))).toEqual([['Tower'], ['Lift']]);
  expect(tankLevels[0].values.slice(0, 6)).toEqual(night.map((hour) => near(towerLevel(hour))));
  expect(linkFlows[0].values.slice(0, 7).map((flow) => flow > 1)).toEqual([...night.map(() => false), true]);
  expect(feed[0].values.slice(5, 7)).toEqual([near(0.5), near(1)]);
  expect(junctionPressures[0].values[3]).toEqual(near(80 + towerLevel(3) - feedLoss(0.5, 12)));
});

test("a design's state at an hour is that of the step in force, with its own pipes", async () => {
  const { links } = await owner.read(designId, 'links { nodes { segments { diameter } } }');
  const [{ diameter }] = links.nodes[1].segments;
  expect(diameter).toBeLessThan(12);
  const [head, loss] = [100 + towerLevel(3), feedLoss(0.5, diameter)];
  expect(
    await resultsOf(
      { designId },
      `junctionIds linkIds state(hours: 3.9) { hours sources { sourceId head outflow }
        demands heads pressures margins flows velocities headLosses }`,
    ),
  ).toEqual({
    junctionIds: ['Outlet', 'Town'],
    linkIds: ['Main', 'Feed', 'Lift'],
    state: {
      hours: 3,
      sources: [
        { sourceId: 'River', head: 0, outflow: near(0) },
        { sourceId: 'Tower', head: near(head), outflow: near(0.5) },
      ],
      demands: [0, near(0.5)],
      heads: [near(head), near(head - loss)],
      pressures: [near(head), near(head - loss - 20)],
      margins: [near(head), near(head - loss - 80)],
      flows: [near(0), near(0.5), near(0)],
      velocities: [near(0), near(0.5 / (Math.PI * (diameter / 24) ** 2)), 0],
      headLosses: [near(0), near(loss), expect.any(Number)],
    },
  });
});

test('a design keeps its summary, which its series bear out', async () => {
  const design = await owner.read(
    designId,
    `checkedFor checks period { ${SUMMARY} } verification { smallestMargin { hours } }`,
  );
  const run = await resultsOf({ designId }, `hours tankLevels { values } junctionPressures(ids: ["Town"]) { values }`);
  const [levels, pressures] = [run.tankLevels[0].values, run.junctionPressures[0].values];
  const least = Math.min(...pressures);
  const hours = run.hours[pressures.indexOf(least)];
  expect(design).toMatchObject({ checkedFor: 'WHOLE_RUN', verification: { smallestMargin: { hours } } });
  expect(design.checks.join(' ')).toMatch(/24 hours/);
  expect(design.period).toMatchObject({
    hours: 24,
    steps: run.hours.length,
    junctions: { nodes: [{}, { junctionId: 'Town', leastPressure: near(least), hours, margin: near(least - 60) }] },
    tanks: { nodes: [{ startLevel: near(15), lowestLevel: near(Math.min(...levels)), requiredLevel: near(14) }] },
  });
  expect(design.period.bindingLimits.nodes).toContainEqual({
    kind: 'MIN_PRESSURE',
    elementId: 'Town',
    hours,
    margin: near(least - 60),
  });
});

test("the downloads have the user's own model and the summary", async () => {
  const text = await download(designId, 'INP');
  for (const kept of [/Water tower/, /RULE\s+low/, /^\s*day\s+0\.5/m, /\[TANKS\][^[]*Tower/])
    expect(text).toMatch(kept);
  const { period } = JSON.parse(await download(designId, 'DESIGN_JSON'));
  expect([period.hours, period.junctions.length]).toEqual([24, 2]);
});

test('the next phase keeps the operation, and runs as its design does', async () => {
  const { scenario } = await owner.mutate(
    'scenarioCreateFromDesign',
    { designId, name: 'Next' },
    'scenario { latestVersion { id } }',
  );
  const selection = 'junctionPressures(ids: ["Town"]) { values }';
  const [{ values }] = (await resultsOf({ designId }, selection)).junctionPressures;
  const built = await resultsOf({ scenarioVersionId: scenario.latestVersion.id }, selection);
  expect(built.junctionPressures[0].values).toEqual(values.map(near));
});

test("a study's demand factor holds for the whole run, and a comparison shows what it does", async () => {
  const input = { scenarioVersionId: model.scenarioVersionId, demandFactors: [0.5], options: OPTIONS };
  const { study } = await owner.mutate('studyStart', input, 'study { runs { nodes { id } } }');
  const otherId = (await owner.finished(study.runs.nodes[0].id)).design.id;
  const { problem, period } = await owner.read(
    otherId,
    `period { ${SUMMARY} } problem { network { junction(id: "Town") { demands { base } } } }`,
  );
  expect(problem.network.junction.demands).toEqual([{ base: 0.5 }]);
  const { tankLevels } = await resultsOf({ designId: otherId }, 'tankLevels { values }');
  expect(tankLevels[0].values[5]).toEqual(near(towerLevel(5, 0.25)));

  const base = (await owner.read(designId, `period { ${SUMMARY} }`)).period;
  const { periodChange } = await owner.call(`{ designComparison(baseId: "${designId}", otherId: "${otherId}") {
    periodChange { durationsDiffer kilowattHoursChange tanks { nodes { tankId lowestLevelChange } } } } }`);
  const lowestLevelChange = near(period.tanks.nodes[0].lowestLevel - base.tanks.nodes[0].lowestLevel);
  expect(periodChange).toEqual({
    durationsDiffer: false,
    kilowattHoursChange: near(period.kilowattHours - base.kilowattHours),
    tanks: { nodes: [{ tankId: 'Tower', lowestLevelChange }] },
  });
  expect(periodChange.kilowattHoursChange).toBeLessThan(0);
});

test('a run that no design can meet says when it falls short', async () => {
  const scenario = await importModel(owner, { limits: { minPressure: 90 } });
  const { id } = await owner.finished(await owner.startRun(scenario, { ...OPTIONS, redundancy: 'NONE' }));
  const { status, violations } = await owner.read(id, 'status violations { nodes { kind elementId hours } }');
  expect(status).toBe('INFEASIBLE');
  expect(violations.nodes).toContainEqual({ kind: 'MIN_PRESSURE', elementId: 'Town', hours: expect.any(Number) });
});

test('a steady design is labelled as such, and has no run', async () => {
  const moment = await newDesign(owner, await importModel(owner, { timeHours: 7 }), OPTIONS);
  const village = await newScenario(owner);
  const steady = await newDesign(owner, village);
  const label = ({ designId }) => owner.read(designId, 'checkedFor checks period { hours }');
  expect(await label(moment)).toEqual({
    checkedFor: 'ONE_MOMENT',
    period: null,
    checks: expect.arrayContaining([expect.stringMatching(/hour 7|7 hours/)]),
  });
  expect(await label(steady)).toMatchObject({ checkedFor: 'STEADY_LOADINGS', period: null });
  for (const input of [{ designId: moment.designId }, { scenarioVersionId: village.scenarioVersionId }]) {
    expect(await analysed(input)).toMatchObject({
      results: null,
      userErrors: [{ code: 'MISSING', field: ['input', ...Object.keys(input)] }],
    });
  }
  const compared = `{ designComparison(baseId: "${designId}", otherId: "${moment.designId}") { periodChange { durationsDiffer } } }`;
  expect(await owner.call(compared)).toEqual({ periodChange: null });
});

test('a failure analysis of a design is of the start of its run', async () => {
  const { failureAnalysis } = await owner.mutate('failureAnalysisStart', { designId }, 'failureAnalysis { id }');
  await until('the queue to empty', async () => (await server.backend.db.job.count()) === 0);
  expect(await owner.read(failureAnalysis.id, 'report { totalDemand }')).toEqual({
    report: { totalDemand: near(0.5) },
  });
});

test.each([
  ['state(hours: 25) { hours }', /from 0 to 24/],
  ['state(hours: -1) { hours }', /from 0 to 24/],
  ['tankLevels(ids: ["River"]) { values }', /No tank has the id "River"/],
  ['junctionPressures(ids: ["Tower"]) { values }', /No junction/],
])('%s is refused', async (selection, message) => {
  const { errors } = await ask({ designId }, selection);
  expect(errors).toMatchObject([{ message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } }]);
});

test('too many runs or values in one operation are refused', async () => {
  const runs = Array.from(
    { length: 10 },
    (_, at) => `a${at}: periodAnalysis(input: { designId: "${designId}" }) { results { hours } }`,
  );
  expect((await owner.request(`{ ${runs.join(' ')} }`)).errors).toMatchObject([{ extensions: { limit: 'maxCost' } }]);
  const query = `query ($ids: [String!]) { periodAnalysis(input: { designId: "${designId}" }) { results { linkFlows(ids: $ids) { values } } } }`;
  const { errors } = await owner.request(query, { ids: Array(50_000).fill('Lift') });
  expect(errors).toMatchObject([{ extensions: { limit: 'maxElements' } }]);
});

test('a run of too many values is refused before it starts', async () => {
  const ids = Array.from({ length: 500 }, (_, at) => `J${at}`);
  const network = {
    ...VILLAGE_NETWORK,
    junctions: ids.map((id) => ({ id, elevation: 0, demand: 0.1 })),
    links: ids.map((id) => ({ id, from: 'R', to: id, length: 10, existing: { diameter: 100, roughness: 130 } })),
    operation: { times: { duration: 604_800, hydraulicStep: 30, patternStep: 3600 } },
  };
  const { scenarioVersionId } = await newScenario(owner, { network });
  expect((await analysed({ scenarioVersionId })).userErrors).toMatchObject([
    { code: 'TOO_LARGE', message: expect.stringContaining('20,161 steps') },
  ]);
});

test('a model without pipes cannot be run as given', async () => {
  const operation = { times: { duration: 3600, hydraulicStep: 3600, patternStep: 3600 } };
  const { scenarioVersionId } = await newScenario(owner, { network: { ...VILLAGE_NETWORK, operation } });
  expect((await analysed({ scenarioVersionId })).userErrors).toMatchObject([
    { code: 'UNREACHABLE', field: ['input', 'scenarioVersionId'] },
  ]);
});

test('a model that misses a limit as given says by how much, and when', async () => {
  const night = TOWER_MODEL.replace('Duration 24:00', 'Duration 4:00');
  const { scenarioVersionId } = await importModel(owner, { limits: { minPressure: 95 } }, night);
  const { violations } = await resultsOf({ scenarioVersionId }, 'violations { nodes { kind elementId hours amount } }');
  const amount = near(15 - towerLevel(4) + feedLoss(0.5, 12));
  expect(violations.nodes).toEqual([{ kind: 'MIN_PRESSURE', elementId: 'Town', hours: 4, amount }]);
});

test('a run is worked out once, and still only for those who may see it', async () => {
  const { scenarioVersionId } = await importModel(owner);
  const first = await analysed({ scenarioVersionId }, 'state(hours: 2) { pressures }');
  // With its parts out of reach, the model cannot be run again.
  await server.backend.pool.query('ALTER TABLE "NetworkPart" RENAME TO "Hidden"');
  try {
    expect(await analysed({ scenarioVersionId }, 'state(hours: 2.5) { pressures }')).toEqual(first);
  } finally {
    await server.backend.pool.query('ALTER TABLE "Hidden" RENAME TO "NetworkPart"');
  }
  const outsider = await newTeam(server, 'Other');
  const query = `{ periodAnalysis(input: { scenarioVersionId: "${scenarioVersionId}" }) { results { hours } userErrors { code } } }`;
  expect((await outsider.request(query)).data.periodAnalysis).toEqual({
    results: null,
    userErrors: [{ code: 'NOT_FOUND' }],
  });
});

/** Of the design's row and of every row that names it. */
async function storedBytes({ designId }) {
  const { pool } = server.backend;
  const { rows } = await pool.query(`SELECT table_name FROM information_schema.columns WHERE column_name = 'designId'`);
  const sizes = [['Design', 'id'], ...rows.map(({ table_name }) => [table_name, 'designId'])].map(
    ([table, column]) => `(SELECT coalesce(sum(pg_column_size(t.*)), 0) FROM "${table}" t WHERE "${column}" = $1)`,
  );
  return Number((await pool.query(`SELECT ${sizes.join(' + ')} AS bytes`, [designId.split('_')[1]])).rows[0].bytes);
}

test("a week's run takes at most three times the storage of one moment", async () => {
  const [model, prices] = ['hill-town.inp', 'hill-town-prices.csv'].map((name) =>
    readFileSync(`examples/${name}`, 'utf8'),
  );
  const files = [file('week.inp', model.replace(/^DURATION.*/m, 'DURATION 168:00')), file('prices.csv', prices)];
  async function designed(timeHours) {
    const options = { toDesign: { all: true }, limits: { minPressure: 20 }, timeHours };
    const input = { projectId: owner.projectId, files, options };
    const { scenario } = await owner.mutate('scenarioImport', input, 'scenario { latestVersion { id } }');
    return newDesign(owner, { scenarioVersionId: scenario.latestVersion.id }, { ...OPTIONS, timeLimitSeconds: 3 });
  }
  const [whole, moment] = [await designed(), await designed(7)];
  expect(await owner.read(whole.designId, 'period { hours }')).toEqual({ period: { hours: 168 } });
  const ratio = (await storedBytes(whole)) / (await storedBytes(moment));
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThanOrEqual(3);
}, 60_000);
