import { Command } from 'commander';
import { PROBLEM_FORMATS } from '../formats/export/export-formats.js';
import { FILES_HELP, withImportFlags, type ImportFlags } from './support/import-flags.js';

interface Flags extends ImportFlags {
  loading?: string;
}

export function convertCommand(): Command {
  const command = new Command('convert')
    .description('Convert a problem between formats')
    .usage('[options] <in...> <out>')
    .argument(
      '<files...>',
      `${FILES_HELP}; then a .json, .inp, .xlsx, .csv, .dxf, .geojson, .gpkg, .kml or .svg file to write`,
    )
    .option('--loading <id>', 'the steady loading that an EPANET file gets (the whole model, or the first)');
  return withImportFlags(command).action(async (files: string[], flags: Flags) => {
    if (files.length < 2) command.error('error: name the file to read and the file to write');
    const { readFiles } = await import('./support/read.js');
    const { targetsOf, writeTargets } = await import('./support/write.js');
    const { exportProblem } = await import('../formats/export/export.js');
    const inputs = files.slice(0, -1);
    const targets = await targetsOf(files.slice(-1), PROBLEM_FORMATS, inputs);
    const { problem, backdrop } = await readFiles(inputs, flags);
    await writeTargets(targets, (format) => exportProblem(problem, format, { loadingId: flags.loading, backdrop }));
  });
}
