import { until } from './api-client.js';
import { addGuest, linkHolder } from './sharing.ts';
import { newDesign, newScenario, newUser, VILLAGE_NETWORK, VILLAGE_TERMS } from './teams.ts';

/** One object of every type, by the name of the input field that would hold its id. */
export async function populate(server, member, name) {
  const make = async (mutation, input, field) => (await member.mutate(mutation, input, `${field} { id }`))[field].id;
  // Pipes that are too small make a network that can be both analysed and designed.
  const links = VILLAGE_NETWORK.links.map((link) => ({
    ...link,
    existing: { diameter: 50, roughness: 130 },
    allowParallel: true,
  }));
  // A short run gives the fields of a model and of its results something to hold.
  const operation = {
    times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
    patterns: [{ id: 'day', multipliers: [1, 0.5] }],
    controls: [{ link: 'R-B', status: 'OPEN', time: 3600 }],
  };
  const scenario = await newScenario(member, {
    name,
    message: name,
    network: { ...VILLAGE_NETWORK, links, operation },
  });
  const { runId, designId } = await newDesign(member, scenario);
  const { scenarioVersionId } = scenario;
  const prices = { name, lengthUnit: 'M', diameterUnit: 'MM', entries: VILLAGE_TERMS.catalogue };
  const study = { scenarioVersionId, name, failureDemands: [], options: { method: 'THESIS' } };
  const ids = {
    ...scenario,
    runId,
    designId,
    ...Object.fromEntries(['userId', 'teamId', 'membershipId', 'projectId'].map((key) => [key, member[key]])),
    apiTokenId: await make('apiTokenCreate', { name }, 'apiToken'),
    invitationId: await make('invitationCreate', { role: 'OWNER' }, 'invitation'),
    guestId: (await addGuest(member, await newUser(server, `${name} guest`), 'VIEWER')).guestId,
    shareLinkId: (await linkHolder(server, member, { designId, name })).shareLinkId,
    priceListId: await make('priceListCreate', prices, 'priceList'),
    commentId: await make('commentCreate', { designId, body: name }, 'comment'),
    studyId: await make('reliabilityStudyStart', study, 'study'),
    failureAnalysisId: await make('failureAnalysisStart', { designId }, 'failureAnalysis'),
    fireFlowAnalysisId: await make('fireFlowAnalysisStart', { designId }, 'fireFlowAnalysis'),
    candidateTreeId: (await member.read(runId, 'candidateTrees { nodes { id } }')).candidateTrees.nodes[0].id,
  };
  await until('the queue to empty', async () => (await server.backend.db.job.count()) === 0);
  return ids;
}

const COMPARED = { networkDifference: 'networkVersionId', scenarioDifference: 'scenarioVersionId', node: 'projectId' };

/** The id among those of `populate` that suits an argument of a root field. */
export function idIn(world, rootField, name) {
  if (name === 'baseDesignId') return world.designId;
  if (name === 'addToVersionId') return world.scenarioVersionId;
  if (!['id', 'ids', 'baseId', 'otherId'].includes(name)) return world[name];
  return world[COMPARED[rootField] ?? (rootField.startsWith('design') ? 'designId' : `${rootField}Id`)];
}
