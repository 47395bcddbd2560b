import type { Design, DesignOutcome } from '../../core/network/design.js';
import type { Cure } from '../../core/network/explanation.js';
import type { Fault } from '../../core/network/fault.js';
import type { Problem } from '../../core/network/problem.js';
import { buildabilityInWords, convertBuildability, ruleInWords } from '../../formats/results/buildability.js';
import { designToFile } from '../../formats/results/design-file.js';
import {
  confirmationInWords,
  cureInWords,
  cureToFile,
  diagnosisToFile,
  proofInWords,
  standingInWords,
} from '../../formats/results/diagnosis.js';
import { bindingLimitsTable, boundInWords, driversInWords } from '../../formats/results/explanation.js';
import { periodTables } from '../../formats/results/period-sheets.js';
import { convertViolation } from '../../formats/results/result-quantities.js';
import { sealedDesign } from '../../formats/results/seal.js';
import {
  designedJunctions,
  pipeSchedule,
  pumpTable,
  quantitiesTable,
  sourceTable,
  valveSchedule,
} from '../../formats/results/sheets.js';
import { shutOffsInWords } from '../../formats/results/shut-offs.js';
import { tankSchedule, tanksThatFail } from '../../formats/results/tanks.js';
import * as words from '../../formats/results/words.js';
import { reducerSchedule, zoneTable } from '../../formats/results/zones.js';
import { counted } from '../../formats/shared/notes.js';
import { jsonText } from '../../formats/shared/text.js';
import { converterOf } from '../../formats/shared/units.js';
import { spelt } from './flags.js';
import { firstFew, textTable } from './terminal.js';

const AT_REST =
  'Try a stronger class, or --reducing-valve-cost. A main that crosses low ground to higher users also needs --service-valve-cost.';
const ENDINGS = { COMPLETED: '', TIME_LIMIT: ', up to the time limit', CANCELLED: ', until interrupted' };

export function outcomeJson(problem: Problem, outcome: DesignOutcome, cure?: Cure): string {
  const { design, treesPriced, elapsedSeconds, stopReason, strategy } = outcome;
  const violations = outcome.violations.map((violation) => convertViolation(violation, converterOf(problem).fromSi));
  const diagnosis = outcome.diagnosis && diagnosisToFile(problem, outcome.diagnosis);
  const result = design ? sealedDesign(problem, design) : { units: problem.units, violations, diagnosis };
  return jsonText({
    feasible: design !== undefined,
    cure: cure && cureToFile(problem, cure),
    ...result,
    treesPriced,
    elapsedSeconds,
    stopReason,
    strategy,
  });
}

/** For standard error, where they are seen with `--json` too. */
export function designWarnings(problem: Problem, design: Design): Fault[] {
  const { units } = problem;
  const { rules } = convertBuildability(units, design.buildability ?? { rules: [] });
  const messages = [
    ...words.warningsInWords(design).map((warning) => `${warning} Give --to-design all.`),
    ...firstFew(tanksThatFail(problem, design)),
    ...rules.flatMap((check) => (check.isAsked && !check.isKept ? `Rule not kept: ${ruleInWords(units, check)}.` : [])),
  ];
  return messages.map((message) => ({ code: 'INVALID_VALUE', message, path: [] }));
}

/** What matters most comes last, where it stays on the screen. */
export function outcomeText(problem: Problem, outcome: DesignOutcome, cure?: Cure): string {
  const { design, treesPriced, elapsedSeconds, stopReason, strategy } = outcome;
  const trees = treesPriced > 0 ? `, pricing ${counted(treesPriced, 'tree')}` : '';
  const search = `Ran the ${strategy.toLowerCase().replaceAll('_', ' ')} strategy for ${words.figure(elapsedSeconds, 1)} s${trees}${ENDINGS[stopReason]}.`;
  const blocks = design
    ? designBlocks(problem, design, search)
    : [shortfalls(problem, outcome), search, ...diagnosisBlocks(problem, outcome)];
  return [problem.name, ...blocks, cure && `The problem was changed for this. ${cureInWords(problem, cure)}`]
    .filter(Boolean)
    .join('\n\n');
}

function designBlocks(problem: Problem, design: Design, search: string): string[] {
  const { cost, states, redundancy, treeProvenOptimal } = design;
  const tables = [
    pipeSchedule(problem, design),
    valveSchedule(problem, design),
    designedJunctions(problem, design),
    sourceTable(problem, states),
    tankSchedule(problem, design),
    zoneTable(problem, design),
    reducerSchedule(problem, design),
    pumpTable(problem, design),
    ...periodTables(problem, design.period),
    bindingLimitsTable(problem, design),
    quantitiesTable(problem, design),
  ];
  const parts = {
    pipes: cost.pipes,
    'raising sources': cost.sourceRaising,
    pumps: cost.pumpCapital,
    energy: cost.pumpEnergy,
    tanks: cost.tanks ?? 0,
    reducers: cost.reducers ?? 0,
    valves: cost.isolationValves ?? 0,
  };
  const shares = Object.entries(parts).flatMap(([part, amount]) =>
    amount > 0 ? `${part} ${words.figure(amount)}` : [],
  );
  const summary = [
    `Cost        ${words.money(cost.total, problem.currency)}${shares.length > 1 ? ` (${shares.join(', ')})` : ''}`,
    ...labelled('Bound', boundInWords(problem, design)),
    ...labelled('Drivers', driversInWords(problem, design)),
    `Check       ${words.verdictInWords(designToFile(problem, design))}`,
    ...words.checksInWords(problem, design).map((line) => `            ${line}`),
    ...words.periodFactsInWords(problem, design).map(([label, text]) => label.padEnd(12) + text),
    ...labelled('Building', buildabilityInWords(problem, design)),
    `Redundancy  ${words.redundancyInWords(redundancy)}`,
    ...firstFew(words.exceptionsInWords(redundancy)).map((line) => `            ${line}`),
    ...labelled('Shut-offs', firstFew(shutOffsInWords(problem, design))),
    `Search      ${search}${treeProvenOptimal ? ' No tree is cheaper than this one.' : ''}`,
  ];
  return [...tables.map(textTable), summary.join('\n')];
}

function labelled(label: string, lines: string[]): string[] {
  return lines.map((line, at) => (at === 0 ? label : '').padEnd(12) + line);
}

function shortfalls(problem: Problem, { violations }: DesignOutcome): string {
  const lines = violations.map((violation) => words.violationInWords(violation, problem));
  const heading = `No feasible design was found.${lines.length > 0 ? ' In the nearest attempt:' : ''}`;
  const mayBeServed = problem.pressureZones?.serviceValveCost === undefined;
  const advice = violations.some(({ atRest }) => atRest) && mayBeServed ? [AT_REST] : [];
  return [heading, ...firstFew(lines), ...advice].join('\n  ');
}

function diagnosisBlocks(problem: Problem, { diagnosis }: DesignOutcome): string[] {
  if (!diagnosis) return [];
  const block = (heading: string, lines: string[]): string =>
    lines.length > 0 ? [heading, ...lines].join('\n  ') : '';
  const cures = diagnosis.cures.flatMap((cure) => [
    `--cure ${spelt(cure.kind)}`,
    `  ${cureInWords(problem, cure)} ${confirmationInWords(problem, cure)}`,
  ]);
  return [
    block(
      'No design exists:',
      diagnosis.proofs.map((proof) => proofInWords(problem, proof)),
    ),
    standingInWords(diagnosis).join(' '),
    block('Any one of these gives a design:', cures),
  ];
}
