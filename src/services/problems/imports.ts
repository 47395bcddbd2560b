import { parse } from 'node:path';
import type { Fault } from '../../core/network/fault.js';
import type * as Api from '../generated/types.js';
import type { Caller } from '../shared/caller.js';
import { faultErrors, placingFaults, refusal, type Field, type ImportWarning } from '../shared/errors.js';
import { checkOneOf, fittedName } from '../shared/input.js';
import type { PackedNetwork, PackedProblem, Part } from '../shared/packing.js';
import type { Additions, Imported } from './from-input.js';
import { problemTask } from './problem-store.js';

type Upload = Pick<Api.ImportPreviewInput, 'files' | 'options'>;

function placedAmong(files: Api.FileInput[]): (fault: Fault) => Field {
  return ({ path, file }) => {
    if (['options', 'files', 'priceListId'].includes(String(path[0]))) return path;
    const index = files.findIndex(({ name }) => name === file);
    return index < 0 ? ['files'] : ['files', index];
  };
}

export async function importFiles(
  caller: Caller,
  { files, options }: Upload,
  additions: Additions = {},
): Promise<Imported<PackedProblem>> {
  return placingFaults(problemTask(caller, 'readProblem', files, options ?? {}, additions), placedAmong(files));
}

export interface Preview {
  problem?: PackedProblem;
  /** The network's, or those of a map's backdrop alone. */
  parts: Part[];
  warnings: ImportWarning[];
  userErrors: Api.UserError[];
}

export async function previewFiles(caller: Caller, { files, options }: Upload, additions: Additions): Promise<Preview> {
  const fieldOf = placedAmong(files);
  const read = await placingFaults(problemTask(caller, 'previewProblem', files, options ?? {}, additions), fieldOf);
  const { warnings } = read;
  if ('faults' in read) return { parts: read.parts, warnings, userErrors: faultErrors(read.faults, fieldOf) };
  return { problem: read.value, parts: read.value.network.parts, warnings, userErrors: [] };
}

export function tablesOfFiles(caller: Caller, { files, options }: Upload): Promise<Api.ImportTable[]> {
  return problemTask(caller, 'readTables', files, options ?? {});
}

/** A revision comes from edits or from files. */
export function checkRevisionSource(
  input: Partial<Record<'edits' | 'files' | 'options' | 'addToLatest', unknown>>,
): void {
  checkOneOf(input, 'edits', 'files');
  if (input.edits && input.options)
    throw refusal('INVALID_VALUE', 'options go with files, not with edits.', ['options']);
  if (input.edits && input.addToLatest)
    throw refusal('INVALID_VALUE', 'addToLatest goes with files, not with edits.', ['addToLatest']);
}

export function importedName({ title }: PackedNetwork, files: Api.FileInput[]): string {
  return fittedName(title?.trim() || parse(files[0].name).name);
}
