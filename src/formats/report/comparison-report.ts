// The report on how one design differs from another.
import { designDifferences } from '../comparison/design-differences.js';
import { problemDifferences } from '../comparison/problem-differences.js';
import { sketchOf, type PlanOptions } from '../map/sketch.js';
import type { Fact } from '../pdf/pages.js';
import { printTable } from '../pdf/table.js';
import { fingerprintOf, inOwnUnits } from '../results/seal.js';
import { figure, money } from '../results/words.js';
import type { ComparedDesign } from '../shared/design-origin.js';
import { counted, type Notes } from '../shared/notes.js';
import { unitLabels } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { assumptionsOf, basisFacts } from './basis.js';
import { changeSketch } from './change-sketch.js';
import { billRows, inputRows, linkRows, pressureRows, reducerRows, tankRows, valveRows } from './change-tables.js';
import { headlines, printSchedule, statementsOn, warningsOn } from './design-report.js';
import { endOpening, openReport } from './frame.js';
import { printSections } from './long-sections.js';
import { originFacts } from './origin.js';
import { printPlan } from './plan-sheets.js';

/** Everything is printed in the base's units. */
export async function comparisonReport(
  base: ComparedDesign,
  given: ComparedDesign,
  options: PlanOptions,
  notes: Notes,
): Promise<Uint8Array> {
  const other = { ...given, problem: { ...given.problem, units: base.problem.units } };
  const sides = [base, other];
  const fingerprints = [base, given].map(({ problem }) => fingerprintOf(problem));
  const differences = designDifferences(base.design, other.design);
  const inputs = problemDifferences(inOwnUnits(base.problem), inOwnUnits(given.problem));
  const statements = sides.map(({ problem, design }) => statementsOn(problem, design));

  const pages = openReport('Comparison of two designs', other.problem);
  pages.paragraph(costInWords(base, other), { size: 11, bold: true });
  pages.paragraph(
    `${inputs.length === 0 ? 'Both were made from the same inputs' : `Their inputs have ${counted(inputs.length, 'difference')}`}, and their pipes differ in ${counted(differences.links.length, 'link')}. Every change is the other design less the base.`,
  );
  for (const warning of new Set([
    ...mismatches(base, other),
    ...sides.flatMap((each) => warningsOn(each.problem, each.design)),
  ]))
    pages.warning(warning);
  const columns = sides.map(({ problem, design, title, origin = {} }, at): Fact[] => [
    ['Design', title],
    ['Network', base.problem.name !== other.problem.name && problem.name],
    ...headlines(problem, design),
    ...statements[at].checks.filter(([label]) => ['Check', 'Redundancy'].includes(label)),
    ...originFacts(origin, fingerprints[at]),
  ]);
  printTable(pages, { rows: sideBySide(columns) });
  const [before, after] = await Promise.all(sides.map(({ problem, design }) => sketchOf(problem, design, options)));
  const sketch = changeSketch(before, after, differences);
  const close = endOpening(pages, sketch, notes);

  pages.chapter('Bills of quantities', 'PORTRAIT');
  const { rows, signed } = billRows(base, other);
  printTable(pages, { rows }, { hasTotal: true, signed });

  pages.chapter('Basis of design');
  printTable(pages, { rows: sideBySide(sides.map(({ problem, design }) => basisFacts(problem, design))) });
  printSchedule(pages, 'Inputs that differ', inputRows(inputs), notes);
  const { length, diameter, flow } = unitLabels(base.problem.units);
  if (inputs.length > 0)
    pages.remark(`Lengths, levels and pressure heads are in ${length}, diameters in ${diameter} and flows in ${flow}.`);
  pages.chapter('Assumptions');
  const assumed = sides.map(({ problem, design }) => assumptionsOf(problem, design, options.backdrop));
  const onlyOf = (at: number, name: string): string[] =>
    assumed[at].flatMap((words) => (words && !assumed[1 - at].includes(words) ? `${name} only: ${words}` : []));
  pages.bullets([
    ...assumed[0].filter((words) => assumed[1].includes(words)),
    ...onlyOf(0, 'Base'),
    ...onlyOf(1, 'Other'),
  ]);
  pages.chapter('What was checked, and what was not');
  statements.forEach(({ checks, findings, moment }, at) => {
    pages.heading(at === 0 ? 'Base' : 'Other');
    pages.facts([...checks, ...moment, ...findings]);
  });

  const [state] = other.design.states;
  const baseState = base.design.states.find(({ loadingId }) => loadingId === state.loadingId) ?? base.design.states[0];
  printPlan(pages, 'Plan of the differences', sketch);
  printSections(pages, other.problem, other.design, { state, baseState, sketch: after });

  const schedules: [name: string, rows: Sheet['rows'], signed?: number[]][] = [
    ['Links that differ, largest change in cost first', linkRows(base.problem, other.problem, differences), [3]],
    ['New tanks that differ', tankRows(base.problem, differences)],
    ['Reducers that differ', reducerRows(base.problem, differences)],
    ['Isolation valves that differ', valveRows(differences)],
    ['Pressures that differ, largest change first', pressureRows(base.problem, differences), [4]],
  ];
  if (schedules.some(([, rows]) => rows.length > 1)) pages.chapter('Schedules', 'PORTRAIT');
  for (const [name, rows, signed] of schedules) printSchedule(pages, name, rows, notes, signed);
  return close([other.problem.name, 'Comparison', `inputs ${[...new Set(fingerprints)].join(' and ')}`]);
}

function costInWords(base: ComparedDesign, other: ComparedDesign): string {
  const [before, after] = [base, other].map(({ design }) => Number(design.cost.total.toFixed(2)));
  if (base.problem.currency !== other.problem.currency)
    return 'The costs are in different currencies, and are not compared.';
  if (Math.abs(after - before) < 0.005) return 'The two designs cost the same.';
  const share = before > 0 ? ` (${figure((100 * Math.abs(after - before)) / before, 1)}%)` : '';
  return `The other design costs ${money(Math.abs(after - before), base.problem.currency)}${share} ${after > before ? 'more' : 'less'} than the base.`;
}

function mismatches(...sides: ComparedDesign[]): string[] {
  const [base, other] = sides.map(({ problem, design: { redundancy, period } }) =>
    JSON.stringify([redundancy.level, redundancy.failureDemand, period?.hours, !problem.fire, problem.loadings.length]),
  );
  return base === other
    ? []
    : ['The two designs were not checked for the same things, so the cheaper may promise less.'];
}

/** A row for each label. What the two have in common is said once. */
function sideBySide(sides: Fact[][]): Sheet['rows'] {
  const labels = new Set(sides.flat().flatMap(([label, words]) => (words ? label : [])));
  const rows = [...labels].map((label) => {
    const [base, other] = sides.map((facts) =>
      facts.flatMap(([name, words]) => (name === label && words) || []).join(' '),
    );
    return [label, base || '–', other === base ? 'The same.' : other || '–'];
  });
  return [['', 'Base', 'Other'], ...rows];
}
