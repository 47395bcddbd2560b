// The loadings and the fire of an edit in progress.
import type { FireInput, LoadingEditsInput, TermsFragment } from '../../generated/graphql';
import { figuresOf, isBlank, numbersOf, required, type Figures } from './figures';

export const FIRE_FIELDS = ['flow', 'minPressure', 'maxVelocity', 'maxGradient'] as const;
export const JUNCTION_FIELDS = ['demand', 'extraDemand', 'minPressure', 'maxPressure'] as const;
const LOADING_FIELDS = [
  'demandFactor',
  'hoursPerYear',
  'minPressure',
  'maxPressure',
  'maxVelocity',
  'maxGradient',
] as const;

export type FireDraft = Figures<(typeof FIRE_FIELDS)[number]>;
export type JunctionFigures = Figures<(typeof JUNCTION_FIELDS)[number]>;

export interface LoadingDraft {
  id: string;
  isNew: boolean;
  figures: Figures<(typeof LOADING_FIELDS)[number]>;
  /** All that differ under it, by id, once one has been touched. */
  junctions?: Map<string, JunctionFigures>;
}

export const newLoading = (id: string): LoadingDraft => ({ id, isNew: true, figures: figuresOf(LOADING_FIELDS) });

export function loadingDraftsOf({ loadings }: TermsFragment): LoadingDraft[] {
  return loadings.map((loading) => ({ id: loading.id, isNew: false, figures: figuresOf(LOADING_FIELDS, loading) }));
}

export function loadingEdits(drafts: LoadingDraft[], terms: TermsFragment): LoadingEditsInput {
  const inputs = (areNew: boolean): NonNullable<LoadingEditsInput['add']> =>
    drafts
      .filter(({ isNew }) => isNew === areNew)
      .map(({ id, figures, junctions }) => ({
        id,
        ...numbersOf(figures),
        junctions:
          junctions &&
          [...junctions].flatMap(([junctionId, own]) => (isBlank(own) ? [] : { id: junctionId, ...numbersOf(own) })),
      }));
  const kept = new Set(drafts.flatMap(({ id, isNew }) => (isNew ? [] : id)));
  return {
    remove: terms.loadings.flatMap(({ id }) => (kept.has(id) ? [] : id)),
    add: inputs(true),
    change: inputs(false),
  };
}

export function fireInput(fire: FireDraft): FireInput | null {
  if (isBlank(fire)) return null;
  return {
    ...numbersOf(fire),
    flow: required(fire.flow, 'The fire flow'),
    minPressure: required(fire.minPressure, 'The pressure during a fire'),
  };
}
