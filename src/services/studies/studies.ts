import { withDefaults, type DesignOptions } from '../../core/search/options.js';
import type { Fault } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import type { StudyKind } from '../../db/generated/enums.js';
import type * as Api from '../generated/types.js';
import { MAX_DEMAND_FACTOR } from '../problems/variation.js';
import { requestCancel } from '../runs/cancel.js';
import { givenOptions, type OptionRules } from '../runs/options.js';
import { checkRuns, queueRuns, targetOf, type RunRequest, type Target } from '../runs/run-queueing.js';
import { editable, permitted } from '../shared/access.js';
import { logged } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, refusal, refuseAny, userError, type Field } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import { NEWEST_FIRST, OLDEST_FIRST, ownedList } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';

const MAX_RUNS = 500;
/** In either unit of length, beyond any real pressure head. */
const MAX_PRESSURE = 100_000;

function checkSize(runs: number): void {
  if (runs === 0) throw refusal('MISSING', 'Give at least one value in demandFactors, minPressures or optionSets.');
  if (runs > MAX_RUNS) throw refusal('TOO_LARGE', `The study would have ${runs} runs; the limit is ${MAX_RUNS}.`);
}

/** Each value must be at most `most`, and above 0 unless it `mayBeZero`. */
function checkValues(name: string, values: number[] | null | undefined, most: number, mayBeZero = false): void {
  const range = mayBeZero ? `from 0 to ${most}` : `above 0 and at most ${most}`;
  const isValid = (value: number): boolean => (mayBeZero ? value >= 0 : value > 0) && value <= most;
  const errorsAt = (value: number, index: number): Api.UserError[] =>
    isValid(value) ? [] : [userError('INVALID_VALUE', `${name} must be ${range}, not ${value}.`, [name, index])];
  refuseAny(values?.flatMap(errorsAt) ?? []);
}

function start(caller: Caller, target: Target, kind: StudyKind, name: string, requests: RunRequest[]): Promise<string> {
  return logged(caller, async (tx) => {
    const subject = await tx.study.create({ data: { ...target.owner, kind, name } });
    const shared = { studyId: subject.id, analysesFailures: kind === 'RELIABILITY' };
    const ofStudy = requests.map((request) => ({ ...request, ...shared }));
    await queueRuns(tx, caller, target, ofStudy);
    const action = kind === 'RELIABILITY' ? 'reliabilityStudyStart' : 'studyStart';
    return { action, type: 'Study', subject, summary: `Started the study ${quoted(name)} of ${requests.length} runs` };
  });
}

function defaultName({ demandFactors, minPressures, optionSets }: Api.StudyStartInput): string {
  const varied = [
    demandFactors?.length && 'demand',
    minPressures?.length && 'minimum pressure',
    optionSets?.length && 'options',
  ];
  return `Varying ${new Intl.ListFormat('en-GB').format(varied.filter((word) => typeof word === 'string'))}`;
}

/** An axis that is not varied has one absent value. */
function axis<T>(values: T[] | null | undefined): (T | undefined)[] {
  return values?.length ? values : [undefined];
}

/** Each value is checked once and not in every combination, since no fault needs two of them. */
async function checkAxes(
  caller: Caller,
  target: Target,
  input: Api.StudyStartInput,
  sets: DesignOptions[],
): Promise<void> {
  const pressures = axis(input.minPressures).map((value) => target.toSi('length', value));
  const requests = [
    ...sets.map((options) => ({ options, minPressure: pressures[0] })),
    ...pressures.slice(1).map((minPressure) => ({ options: sets[0], minPressure })),
  ];
  await checkRuns(caller, target, requests, ({ path }: Fault, index): Field => {
    if (path[0] === 'options')
      return path[1] in (input.optionSets?.[index] ?? {}) ? ['optionSets', index, path[1]] : path;
    const isOfPressure = input.minPressures?.length && path.at(-1) === 'maxPressure';
    return isOfPressure ? ['minPressures', Math.max(0, index - sets.length + 1)] : ['scenarioVersionId'];
  });
}

export async function startStudy(caller: Caller, input: Api.StudyStartInput): Promise<string> {
  const target = await targetOf(caller, (await editable(caller, 'ScenarioVersion', input.scenarioVersionId)).id);
  const rules: OptionRules = { ...target, limits: caller.limits };
  const { demandFactors, minPressures, optionSets } = input;
  const lengths = [demandFactors, minPressures, optionSets].map((values) => values?.length ?? 0).filter(Boolean);
  checkSize(lengths.length > 0 ? lengths.reduce((product, length) => product * length) : 0);
  const [name, shared, ownOptions] = await allChecked(
    () => checkedName(input.name ?? defaultName(input)),
    () => givenOptions(input.options, rules),
    () => allChecked(...axis(optionSets).map((set, index) => () => givenOptions(set, rules, ['optionSets', index]))),
    () => checkValues('demandFactors', demandFactors, MAX_DEMAND_FACTOR),
    () => checkValues('minPressures', minPressures, MAX_PRESSURE, true),
  );
  const sets = ownOptions.map((own) => withDefaults({ ...shared, ...own }, target.units));
  await checkAxes(caller, target, input, sets);
  const requests = axis(demandFactors).flatMap((demandFactor) =>
    axis(minPressures).flatMap((pressure) =>
      sets.map((options) => ({ options, demandFactor, minPressure: target.toSi('length', pressure) })),
    ),
  );
  return start(caller, target, 'PARAMETERS', name, requests);
}

export async function startReliabilityStudy(caller: Caller, input: Api.ReliabilityStudyStartInput): Promise<string> {
  const version = await editable(caller, 'ScenarioVersion', input.scenarioVersionId);
  if (version.terms.storage) {
    const message =
      'Failures cannot be analysed with new tanks. To compare levels of redundancy, vary the options in a study.';
    throw refusal('UNSUPPORTED', message, ['scenarioVersionId']);
  }
  const target = await targetOf(caller, version.id);
  const [name, shared] = await allChecked(
    () => checkedName(input.name ?? 'The price of reliability'),
    () => givenOptions(input.options, { ...target, limits: caller.limits, reserved: ['redundancy', 'failureDemand'] }),
    () => checkValues('failureDemands', input.failureDemands, 1),
  );
  const shares = [...new Set(input.failureDemands)].sort((a, b) => a - b);
  const levels: Partial<DesignOptions>[] = [
    { redundancy: 'NONE' },
    { redundancy: 'CONNECTED' },
    ...shares.map((failureDemand) => ({ redundancy: 'SUPPLY' as const, failureDemand })),
  ];
  checkSize(levels.length);
  const requests = levels.map((level) => ({ options: withDefaults({ ...shared, ...level }, target.units) }));
  await checkRuns(caller, target, requests, ({ path }) => (path[0] === 'options' ? path : ['scenarioVersionId']));
  return start(caller, target, 'RELIABILITY', name, requests);
}

export async function cancelStudy(caller: Caller, input: Api.StudyCancelInput): Promise<string> {
  const subject = await permitted(caller, 'Study', input.studyId);
  const unfinished = { select: { id: true }, orderBy: { id: 'asc' } } as const;
  return logged(caller, async (tx) => {
    const runs = await tx.run.findMany({ ...unfinished, where: { studyId: subject.id, finishedAt: null } });
    for (const { id } of runs) await requestCancel(tx, id);
    // Read only now, because a run that finished meanwhile has queued its analysis.
    const design = { run: { studyId: subject.id, analysesFailures: true } };
    const analyses = await tx.failureAnalysis.findMany({ ...unfinished, where: { design, finishedAt: null } });
    for (const { id } of analyses) await requestCancel(tx, id);
    if (runs.length + analyses.length === 0) throw refusal('ALREADY_FINISHED', 'The study has ended.', ['studyId']);
    return { action: 'studyCancel', type: 'Study', subject, summary: `Cancelled the study ${quoted(subject.name)}` };
  });
}

export const projectStudies = ownedList<Rows['Study']>('Study', 'projectId', NEWEST_FIRST);

export const studyRuns = ownedList<Rows['Run']>('Run', 'studyId', OLDEST_FIRST);
