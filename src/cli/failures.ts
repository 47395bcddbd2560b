import { Command } from 'commander';
import { converterOf } from '../formats/shared/units.js';
import type { AnalysisFlags } from './support/built-network.js';
import { count, number } from './support/flags.js';
import { FILES_HELP, withImportFlags } from './support/import-flags.js';
import { print, showStatus } from './support/terminal.js';

interface Flags extends AnalysisFlags {
  requiredPressure?: number;
  top: number;
}

export function failuresCommand(): Command {
  const command = new Command('failures')
    .description('Rank links and segments by what their failure costs')
    .argument('<files...>', FILES_HELP)
    .option('--design <file>', 'first build this result of design --json')
    .option('--loading <id>', 'the loading to rank under (the first)')
    .option('--required-pressure <head>', 'delivers the whole demand where no minimum is set', number)
    .option('--top <count>', 'links and junctions to list', count, 20)
    .option('--json', 'print everything as JSON');
  return withImportFlags(command).action(runFailures);
}

async function runFailures(files: string[], flags: Flags): Promise<void> {
  const { readBuiltNetwork } = await import('./support/built-network.js');
  const { analyseFailures } = await import('../core/reliability/failures/analyse-failures.js');
  const { failuresJson, failuresText } = await import('./support/failures-report.js');
  const { problem, plan, loadingId } = await readBuiltNetwork(files, flags);
  const requiredPressure = converterOf(problem).toSi('length', flags.requiredPressure);
  const onProgress = (fraction: number): void =>
    showStatus(`Trying each failure in turn: ${Math.round(100 * fraction)}%`);
  const analysis = await analyseFailures(problem, plan, { loadingId, requiredPressure }, { onProgress });
  showStatus('');
  print(flags.json ? failuresJson(problem, analysis) : failuresText(problem, analysis, flags.top));
}
