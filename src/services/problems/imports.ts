import { parse } from 'node:path';
import type { Fault } from '../../core/network/fault.js';
import type * as Api from '../generated/types.js';
import type { Caller } from '../shared/caller.js';
import { placingFaults, refusal, type Field } from '../shared/errors.js';
import { checkOneOf, fittedName } from '../shared/input.js';
import type { PackedNetwork, PackedProblem } from '../shared/packing.js';
import type { Additions, Imported } from './from-input.js';
import { problemTask } from './problem-store.js';

type Upload = Pick<Api.ImportPreviewInput, 'files' | 'options'>;

export async function importFiles(
  caller: Caller,
  { files, options }: Upload,
  additions: Additions = {},
): Promise<Imported<PackedProblem>> {
  const fieldOf = ({ path, file }: Fault): Field => {
    if (['options', 'files', 'priceListId'].includes(String(path[0]))) return path;
    const index = files.findIndex(({ name }) => name === file);
    return index < 0 ? ['files'] : ['files', index];
  };
  return placingFaults(problemTask(caller, 'readProblem', files, options ?? {}, additions), fieldOf);
}

export function tablesOfFiles(caller: Caller, { files, options }: Upload): Promise<Api.ImportTable[]> {
  return problemTask(caller, 'readTables', files, options ?? {});
}

/** A revision comes from edits or from files. */
export function checkRevisionSource(input: { edits?: unknown; files?: unknown; options?: unknown }): void {
  checkOneOf(input, 'edits', 'files');
  if (input.edits && input.options)
    throw refusal('INVALID_VALUE', 'options go with files, not with edits.', ['options']);
}

export function importedName({ title }: PackedNetwork, files: Api.FileInput[]): string {
  return fittedName(title?.trim() || parse(files[0].name).name);
}
