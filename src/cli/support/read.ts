import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../core/network/fault.js';
import type { Problem } from '../../core/network/problem.js';
import { importProblem } from '../../formats/import/import.js';
import { checkUploadSize } from '../../formats/import/inputs.js';
import type { InputFile } from '../../formats/shared/import-options.js';
import { located, Notes, refusal } from '../../formats/shared/notes.js';
import { decodeText, parseJson } from '../../formats/shared/text.js';
import { importOptionsOf, type ImportFlags } from './import-flags.js';
import { printFaults } from './terminal.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'There is no such file or folder.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'Permission is denied.',
};

/** Reports what the file system refuses as a fault of the path. */
export async function atPath<T>(file: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw refusal('UNREADABLE', { file }, CAUSES[code] ?? message);
  }
}

async function readInput(name: string): Promise<InputFile> {
  return { name, content: await atPath(name, readFile(name)) };
}

export async function readProblem(paths: string[], flags: ImportFlags): Promise<Problem> {
  const sizes = await Promise.all(paths.map((path) => atPath(path, stat(path))));
  checkUploadSize(sizes.reduce((sum, { size }) => sum + size, 0));
  const { problem, warnings } = await importProblem(await Promise.all(paths.map(readInput)), importOptionsOf(flags));
  printFaults('warning', warnings);
  return problem;
}

/** Reads what `design --json` wrote. */
export async function readResult<T>(file: string, interpret: (json: unknown) => T): Promise<T> {
  const json = parseJson(decodeText(await readInput(file), new Notes()), file);
  try {
    return interpret(json);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.faults.map((fault) => located(fault, { file }))) : error;
  }
}
