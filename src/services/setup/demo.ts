// The demo project goes through the same services as anyone's, and its designs are real runs.
import { readFile } from 'node:fs/promises';
import type * as Api from '../generated/types.js';
import { createProject } from '../projects/projects.js';
import { startRun } from '../runs/run-requests.js';
import { importScenario } from '../scenarios/scenarios.js';
import type { Caller } from '../shared/caller.js';
import { globalId } from '../shared/ids.js';

const DESCRIPTION =
  'A made-up village, designed from its streets, houses and terrain at example prices: once branched, and once with ' +
  "loops. Beside it is an example from Shah's 1987 thesis, designed by the thesis's method.";

interface Example extends Pick<Api.ScenarioImportInput, 'name' | 'message' | 'options'> {
  files: string[];
}

const VILLAGE: Example = {
  files: ['village-streets.geojson', 'village-houses.geojson', 'village-terrain.tif'],
  name: 'Made-up village',
  message: 'Fed from a tank on each hill. No such place exists.',
  options: {
    sources: [
      { x: 500_985, y: 8_000_885, head: 365 },
      { x: 500_210, y: 8_000_815, head: 365 },
    ],
    peoplePerBuilding: 6,
    litresPerPerson: 200,
    peakFactor: 4,
    starterPrices: 'PE100',
    limits: { minPressure: 20 },
  },
};

const THESIS: Example = {
  files: ['thesis-single-source.json'],
  name: 'Thesis: one source',
  message: 'As printed in the thesis.',
};

async function exampleFile(name: string): Promise<Api.FileInput> {
  return { name, contentBase64: await readFile(new URL(`../../../examples/${name}`, import.meta.url), 'base64') };
}

/** Returns the id of its version. */
async function addExample(caller: Caller, projectId: string, { files, ...example }: Example): Promise<string> {
  const input = { projectId, ...example, files: await Promise.all(files.map(exampleFile)) };
  const { value: scenarioId } = await importScenario(caller, input);
  const { id } = await caller.db.scenarioVersion.findFirstOrThrow({ where: { scenarioId }, select: { id: true } });
  return globalId('ScenarioVersion', id);
}

export async function createDemoProject(caller: Caller): Promise<string> {
  return globalId('Project', await createProject(caller, { name: 'Demo', description: DESCRIPTION }));
}

export async function fillDemo(caller: Caller, projectId: string): Promise<void> {
  // The project's page leads with the latest scenario and design, so the village comes last.
  const thesis = await addExample(caller, projectId, THESIS);
  const village = await addExample(caller, projectId, VILLAGE);
  const runs: Api.RunStartInput[] = [
    { scenarioVersionId: thesis, options: { method: 'THESIS' } },
    { scenarioVersionId: village, options: { buildable: true, redundancy: 'NONE', timeLimitSeconds: 2 } },
    { scenarioVersionId: village, options: { buildable: true, timeLimitSeconds: 4 } },
  ];
  for (const run of runs) await startRun(caller, run);
}
