import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '../../core/network/fault.js';
import type { Problem } from '../../core/network/problem.js';
import { SHAPEFILE_PARTS } from '../../formats/gis/map-files.js';
import { importProblem } from '../../formats/import/import.js';
import { checkUploadSize } from '../../formats/import/inputs.js';
import type { ImportResult, InputFile } from '../../formats/shared/import-options.js';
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

/** The paths, and those of the files beside each shapefile that belong to it. */
async function withShapefileParts(paths: string[]): Promise<string[]> {
  const parts: string[] = [];
  for (const path of paths.filter((name) => /\.shp$/i.test(name))) {
    const stem = basename(path).slice(0, -'shp'.length);
    const endings = (await atPath(path, readdir(dirname(path)))).flatMap((name) =>
      name.startsWith(stem) ? name.slice(stem.length) : [],
    );
    const own = endings.filter((ending) => SHAPEFILE_PARTS.some((part) => part === ending.toLowerCase()));
    parts.push(...own.map((ending) => path.slice(0, -'shp'.length) + ending));
  }
  return [...paths, ...parts.filter((part) => !paths.includes(part))];
}

export async function readProblem(given: string[], flags: ImportFlags): Promise<Problem> {
  return (await readFiles(given, flags)).problem;
}

export async function readFiles(given: string[], flags: ImportFlags): Promise<ImportResult> {
  const paths = await withShapefileParts(given);
  const sizes = await Promise.all(paths.map((path) => atPath(path, stat(path))));
  checkUploadSize(sizes.reduce((sum, { size }) => sum + size, 0));
  const result = await importProblem(await Promise.all(paths.map(readInput)), importOptionsOf(flags));
  printFaults('warning', result.warnings);
  return result;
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
