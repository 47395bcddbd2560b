// The lower bound beside the best known cost of each case, and the time that the bound and the proofs take.
// npm run bench -- bound TARGETS.json, a list of `{case, args, best}` beside the cases' problem files.
import path from 'node:path';
import { subjectOf } from '../dist/core/design/subject.js';
import { lowerBoundOf } from '../dist/core/explanation/bound/lower-bound.js';
import { connectionBound } from '../dist/core/explanation/bound/connection.js';
import { partsOf } from '../dist/core/explanation/parts.js';
import { proofsOf } from '../dist/core/explanation/proofs.js';
import { withDefaults } from '../dist/core/search/options.js';
import { problemFromFile } from '../dist/formats/problem-file/problem-file.js';
import { commandLineWords, readJson } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';

const [targets] = commandLineWords({}).files;
if (!targets) throw new Error('Name a file of targets.');

const rows = [];
for (const { case: name, args, best } of readJson(targets).filter((target) => target.best)) {
  const words = Object.fromEntries(
    [...args.matchAll(/--(method|layout|sizing|redundancy) (\w+)/g)].map(([, flag, word]) => [flag, word]),
  );
  const options = withDefaults(
    Object.fromEntries(Object.entries(words).map(([flag, word]) => [flag, word.toUpperCase()])),
  );
  const problem = problemFromFile(readJson(path.join(path.dirname(targets), `${name}.json`)));
  const started = process.cpuUsage();
  const subject = await subjectOf(problem, options);
  const parts = partsOf(subject.model);
  if (proofsOf(subject, parts).length > 0) throw new Error(`${name} has a design, and a proof that it has none.`);
  const { cost, method } = lowerBoundOf(subject, parts);
  const milliseconds = process.cpuUsage(started).user / 1000;
  if (cost > best) throw new Error(`The bound of ${name}, ${cost}, is above a known design's cost.`);
  const gap = (bound) => `${(100 * (1 - bound / best)).toFixed(1)}%`;
  rows.push({
    Case: name,
    Options: Object.values(words).join(', '),
    'Best known': best,
    Bound: cost,
    Method: method.toLowerCase(),
    Gap: gap(cost),
    'By connection alone': gap(connectionBound(subject)),
    'CPU ms': milliseconds,
  });
}
console.log(markdownTable(rows));
console.log(hardware());
