// The demo project goes through the same services as anyone's, and its designs are real runs.
import { readFile } from 'node:fs/promises';
import { createProject } from '../projects/projects.js';
import { startRun } from '../runs/run-requests.js';
import { importScenario } from '../scenarios/scenarios.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { globalId } from '../shared/ids.js';

const DESCRIPTION =
  "The two examples of Shah's 1987 thesis, each designed by the thesis's method and by Pipewright's own. " +
  'The multi-source example overrides the Hazen-Williams constants to match the head losses in the thesis, ' +
  'which are about a tenth of the physical ones: do not copy its sizes.';

const EXAMPLES = [
  {
    file: 'thesis-multi-source.json',
    name: 'Thesis: several sources (head loss overridden)',
    message: 'Head losses are as the thesis computed them, about a tenth of the physical ones.',
  },
  { file: 'thesis-single-source.json', name: 'Thesis: one source', message: 'As printed in the thesis.' },
];

/** The quick ones first, so that there is a design to look at within moments. */
const RUNS = [{ method: 'THESIS' }, { method: 'BEST', timeLimitSeconds: 3 }] as const;

export async function createDemo(caller: Caller): Promise<void> {
  const projectId = globalId('Project', await createProject(caller, { name: 'Demo', description: DESCRIPTION }));
  for (const { file, name, message } of EXAMPLES) {
    const contentBase64 = await readFile(new URL(`../../../examples/${file}`, import.meta.url), 'base64');
    await importScenario(caller, { projectId, name, message, files: [{ name: file, contentBase64 }] });
  }
  const where = { authorId: signedIn(caller).userId };
  const versions = await caller.db.scenarioVersion.findMany({ where, orderBy: { id: 'asc' } });
  for (const options of RUNS) {
    for (const { id } of versions)
      await startRun(caller, { scenarioVersionId: globalId('ScenarioVersion', id), options });
  }
}
