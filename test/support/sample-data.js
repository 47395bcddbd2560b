import { readFileSync } from 'node:fs';
import { until } from './api-client.js';

/** Reads back what `fillDatabase` stores. */
export const SAMPLE_QUERY = `{ viewer { teams(first: 2) { nodes {
  name memberships { nodes { role user { name email } } }
  priceLists { nodes { name entries { diameter cost } } }
  activity { totalCount }
  projects(first: 2) { nodes {
    id name studies { nodes { name } }
    scenarios(first: 4) { nodes { name versions(first: 3) { nodes {
      number message problem { limits { minPressure } network { junctions { nodes { id demand } } } } } } } }
    runs(first: 10) { nodes {
      id status createdAt options { method seed } events { totalCount } candidateTrees(first: 2) { nodes { cost linkIds } } } }
    designs(first: 10) { nodes {
      id name labels isBaseline cost { total } comments { nodes { body } }
      links { nodes { linkId segments { diameter length } } }
      state { junctions { nodes { pressure } } links { nodes { flow } } }
      fireFlowAnalyses(first: 1) { nodes { status report { hydrants(first: 1) { nodes { availableFlow } } } } }
      failureAnalyses(first: 1) { nodes { status report { links(first: 3) { nodes { linkId unservedDemand } } } } } } } } } } } } }`;

/** Puts something in every table through the API. The server needs a worker. */
export async function fillDatabase(api, setupPath) {
  const { mutate } = api;
  const account = { name: 'Owner', email: 'owner@example.com', password: 'a password for the sample' };
  await mutate('administratorSetUp', { ...account, token: setupPath.split('#')[1] });
  await mutate('sessionStart', { email: account.email, password: 'a wrong password' }).catch(() => {});
  await mutate('invitationCreate', { role: 'VIEWER', email: 'viewer@example.com' });
  const entries = [{ diameter: 100, roughness: 140, cost: 0.1 + 0.2 }];
  await mutate('priceListCreate', {
    name: 'Tuyaux é 管',
    lengthUnit: 'M',
    diameterUnit: 'MM',
    formula: 'HAZEN_WILLIAMS',
    entries,
  });

  const file = JSON.parse(readFileSync(new URL('../../examples/thesis-single-source.json', import.meta.url), 'utf8'));
  const { projectId, scenarioVersionId } = await api.upload(file);
  const options = { method: 'THESIS' };
  const { design } = await api.finished(await api.startRun({ scenarioVersionId }, options));
  await mutate('designUpdate', { designId: design.id, name: 'Tender', labels: ['a,b', '"quoted"', '{NULL}'] });
  await mutate('commentCreate', { designId: design.id, body: 'Two lines,\n\ta tab, a \\ and\u2028(brackets).' });
  await mutate('projectBaselineSet', { projectId, designId: design.id });
  await mutate('scenarioFork', { scenarioVersionId, name: 'Fork' });
  await mutate('scenarioCreateFromDesign', { designId: design.id, name: 'Next phase' });
  await mutate('studyStart', { scenarioVersionId, options, demandFactors: [0.9, 1.1] });
  await mutate('failureAnalysisStart', { designId: design.id });
  await mutate('fireFlowAnalysisStart', { designId: design.id });
  const operation = { times: { duration: 3600, hydraulicStep: 3600, patternStep: 3600 } };
  const model = await mutate('scenarioFork', { scenarioVersionId, name: 'Run' }, 'scenario { id }');
  const revision = { scenarioId: model.scenario.id, expectedVersion: 1, edits: { network: { operation } } };
  const { scenarioVersion } = await mutate('scenarioRevise', revision, 'scenarioVersion { id }');
  await api.startRun({ scenarioVersionId: scenarioVersion.id }, { redundancy: 'NONE', timeLimitSeconds: 2 });
  await until('the jobs', async () => !/"QUEUED"|"RUNNING"/.test(JSON.stringify(await api.call(SAMPLE_QUERY))), 100);
  return { scenarioVersionId };
}
