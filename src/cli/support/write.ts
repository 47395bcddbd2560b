import { access, constants, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { OutputFile } from '../../formats/export/export-formats.js';
import { located, refusal } from '../../formats/shared/notes.js';
import { atPath } from './read.js';
import { printFaults } from './terminal.js';

export interface Target<Format> {
  path: string;
  format: Format;
}

/** Tells each path's format by its ending, and checks it before any work is done. `x.csv` stands for every table. */
export async function targetsOf<Format extends string>(
  paths: string[],
  formats: Record<Format, { suffix: string }>,
  inputs: string[] = [],
): Promise<Target<Format>[]> {
  const known = (Object.keys(formats) as Format[]).map((format) => ({ format, suffix: formats[format].suffix }));
  const targets = paths.flatMap((path) => {
    const fitting = known.filter(({ suffix }) => `.${path}`.toLowerCase().replace(/[/\\]/g, '.').endsWith(suffix));
    const [best] = fitting.sort((a, b) => b.suffix.length - a.suffix.length);
    if (best) return { path, format: best.format };
    const hasTables = known.some(({ suffix }) => suffix.endsWith('.csv'));
    if (!hasTables || !/\.csv$/i.test(path)) {
      throw refusal(
        'UNSUPPORTED',
        { file: path },
        `The name must end in ${known.map(({ suffix }) => suffix).join(', ')}${hasTables ? ' or .csv' : ''}.`,
      );
    }
    return known.flatMap(({ format, suffix }) =>
      suffix.endsWith('.csv') ? { path: path.slice(0, -4) + suffix, format } : [],
    );
  });
  for (const { path } of targets) {
    if (inputs.some((input) => resolve(input) === resolve(path))) {
      throw refusal('INVALID_VALUE', { file: path }, 'This is one of the inputs. Choose another name.');
    }
    await atPath(dirname(path), access(dirname(path), constants.W_OK));
  }
  return targets;
}

export async function writeTargets<Format>(
  targets: Target<Format>[],
  make: (format: Format) => Promise<OutputFile>,
): Promise<void> {
  for (const { path, format } of targets) {
    const { content, warnings } = await make(format);
    await atPath(path, writeFile(path, content));
    printFaults(
      'warning',
      warnings.map((warning) => located(warning, { file: path })),
    );
    process.stderr.write(`Wrote ${path}\n`);
  }
}
