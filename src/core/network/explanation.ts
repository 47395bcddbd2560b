// What is said about a result, in SI: how low a cost could go, what drives it, and why there is no design.

/**
 * `TREE`: the candidates have no loop, so every flow is known and split sizes are priced exactly. `ENERGY`: the same on
 * links without a way round, and a balance of energy in the loops. `CONNECTION`: only the pipe that reaches every demand.
 */
export type BoundMethod = 'TREE' | 'ENERGY' | 'CONNECTION';

/** Something that makes a design dearer, or may, and that the bound does not count. */
export type BoundOmission =
  | 'WHOLE_SIZES'
  | 'PRACTICAL_RULES'
  | 'REDUNDANCY'
  | 'FIRE'
  | 'OTHER_LOADINGS'
  | 'WHOLE_RUN'
  | 'UNKNOWN_HEAD'
  | 'OTHER_LIMITS'
  | 'TANKS'
  | 'VALVES';

/** No design that the problem and the options allow costs less, whatever its layout and flows. */
export interface LowerBound {
  cost: number;
  method: BoundMethod;
  omissions: BoundOmission[];
}

export type LimitKind = 'MIN_PRESSURE' | 'MAX_PRESSURE' | 'MAX_VELOCITY' | 'MAX_GRADIENT' | 'MAX_SUPPLY';

/** A limit that holds the cost up. */
export interface PricedLimit {
  kind: LimitKind;
  /** The junction, link or source. */
  id: string;
  loadingId: string;
  failedLinkId?: string;
  hydrantId?: string;
  /** What easing it saves, for each unit of the limit. */
  price: number;
}

/** `SLOPE` of the cost, or its `TREND` where whole sizes or lengths make it move in steps. The rest say why there are none. */
export type PriceBasis = 'SLOPE' | 'TREND' | 'WHOLE_RUN' | 'TANKS' | 'VALVES' | 'UNSOLVED' | 'TOO_LARGE';

/** Marginal prices, with the layout held. Those of each junction are in the design's states. */
export interface CostDrivers {
  basis: PriceBasis;
  /** Of a metre more on every minimum pressure. */
  pressurePrice?: number;
  /** Dearest first, pressures before the other kinds; at most `LIMITS_KEPT`. */
  limits: PricedLimit[];
}

export const LIMITS_KEPT = 100;

/**
 * `STATIC_HEAD`: a junction's pressure with no loss at all. `WIDEST_PIPES`: with the least loss in the links that have
 * no way round. `LINK_CAPACITY`: the flow that such a link carries within the limits. `SUPPLY`: what the sources give.
 */
export type ProofKind = 'STATIC_HEAD' | 'WIDEST_PIPES' | 'LINK_CAPACITY' | 'SUPPLY';

/** That no design exists: `available` is the most that any could give, and it is less than `needed`. */
export interface Proof {
  kind: ProofKind;
  /** The junction, the link, or the first of the sources. */
  id: string;
  loadingId: string;
  /** The pressure is the one to be kept during a fire. */
  inFire?: true;
  /** In a model's run: when. */
  hours?: number;
  /** Pressure heads for the first two kinds, and flows for the others. */
  needed: number;
  available: number;
}

export type ChangeKind = LimitKind | 'SOURCE_HEAD' | 'LARGER_SIZE' | 'PARALLEL_PIPES' | 'FIRE_FLOW' | 'FAILURE_DEMAND';

/** One figure of the problem or the options. A limit without `id`, `loadingId` or `inFire` is the problem's own. */
export interface Change {
  kind: ChangeKind;
  /** The junction or source. */
  id?: string;
  loadingId?: string;
  inFire?: true;
  /** For `LARGER_SIZE`, the widest diameter on sale. For `PARALLEL_PIPES`, how many existing pipes may have a new one beside them. */
  from: number;
  to: number;
  /** `LARGER_SIZE` only: its price a metre, extrapolated from the catalogue. */
  cost?: number;
}

export const CURE_KINDS = [
  'JUNCTION_PRESSURES',
  'LIMITS',
  'SOURCE_HEAD',
  'LARGER_SIZE',
  'PARALLEL_PIPES',
  'FIRE_FLOW',
  'FAILURE_DEMAND',
] as const;
export type CureKind = (typeof CURE_KINDS)[number];

/** Changes with which a design was made that EPANET passed. */
export interface Cure {
  kind: CureKind;
  changes: Change[];
  /** Of that design. It was made in haste, so a full search mostly costs less. */
  cost: number;
  /** One step less is proven not to work, or was tried and gave no design. */
  isLeast: boolean;
}

export interface Diagnosis {
  /** The worst few. Empty: a design may exist that the search missed. */
  proofs: Proof[];
  /** How many there are in all. */
  proofCount: number;
  /** Alternatives, at most one of each kind. */
  cures: Cure[];
  /** False where time ran out before every kind of cure was tried. */
  isComplete: boolean;
}
