// npm run bench -- search
// Times searches over HTTP, by the team that has a history of 1,000 or 100,000 designs and by another on its server.
import { randomUUID } from 'node:crypto';
import { apiClient } from '../test/support/api-client.js';
import { compareSizes } from './support/history-sizes.js';

// Design n is named "Trunk main n", and "east" or "west" in turn. Five are by the reservoir, and one in 100 is a spur.
const NAME_ALL = `DO $$ BEGIN
  UPDATE "Design" SET name = concat_ws(' ',
    CASE WHEN name::int % 100 = 0 THEN 'Spur' ELSE 'Trunk main' END, name,
    CASE WHEN name::int % 2 = 0 THEN 'east' ELSE 'west' END,
    CASE WHEN name::int IN (1, 201, 401, 601, 801) THEN 'by the reservoir' END);
  UPDATE "Comment" SET body = 'Trunk approved';
END $$`;

const SEARCHES = {
  'A rare word': { text: 'reservoir', matches: 5 },
  'An absent word': { text: 'aqueduct', matches: 0 },
  'A word that nearly all have': { text: 'trunk', matches: 50 },
  'The same, from the end': { text: 'trunk', matches: 50, end: 'last' },
  'The start of a ninth of all names, each different': { text: '1', matches: 50 },
  'Two words that nearly all have': { text: 'tru mai', matches: 50 },
  'One such word and a rare one': { text: 'trunk reservoir', matches: 5 },
  'One such word and an absent one': { text: 'trunk aqueduct', matches: 0 },
  "Another team's rare word": { text: 'reservoir', matches: 0, isOutsider: true },
  "Another team's common word": { text: 'main', matches: 0, isOutsider: true },
  "Another team's common word, with one match of one's own": { text: 'trunk', matches: 1, isOutsider: true },
  'Two common words that are never together': { text: 'east west', matches: 0 },
};

async function outsiderOn(api) {
  const { team } = await api.mutate('teamCreate', { name: 'Other' }, 'team { id }');
  await api.mutate('projectCreate', { teamId: team.id, name: 'Trunk sewer' });
  const { token } = await api.mutate('invitationCreate', { teamId: team.id, role: 'VIEWER' }, 'token');
  const account = { name: 'Outsider', email: 'outsider@example.com', password: randomUUID() };
  const { session } = await apiClient(api.url, null).mutate(
    'invitationAccept',
    { token, account },
    'session { token }',
  );
  return apiClient(api.url, session.token);
}

async function searchesOf({ api, row }) {
  await row(NAME_ALL);
  const outsider = await outsiderOn(api);
  return async ({ text, matches, end = 'first', isOutsider }) => {
    const { nodes } = await (isOutsider ? outsider : api).call(`{ search(text: "${text}", ${end}: 50) {
      nodes { subject { id ... on Design { name } ... on Comment { body } } } pageInfo { endCursor } } }`);
    if (nodes.length !== matches) throw new Error(`"${text}" found ${nodes.length}, not ${matches}.`);
  };
}

await compareSizes(searchesOf, SEARCHES);
