// An edit in progress. Figures are kept as typed, and become the API's edits only when saved.
import type {
  CatalogueEntryInput,
  LinkChangeInput,
  ScenarioEditsInput,
  TermsFragment,
  ValveEnds,
} from '../../generated/graphql';
import { stateOf, type LinkState } from '../../network/input-theme';
import type { Link, Network } from '../../network/network';
import { ZONE_PRICE_NAMES, type ZonePrice } from '../ZoneFields';
import { figuresOf, isBlank, numbersOf, required, typed } from './figures';
import {
  FIRE_FIELDS,
  fireInput,
  loadingDraftsOf,
  loadingEdits,
  type FireDraft,
  type LoadingDraft,
} from './loading-draft';
import { storageDraftOf, storageInput, type StorageDraft } from './storage-draft';

export const LIMIT_NAMES = ['minPressure', 'maxPressure', 'maxVelocity', 'maxGradient'] as const;

export type PriceDraft = Record<Exclude<keyof CatalogueEntryInput, 'examplePrice'>, string> & {
  /** The price is an example for as long as it stays this. */
  example?: string;
};

export interface LinkDraft {
  state: LinkState;
  allowReplace: boolean;
  allowLining: boolean;
  diameter: string;
  roughness: string;
  valves: ValveEnds | '';
}

export interface Draft {
  limits: Record<string, string>;
  /** Without a demand, no valves are placed. */
  shutOffs: { maxDemand: string; valveCost: string };
  currency: string;
  /** If there is one, it replaces `prices` and `currency`. */
  priceListId: string;
  prices: PriceDraft[];
  linings: PriceDraft[];
  demandFactor: string;
  /** Only those that were touched, by id. An empty demand stays as it is. */
  demands: Map<string, string>;
  links: Map<string, LinkDraft>;
  loadings: LoadingDraft[];
  fire: FireDraft;
  storage: StorageDraft;
  pressureZones: Record<ZonePrice, string>;
  /** Only those that were touched, by id. An empty one is cleared. */
  fireFlows: Map<string, string>;
}

export interface DraftProps {
  network: Network;
  draft: Draft;
  update: (changes: Partial<Draft>) => void;
}

export function priceDraftOf(entry: Partial<CatalogueEntryInput>): PriceDraft {
  const figures = figuresOf(['diameter', 'roughness', 'cost', 'maxPressure'], entry);
  return {
    ...figures,
    name: entry.name ?? '',
    material: entry.material ?? '',
    ...(entry.examplePrice && { example: figures.cost }),
  };
}

export function draftOf(terms: TermsFragment): Draft {
  const { limits, currency, catalogue, linings, shutOffs } = terms;
  return {
    limits: figuresOf(LIMIT_NAMES, limits),
    shutOffs: { maxDemand: typed(shutOffs?.maxDemand), valveCost: typed(shutOffs?.valveCost) },
    currency: currency ?? '',
    priceListId: '',
    prices: catalogue.map(priceDraftOf),
    linings: linings.map(priceDraftOf),
    demandFactor: '1',
    demands: new Map(),
    links: new Map(),
    loadings: loadingDraftsOf(terms),
    fire: figuresOf(FIRE_FIELDS, terms.fire),
    fireFlows: new Map(),
    storage: storageDraftOf(terms.storage),
    pressureZones: figuresOf(ZONE_PRICE_NAMES, terms.pressureZones),
  };
}

export function linkDraftOf(link: Link): LinkDraft {
  const size = link.existing ?? link.given;
  return {
    state: stateOf(link),
    allowReplace: link.allowReplace,
    allowLining: link.allowLining,
    diameter: typed(size?.diameter),
    roughness: typed(size?.roughness),
    valves: link.isolationValves ?? '',
  };
}

/** A pipe that is now to be designed leaves its size as the model's own, and in a model it stays shut if it was. */
function linkChange(
  link: Link,
  { state, diameter, roughness, allowReplace, allowLining }: LinkDraft,
  { operation }: Network,
): LinkChangeInput {
  const { id } = link;
  if (state === 'candidate') {
    const given = link.existing ?? undefined;
    return {
      id,
      existing: null,
      given,
      allowParallel: null,
      allowReplace: null,
      allowLining: null,
      closed: operation ? undefined : null,
    };
  }
  const existing = {
    diameter: required(diameter, `The diameter of link "${id}"`),
    roughness: required(roughness, `The roughness of link "${id}"`),
  };
  return {
    id,
    existing,
    given: null,
    forbidden: null,
    allowParallel: state === 'parallel' || null,
    allowReplace: allowReplace || null,
    allowLining: allowLining || null,
  };
}

function pricedSizes(prices: PriceDraft[], list: string): CatalogueEntryInput[] {
  return prices.map(({ diameter, roughness, cost, name, material, maxPressure, example }, index) => ({
    name: name.trim() || undefined,
    material: material.trim() || undefined,
    maxPressure: maxPressure ? Number(maxPressure) : undefined,
    examplePrice: cost === example || undefined,
    diameter: required(diameter, `The diameter in row ${index + 1} of the ${list}`),
    roughness: required(roughness, `The roughness in row ${index + 1} of the ${list}`),
    cost: required(cost, `The price in row ${index + 1} of the ${list}`),
  }));
}

/** Sends only what differs, so that the new version shares the rest with the old. */
export function editsOf(draft: Draft, terms: TermsFragment, network: Network): ScenarioEditsInput {
  const start = draftOf(terms);
  const differs = (
    part: 'limits' | 'loadings' | 'fire' | 'storage' | 'pressureZones' | 'shutOffs' | 'prices' | 'linings' | 'currency',
  ): boolean => JSON.stringify(draft[part]) !== JSON.stringify(start[part]);
  const edits: ScenarioEditsInput = {};

  if (differs('limits')) edits.limits = isBlank(draft.limits) ? null : numbersOf(draft.limits);
  if (differs('loadings')) edits.loadings = loadingEdits(draft.loadings, terms);
  if (differs('fire')) edits.fire = fireInput(draft.fire);
  if (differs('storage')) edits.storage = storageInput(draft.storage);
  if (differs('pressureZones'))
    edits.pressureZones = isBlank(draft.pressureZones) ? null : numbersOf(draft.pressureZones);
  if (differs('shutOffs')) {
    const { maxDemand, valveCost } = draft.shutOffs;
    edits.shutOffs = maxDemand
      ? {
          ...terms.shutOffs,
          maxDemand: required(maxDemand, 'The largest shut-off'),
          valveCost: required(valveCost, 'The price of a valve'),
        }
      : null;
  }
  if (draft.priceListId) edits.priceListId = draft.priceListId;
  if (!draft.priceListId && differs('prices'))
    edits.catalogue = {
      remove: terms.catalogue.map(({ diameter }) => diameter),
      add: pricedSizes(draft.prices, 'prices'),
    };
  if (differs('linings'))
    edits.linings = draft.linings.length > 0 ? pricedSizes(draft.linings, 'prices of lining') : null;
  if (!draft.priceListId && differs('currency')) edits.currency = draft.currency || null;

  const factor = required(draft.demandFactor, 'The factor on all demands');
  const demands = [...draft.demands].filter(([, demand]) => demand !== '');
  if (factor !== 1 || demands.length > 0 || draft.fireFlows.size > 0 || draft.links.size > 0) {
    edits.network = {
      junctions: {
        change: [
          ...demands.map(([id, demand]) => ({
            id,
            demand: required(demand, `The demand of junction "${id}"`),
          })),
          ...[...draft.fireFlows].map(([id, fireFlow]) => ({ id, ...numbersOf({ fireFlow }) })),
        ],
      },
      links: {
        change: network.links.flatMap((link) => {
          const changed = draft.links.get(link.id);
          return changed ? { ...linkChange(link, changed, network), isolationValves: changed.valves || null } : [];
        }),
      },
      scaleDemands: factor === 1 ? undefined : factor,
    };
  }
  return edits;
}
