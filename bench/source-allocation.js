// The thesis method under each of its four ways to share demand between sources.
// npm run bench -- source-allocation [PROBLEM.json ...] [--seconds 60]
import { design } from '../dist/core/design/design.js';
import { OPTION_CHOICES } from '../dist/core/search/options.js';
import { commandLine } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';

const { cases, flags } = commandLine({ seconds: 60 }, 'thesis-multi-source');
const rows = [];
for (const { name, problem } of cases) {
  for (const sourceAllocation of OPTION_CHOICES.sourceAllocation) {
    const options = { method: 'THESIS', redundancy: 'NONE', sourceAllocation, timeLimitSeconds: flags.seconds };
    const outcome = await design(problem, options);
    rows.push({
      Network: name,
      Allocation: sourceAllocation,
      Cost: outcome.design?.cost.total,
      'Trees priced': outcome.treesPriced,
      Seconds: outcome.elapsedSeconds,
      'Stopped by the limit': outcome.stopReason === 'TIME_LIMIT' ? 'yes' : 'no',
    });
  }
}
console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
