// People, teams and a three-node network, for tests through the API.
import { randomUUID } from 'node:crypto';
import { issue } from '../../src/services/accounts/credentials.js';
import { hashPassword } from '../../src/services/accounts/passwords.js';
import { apiClient } from './api-client.js';

/**
 * R feeds A and then B, and a longer street joins R to B. The smallest size loses 4.6 m to B, so the cheapest tree is
 * 200 m of it at 20 a metre, and closing the loop takes 300 m more.
 */
export const VILLAGE_NETWORK = {
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  sources: [{ id: 'R', head: 50 }],
  junctions: [
    { id: 'A', elevation: 0, demand: 10 },
    { id: 'B', elevation: 0, demand: 5 },
  ],
  links: [
    { id: 'R-A', from: 'R', to: 'A', length: 100 },
    { id: 'A-B', from: 'A', to: 'B', length: 100 },
    { id: 'R-B', from: 'R', to: 'B', length: 300 },
  ],
};
export const VILLAGE_TERMS = {
  currency: 'EUR',
  catalogue: [
    { diameter: 100, cost: 20, roughness: 130 },
    { diameter: 150, cost: 35, roughness: 130 },
    { diameter: 200, cost: 55, roughness: 130 },
  ],
  limits: { minPressure: 20 },
};

/** Hazen-Williams in the village's pipes, in metres, of litres a second and millimetres. */
export const headLoss = (length, flow, diameter) =>
  (10.6668 * length * (flow / 1000 / 130) ** 1.852) / (diameter / 1000) ** 4.871;

export const file = (name, content) => ({
  name,
  contentBase64: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)).toString('base64'),
});

export const inputTypeOf = (mutation) => `${mutation[0].toUpperCase()}${mutation.slice(1)}Input`;

/** A client for a token. `errors` runs a mutation and gives its user errors; `codes` only their codes and fields. */
export function clientFor(server, token) {
  const client = apiClient(server.url, token);
  async function errors(name, input) {
    const query = `mutation ($input: ${inputTypeOf(name)}!) { ${name}(input: $input) {
      userErrors { code message field file line } } }`;
    const response = await client.request(query, { input });
    if (response.errors) throw new Error(JSON.stringify(response.errors));
    return response.data[name].userErrors;
  }
  const codes = async (name, input) =>
    (await errors(name, input)).map(({ code, field }) => [code, field?.slice(1).join('.')].join(' ').trim());
  /** Reads an object by its id. */
  const read = (id, selection) =>
    client.call(`query ($id: ID!) { node(id: $id) { ... on ${id.split('_')[0]} { ${selection} } } }`, { id });
  return { ...client, token, errors, codes, read };
}

/** An account with a token that never expires, and no team. A password would take a quarter of a second to hash. */
export async function newUser(server, name = 'Engineer') {
  const user = await server.backend.db.user.create({ data: { name, email: `${randomUUID()}@example.com` } });
  const { token } = await issue(server.backend.db, user.id, 'API_TOKEN', { name: 'Test', expiresAt: null });
  return { ...clientFor(server, token), userId: `User_${user.id}`, email: user.email };
}

export const PASSWORD = 'a long enough password';
let passwordHash;

/** Gives the user `PASSWORD`, and returns a client of a new session. */
export async function signIn(server, { email }) {
  await server.backend.db.user.update({
    where: { email },
    data: { passwordHash: (passwordHash ??= await hashPassword(PASSWORD)) },
  });
  const { session } = await clientFor(server, null).mutate(
    'sessionStart',
    { email, password: PASSWORD },
    'session { token }',
  );
  return clientFor(server, session.token);
}

export const isSignedIn = async (client) => (await client.call('{ viewer { user { id } } }')) !== null;

/** The owner of a new team with one project. */
export async function newTeam(server, name = 'Team') {
  const owner = await newUser(server, `${name} owner`);
  // Only an administrator may make a team without being in one.
  const appoint = (isAdministrator) =>
    server.backend.db.user.update({ where: { email: owner.email }, data: { isAdministrator } });
  await appoint(true);
  const { team } = await owner.mutate('teamCreate', { name }, 'team { id memberships { nodes { id } } }');
  await appoint(false);
  const { project } = await owner.mutate('projectCreate', { name: `${name} project` }, 'project { id }');
  return { ...owner, teamId: team.id, membershipId: team.memberships.nodes[0].id, projectId: project.id };
}

/** Adds a user to the owner's team. */
export async function addMember(owner, user, role) {
  const { token } = await owner.mutate('invitationCreate', { teamId: owner.teamId, role }, 'token');
  const { membership } = await user.mutate('invitationAccept', { token }, 'membership { id }');
  return { ...user, teamId: owner.teamId, projectId: owner.projectId, membershipId: membership.id };
}

export async function newScenario(member, input = {}) {
  const { scenario } = await member.mutate(
    'scenarioCreate',
    { projectId: member.projectId, name: 'Village', network: VILLAGE_NETWORK, ...VILLAGE_TERMS, ...input },
    'scenario { id latestVersion { id networkVersion { id network { id } } } }',
  );
  const { id, networkVersion } = scenario.latestVersion;
  return {
    scenarioId: scenario.id,
    scenarioVersionId: id,
    networkId: networkVersion.network.id,
    networkVersionId: networkVersion.id,
  };
}

/** Runs to the end, by the quicker method and without redundancy unless told otherwise. */
export async function newDesign(member, scenario, options = {}) {
  const run = await member.finished(
    await member.startRun(scenario, { method: 'THESIS', redundancy: 'NONE', ...options }),
  );
  if (!run.design) throw new Error(`The run ended ${run.status}: ${run.failureReason}`);
  return { runId: run.id, designId: run.design.id };
}
