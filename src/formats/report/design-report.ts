// The report on one design, for the client.
import type { Design } from '../../core/network/design.js';
import { everDraws } from '../../core/network/patterns.js';
import { hasExamplePrices, hasRatings } from '../../core/network/pipe-classes.js';
import type { Problem } from '../../core/network/problem.js';
import { sketchOf, type PlanOptions } from '../map/sketch.js';
import type { Fact, Pages } from '../pdf/pages.js';
import { printTable } from '../pdf/table.js';
import { buildabilityInWords } from '../results/buildability.js';
import { fingerprintOf } from '../results/seal.js';
import { summaryTable } from '../results/sheets.js';
import { tanksThatFail } from '../results/tanks.js';
import { energyInWords, exceptionsInWords, figure, money, pressureInWords, warningsInWords } from '../results/words.js';
import type { DesignOrigin } from '../shared/design-origin.js';
import { counted, type Notes } from '../shared/notes.js';
import { cellText, isEmpty, type Sheet } from '../tables/table.js';
import { amountInWords, assumptionsOf, EXAMPLE_PRICES, printBasis } from './basis.js';
import { newPipeLength, pricedBill } from './bill.js';
import { endOpening, openReport } from './frame.js';
import { printSections } from './long-sections.js';
import { originFacts, versionInWords } from './origin.js';
import { printPlan } from './plan-sheets.js';

/** Some seventy pages. Nobody reads more, and the workbook has them. */
export const MOST_ROWS = 5000;
/** Times the pumping of the model as given, beyond which the first page says so. */
const MORE_ENERGY = 1.1;
/** Of the lines of a summary. */
const ON_CHECKS = ['Check', 'Scope', 'Redundancy', 'Shut-offs'];
const ELSEWHERE = ['Warning', 'Tables', 'Exception'];

export interface ReportOptions extends PlanOptions {
  title?: string;
  origin?: DesignOrigin;
}

/** `tables` are the workbook's. Without a `loadingId`, the drawings show the loading with the least pressure to spare. */
export async function designReport(
  problem: Problem,
  design: Design,
  tables: Sheet[],
  options: ReportOptions,
  notes: Notes,
): Promise<Uint8Array> {
  const { title, origin = {}, backdrop } = options;
  const wanted = options.loadingId ?? design.verification.smallestMargin?.loadingId;
  const state = design.states.find(({ loadingId }) => loadingId === wanted) ?? design.states[0];
  const fingerprint = fingerprintOf(problem);
  const { checks, findings, moment } = statementsOn(problem, design);
  const pages = openReport('Design report', problem, title);
  pages.facts([...headlines(problem, design), ...checks.filter(([label]) => ['Check', 'Redundancy'].includes(label))]);
  for (const warning of warningsOn(problem, design)) pages.warning(warning);
  pages.paragraph(
    'This is a hydraulic design. Chapter 3 says what was checked and what was not: read it before building.',
  );
  pages.heading('Where it came from');
  pages.facts(originFacts(origin, fingerprint));
  const sketch = await sketchOf(problem, design, { backdrop, loadingId: state.loadingId });
  const close = endOpening(pages, sketch, notes);

  pages.chapter('Basis of design', 'PORTRAIT');
  printBasis(pages, problem, design);
  pages.chapter('Assumptions');
  pages.bullets(assumptionsOf(problem, design, backdrop));
  pages.chapter('What was checked, and what was not');
  pages.facts(checks);
  if (design.redundancy.unprotectedLinks.length > 0)
    pages.remark('The last schedule lists every exception to the redundancy.');

  pages.chapter('Bill of quantities');
  if (hasExamplePrices(problem)) pages.warning(EXAMPLE_PRICES);
  printTable(pages, { rows: pricedBill(problem, design) }, { hasTotal: true });
  pages.remark('A rate is the mean for its item. Costs come from quantities and rates before those are rounded.');
  if (findings.length > 0) {
    pages.chapter('Notes on the design');
    pages.facts(findings);
  }

  printPlan(pages, 'Plan', sketch);
  printSections(pages, problem, design, { state, sketch });

  pages.chapter('Schedules', 'PORTRAIT');
  pages.remark(
    'A flow is positive from "From" to "To". The pipes of a link are listed in that order, with its flow and its greatest velocity on the first.',
  );
  for (const [, words] of moment) if (words) pages.remark(words);
  for (const { name, rows } of tables.filter(({ name }) => !['Summary', 'Quantities'].includes(name))) {
    // A junction that no pipe reaches has only its name and its level.
    const shown = name === 'Junctions' ? rows.filter((row) => !row.slice(2).every(isEmpty)) : rows;
    printSchedule(pages, name, shown, notes);
    if (shown.length < rows.length)
      pages.remark(`Not listed: ${counted(rows.length - shown.length, 'junction')} that no pipe reaches.`);
  }
  printSchedule(pages, 'Exceptions to the redundancy', exceptionRows(design), notes);
  return close([problem.name, title, versionInWords(origin), `inputs ${fingerprint}`]);
}

export function printSchedule(pages: Pages, name: string, rows: Sheet['rows'], notes: Notes, signed?: number[]): void {
  if (rows.length < 2) return;
  pages.heading(name);
  printTable(pages, { rows: rows.slice(0, MOST_ROWS + 1) }, { signed });
  if (rows.length <= MOST_ROWS + 1) return;
  const message = `The table "${name}" has the first ${figure(MOST_ROWS, 0)} of ${counted(rows.length - 1, 'row')}. A design's workbook has them all.`;
  pages.warning(message);
  notes.unsupported(message);
}

/** The lines of the workbook's summary after its name and cost. */
export function statementsOn(problem: Problem, design: Design): Record<'checks' | 'findings' | 'moment', Fact[]> {
  const summary = summaryTable(problem, design)
    .rows.slice(2)
    .map(([label, words]): Fact => [cellText(label), cellText(words)]);
  return {
    checks: [...summary.filter(([label]) => ON_CHECKS.includes(label)), ...leftToTheEngineer(problem, design)],
    moment: summary.filter(([label]) => label === 'Tables'),
    findings: summary.filter(([label]) => ![...ON_CHECKS, ...ELSEWHERE].includes(label)),
  };
}

/** Narrower pipes are cheaper only to buy. */
function unpricedEnergy({ energy }: Problem, { period }: Design): string[] {
  const isHigher = period && period.kilowattHours > MORE_ENERGY * (period.kilowattHoursAsGiven ?? Infinity);
  return isHigher && !energy ? [`${energyInWords(period)} That energy is not in the cost.`] : [];
}

export const warningsOn = (problem: Problem, design: Design): string[] => [
  ...warningsInWords(design),
  ...tanksThatFail(problem, design),
  ...unpricedEnergy(problem, design),
  ...buildabilityInWords(problem, design).filter((words) => /^(Warning|Rule not kept)/.test(words)),
  ...(hasExamplePrices(problem) ? [EXAMPLE_PRICES] : []),
];

export function headlines(problem: Problem, design: Design): Fact[] {
  const { cost, links, tanks = [], pumps, reducers = [], isolationValves = [], states, period } = design;
  const length = newPipeLength(problem, design);
  const countOf = (items: unknown[], noun: string): string[] => (items.length > 0 ? [counted(items.length, noun)] : []);
  const serviceValves = reducers.filter(({ kind }) => kind === 'SERVICE_VALVE');
  const works = [
    ...(length > 0 ? [`${amountInWords(problem, 'length', length)} of new pipe`] : []),
    ...countOf(
      links.filter(({ renewal }) => renewal?.kind === 'LINED'),
      'lined pipe',
    ),
    ...countOf(tanks, 'new tank'),
    ...countOf(
      pumps.filter(({ power }) => power > 0),
      'new pump',
    ),
    ...countOf(
      design.sources.filter(({ raise }) => raise > 0),
      'raised source',
    ),
    ...countOf(
      reducers.filter(({ kind }) => kind === 'REDUCING_VALVE'),
      'reducing valve',
    ),
    ...countOf(
      reducers.filter(({ kind }) => kind === 'BREAK_TANK'),
      'break-pressure tank',
    ),
    ...countOf(serviceValves, 'service valve'),
    ...countOf(isolationValves, 'isolation valve'),
  ];
  const users = new Set(problem.junctions.filter(everDraws).map(({ id }) => id));
  const pressures = [
    ...states.flatMap(({ junctions }) => junctions.filter(({ demand }) => demand > 0).map(({ pressure }) => pressure)),
    ...(period?.junctions.filter(({ id }) => users.has(id)).map(({ leastPressure }) => leastPressure) ?? []),
  ].sort((a, b) => a - b);
  const [least, most] = [pressures[0], pressures[pressures.length - 1]].map((each) =>
    pressureInWords(problem.units, each),
  );
  const range = period ? `At least ${least} throughout the run` : [...new Set([least, most])].join(' to ');
  return [
    ['Cost', money(cost.total, problem.currency) + (cost.pumpEnergy > 0 ? ', with the present value of pumping' : '')],
    ['Works', works.length > 0 ? `${works.join(', ')}.` : 'None: the network meets its limits as it is.'],
    [
      'Pressure',
      pressures.length > 0 &&
        `${range}, in the mains where water is drawn${serviceValves.length > 0 ? ' and before any service valve' : ''}.`,
    ],
  ];
}

function exceptionRows({ redundancy }: Design): Sheet['rows'] {
  return [
    ['Links whose failure no design could make good, worst first'],
    ...exceptionsInWords(redundancy).map((words) => [words]),
  ];
}

function leftToTheEngineer(problem: Problem, { shutOffs }: Design): Fact[] {
  const hasMaximum = [problem.limits, ...problem.loadings].some((limits) => limits?.maxPressure !== undefined);
  return [
    !problem.fire && 'Fire flows: no fire was asked for.',
    !hasMaximum && 'Whether any pressure is too high for the users: no general maximum was given.',
    !hasRatings(problem) && 'The pressure that the pipes can bear: they were given no rating.',
    'The pressure at high ground between junctions.',
    `Not designed: ${shutOffs ? '' : 'isolation valves, '}air valves, washouts, hydrants, thrust blocks, depth of cover, crossings and service connections.`,
  ].map((words) => ['Also not checked', words]);
}
