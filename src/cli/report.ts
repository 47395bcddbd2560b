import { Command } from 'commander';
import { basename } from 'node:path';
import type { Problem } from '../core/network/problem.js';
import type { PressureUnit } from '../core/network/units.js';
import { COMPARISON_FORMATS, EXPORT_FORMATS } from '../formats/export/export-formats.js';
import type { ComparedDesign } from '../formats/shared/design-origin.js';
import { pressureUnit, repeated } from './support/flags.js';
import { FILES_HELP, withImportFlags, type ImportFlags } from './support/import-flags.js';

interface Flags extends ImportFlags {
  design: string;
  base?: string;
  baseProblem?: string;
  out: string[];
  title?: string;
  loading?: string;
  pressureUnit?: PressureUnit;
}

export function reportCommand(): Command {
  const command = new Command('report')
    .description('Write the report on a saved design, or on how it differs from another')
    .argument('<files...>', FILES_HELP)
    .requiredOption('--design <file>', 'what design --json wrote for these files')
    .requiredOption(
      '-o, --out <file>',
      'write .pdf; without --base, also .dxf or any format of design; repeatable',
      repeated,
    )
    .option('--base <file>', 'a design to compare it with')
    .option('--base-problem <file>', "the base's problem file, where that is another")
    .option('--title <text>', "the design's name")
    .option('--loading <id>', 'the loading that the plan and the long sections show (the tightest)')
    .addOption(pressureUnit());
  return withImportFlags(command).action(async (files: string[], flags: Flags) => {
    if (flags.baseProblem !== undefined && flags.base === undefined)
      command.error('error: --base-problem needs --base');
    if (flags.loading !== undefined && flags.base !== undefined)
      command.error('error: a comparison shows the first loading');
    await runReport(files, flags);
  });
}

async function runReport(files: string[], flags: Flags): Promise<void> {
  const { readFiles, readProblem, readResult } = await import('./support/read.js');
  const { targetsOf, writeTargets } = await import('./support/write.js');
  const { exportComparison, exportDesign } = await import('../formats/export/export.js');
  const { unsealedDesign } = await import('../formats/results/seal.js');
  const { base: baseFile, baseProblem, loading: loadingId } = flags;
  const inputs = [...files, flags.design, baseFile, baseProblem].filter((path) => path !== undefined);
  const saved = async (problem: Problem, paths: string[], file: string): Promise<ComparedDesign> => ({
    problem,
    design: await readResult(file, (json) => unsealedDesign(problem, json)),
    origin: { files: [...paths, file].map((path) => basename(path)) },
  });
  const { problem, backdrop } = await readFiles(files, flags);
  const other = { ...(await saved(problem, files, flags.design)), title: flags.title };
  const options = { backdrop, pressureUnit: flags.pressureUnit };
  if (baseFile === undefined) {
    const { design, title, origin } = other;
    const targets = await targetsOf(flags.out, EXPORT_FORMATS, inputs);
    return writeTargets(targets, (format) =>
      exportDesign(problem, design, format, { ...options, title, origin, loadingId }),
    );
  }
  const targets = await targetsOf(flags.out, COMPARISON_FORMATS, inputs);
  const base =
    baseProblem === undefined
      ? await saved(problem, files, baseFile)
      : await saved(await readProblem([baseProblem], {}), [baseProblem], baseFile);
  await writeTargets(targets, (format) => exportComparison(base, other, format, options));
}
