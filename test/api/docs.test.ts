import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { isEnumType, parse } from 'graphql';
import { schema } from '../../src/api/schema.js';
import { until } from '../support/api-client.js';
import { exampleFile } from '../support/examples.ts';
import { useServer } from '../support/server.ts';
import { file, newDesign, newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';
import { importModel } from '../support/tower-model.ts';

const server = useServer({ concurrency: 1 });
const root = new URL('../../', import.meta.url);
const PAGES = ['./', 'docs/']
  .flatMap((folder) => readdirSync(new URL(folder, root)).map((name) => folder + name))
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(new URL(page, root), 'utf8') }))
  .map(({ page, text }) => ({
    page,
    examples: [...text.matchAll(/```graphql\n(.*?)```/gs)].map(([, example]) => example),
  }))
  .filter(({ examples }) => examples.length > 0);

/** What a reader would have to hand: a team, a scenario and two designs, or a model and its design. */
async function startingVariables(owner, page) {
  if (page.endsWith('api-period.md')) {
    const model = await importModel(owner);
    const { designId } = await newDesign(owner, model, { method: 'BEST' });
    return { modelScenarioId: model.scenarioId, modelVersionId: model.scenarioVersionId, modelDesignId: designId };
  }
  const scenario = await newScenario(owner);
  const [base, other] = [
    await newDesign(owner, scenario),
    await newDesign(owner, scenario, { redundancy: 'CONNECTED' }),
  ];
  const { name: fileName, contentBase64 } = file('network.json', exampleFile('thesis-single-source'));
  const compared = { baseId: base.designId, otherId: other.designId, baseVersionId: scenario.scenarioVersionId };
  const links = VILLAGE_NETWORK.links.map((link) => ({ ...link, existing: { diameter: 100, roughness: 130 } }));
  const existing = await newScenario(owner, { network: { ...VILLAGE_NETWORK, links } });
  return {
    existingVersionId: existing.scenarioVersionId,
    teamId: owner.teamId,
    projectId: owner.projectId,
    ...scenario,
    ...base,
    ...compared,
    fileName,
    contentBase64,
  };
}

/** A feed never ends, so only its first event is taken. */
async function answersTo(owner, example, variables) {
  if (parse(example).definitions[0].operation !== 'subscription') return [await owner.request(example, variables)];
  const answers = [];
  for await (const answer of owner.subscribe(example, variables)) {
    answers.push(answer);
    if (!answer.data?.runEvents) break;
  }
  return answers;
}

test.each(PAGES)(
  'the examples of $page run in order, each on the ids that those before it returned',
  async ({ page, examples }) => {
    const owner = await newTeam(server);
    const variables = await startingVariables(owner, page);
    for (const example of examples) {
      const answers = await answersTo(owner, example, variables);
      expect(answers).not.toHaveLength(0);
      for (const { data, errors } of answers) {
        const failures =
          errors ??
          Object.entries(data).flatMap(([name, value]) => (value ? (value.userErrors ?? []) : `${name} is null`));
        expect({ example, failures }).toEqual({ example, failures: [] });
      }
      for (const [id, first, rest] of JSON.stringify(answers).matchAll(/([A-Z])(\w+)_[0-9a-f-]{36}/g)) {
        variables[`${first.toLowerCase()}${rest}Id`] = id;
      }
      await until('the queue to empty', async () => (await server.backend.db.job.count()) === 0);
    }
  },
  120_000,
);

test('the schema describes every type, field and enum value', () => {
  const types = Object.values(schema.getTypeMap()).filter((type) => type.astNode);
  const membersOf = (type) => (isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {}));
  const bare = types.flatMap((type) =>
    [type, ...membersOf(type)].filter((part) => !part.description).map((part) => `${type}.${part.name}`),
  );
  expect([types.length > 100, bare]).toEqual([true, []]);
});
