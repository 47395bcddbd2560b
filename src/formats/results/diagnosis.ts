// Why there is no design and what would give one, in the problem's units and in words. All of it takes SI.
import type { Change, ChangeKind, Cure, Diagnosis, Proof } from '../../core/network/explanation.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted } from '../shared/notes.js';
import { converterOf, convertFields, unitLabels, type Convert, type Quantity } from '../shared/units.js';
import { LIMIT_NAMES, unitOfLimit, type Wording } from './explanation.js';
import { LIMITED } from './result-quantities.js';
import { figure, money, pressureInWords, under, when } from './words.js';

const CHANGED: Record<ChangeKind, Quantity | undefined> = {
  ...LIMITED,
  SOURCE_HEAD: 'length',
  LARGER_SIZE: 'diameter',
  PARALLEL_PIPES: undefined,
  FIRE_FLOW: 'flow',
  FAILURE_DEMAND: undefined,
};

export function convertProof(proof: Proof, fromSi: Convert): Proof {
  const quantity = proof.kind === 'SUPPLY' || proof.kind === 'LINK_CAPACITY' ? 'flow' : 'pressure';
  return convertFields(proof, { needed: quantity, available: quantity }, fromSi);
}

export function convertChange(change: Change, fromSi: Convert): Change {
  return convertFields(change, { from: CHANGED[change.kind], to: CHANGED[change.kind], cost: 'perLength' }, fromSi);
}

type Described<Item> = Item & { description: string };
export type DiagnosisFile = Omit<Diagnosis, 'proofs' | 'cures'> & {
  proofs: Described<Proof>[];
  cures: Described<Cure>[];
};

export function cureToFile(problem: Wording, cure: Cure): Described<Cure> {
  const changes = cure.changes.map((change) => convertChange(change, converterOf(problem).fromSi));
  return { ...cure, changes, description: cureInWords(problem, cure) };
}

export function diagnosisToFile(problem: Wording, diagnosis: Diagnosis): DiagnosisFile {
  const { fromSi } = converterOf(problem);
  return {
    ...diagnosis,
    proofs: diagnosis.proofs.map((proof) => ({
      ...convertProof(proof, fromSi),
      description: proofInWords(problem, proof),
    })),
    cures: diagnosis.cures.map((cure) => cureToFile(problem, cure)),
  };
}

const brief = (value: number, digits = 6): string => value.toLocaleString('en', { maximumSignificantDigits: digits });

export function proofInWords(problem: Wording, proof: Proof): string {
  const { kind, id, loadingId, inFire, hours, needed, available } = proof;
  const occasion = inFire ? ' during a fire' : under(loadingId) + when(hours);
  const pressure = (metres: number): string => pressureInWords(problem.units, metres);
  const flow = (value: number): string =>
    `${brief(converterOf(problem).fromSi('flow', value), 4)} ${unitLabels(problem.units).flow}`;
  const needs = `Junction ${quoted(id)} needs ${pressure(needed)}${occasion}`;
  switch (kind) {
    case 'STATIC_HEAD': {
      const { length } = unitLabels(problem.units);
      const height = `${figure(Math.abs(converterOf(problem).fromSi('length', available)))} ${length}`;
      return `${needs}, but lies ${available < 0 ? `${height} above` : `only ${height} below`} the highest source that can feed it. No pipe can help.`;
    }
    case 'WIDEST_PIPES':
      return `${needs}, but gets at most ${pressure(available)} with the widest pipes allowed on the way to it.`;
    case 'LINK_CAPACITY':
      return `Link ${quoted(id)} must carry ${flow(needed)}${occasion}, but within the limits on velocity and gradient it can carry at most ${flow(available)}.`;
    case 'SUPPLY':
      return `The demand is ${flow(needed)}${occasion}, but source ${quoted(id)} and any joined to it give at most ${flow(available)}.`;
  }
}

function changeInWords(problem: Wording, change: Change): string {
  const { kind, id, loadingId, inFire, from, to, cost = 0 } = convertChange(change, converterOf(problem).fromSi);
  const { length, diameter, flow } = unitLabels(problem.units);
  const move = (unit: string): string => `from ${brief(from)} to ${brief(to)} ${unit}`;
  switch (kind) {
    case 'SOURCE_HEAD':
      return `raise source ${quoted(id ?? '')} by ${brief(to - from, 4)} ${length}, to ${brief(to)} ${length}`;
    case 'LARGER_SIZE':
      return `add a size of ${brief(to)} ${diameter} to the price list, at an estimated ${[brief(cost), problem.currency].filter(Boolean).join(' ')} a ${length === 'm' ? 'metre' : 'foot'}`;
    case 'PARALLEL_PIPES':
      return 'allow a new pipe beside any existing one';
    case 'FIRE_FLOW':
      return `lower the fire flow ${move(flow)}`;
    case 'FAILURE_DEMAND':
      return `lower the share of demand that is met after a failure from ${brief(100 * from)}% to ${brief(100 * to)}%`;
    default: {
      const place = id === undefined ? '' : ` ${kind === 'MAX_SUPPLY' ? 'of source' : 'at junction'} ${quoted(id)}`;
      const occasion = inFire ? ' during a fire' : loadingId === undefined ? '' : under(loadingId);
      return `${to < from ? 'lower' : 'raise'} the ${LIMIT_NAMES[kind]}${place}${occasion} ${move(unitOfLimit(problem, kind))}`;
    }
  }
}

/** What to change, as one sentence. */
export function cureInWords(problem: Wording, { changes }: Pick<Cure, 'changes'>): string {
  const text = changes.map((change) => changeInWords(problem, change)).join('; ');
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

export function confirmationInWords({ currency }: Wording, { kind, cost, isLeast }: Cure): string {
  const apart = kind === 'SOURCE_HEAD' ? ', without the raising' : '';
  return `EPANET passed a design at ${money(cost, currency)}${apart}.${isLeast ? '' : ' A smaller change may do.'}`;
}

/** What is known, beside the proofs and cures themselves. */
export function standingInWords({ proofs, proofCount, cures, isComplete }: Diagnosis): string[] {
  const more = proofCount - proofs.length;
  return [
    ...(more > 0 ? [`The same holds in ${counted(more, 'more place')}.`] : []),
    ...(proofCount === 0 ? ['It is not proven that no design exists.'] : []),
    ...(cures.length > 0
      ? ['Cures are as small as could be found. A larger change often costs far less in pipe.']
      : []),
    ...(isComplete ? [] : ['Time ran out while cures were tried. A run with a longer time limit may find more.']),
    ...(isComplete && cures.length === 0
      ? ['No cure was found among the limits, the height of a source and the sizes of pipe.']
      : []),
  ];
}
