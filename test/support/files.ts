// Files held in memory, for the readers and writers.
import { Project, Workspace } from 'epanet-js';
import { InputError } from '../../src/core/network/fault.js';
import { importProblem } from '../../src/formats/import/import.js';
import { problemToFile } from '../../src/formats/problem-file/problem-file.js';

const filesOf = (contents) =>
  Object.entries(contents).map(([name, content]) => ({ name, content: Buffer.from(content) }));

export const textOf = ({ content }) => Buffer.from(content).toString();

/** Takes contents by file name. Gives the problem in its own units, with the warnings as one text. */
export async function imported(contents, options = {}) {
  const { problem, warnings } = await importProblem(filesOf(contents), options);
  return { ...problemToFile(problem), problem, warnings: warnings.map(({ message }) => message).join('\n') };
}

/** The messages of the warnings that need action. */
export async function alertsOf(contents, options = {}) {
  const { warnings } = await importProblem(filesOf(contents), options);
  return warnings.filter(({ needsAction }) => needsAction).map(({ message }) => message);
}

export async function faultsOf(contents, options = {}) {
  try {
    await importProblem(filesOf(contents), options);
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
  throw new Error('The files were imported without a fault.');
}

export const messagesOf = async (contents, options = {}) => (await faultsOf(contents, options)).map((f) => f.message);

/** Heads by node id, from EPANET alone, in the file's units. */
export async function epanetHeads(inp, hours = 0) {
  const [NODE_COUNT, HEAD, ACCURACY] = [0, 10, 1];
  const workspace = new Workspace();
  await workspace.loadModule();
  workspace.writeFile('in.inp', inp);
  const model = new Project(workspace);
  model.open('in.inp', 'out.rpt', 'out.bin');
  model.setOption(ACCURACY, 1e-6);
  model.openH();
  model.initH(0);
  while (model.runH() < hours * 3600) model.nextH();
  const nodes = Array.from({ length: model.getCount(NODE_COUNT) }, (_, index) => index + 1);
  return Object.fromEntries(nodes.map((node) => [model.getNodeId(node), model.getNodeValue(node, HEAD)]));
}
