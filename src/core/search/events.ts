// What a design reports as it goes, and the hooks by which a caller listens and stops it.

export type Phase = 'STARTING_TREE' | 'LAYOUT_SEARCH' | 'REDUNDANCY' | 'SIZING' | 'VERIFICATION';

export interface PhaseEvent {
  type: 'PHASE';
  phase: Phase;
}

export interface ProgressEvent {
  type: 'PROGRESS';
  treesPriced: number;
  /** Of the best that the present phase has found. Absent until something is feasible. */
  bestCost?: number;
}

/** The change since the previous event of this type. The first adds the whole starting tree. */
export interface TreeImprovedEvent {
  type: 'TREE_IMPROVED';
  /** Absent while the tree is infeasible. */
  cost?: number;
  treesPriced: number;
  addedLinkIds: string[];
  removedLinkIds: string[];
}

export interface RedundantLinksEvent {
  type: 'REDUNDANT_LINKS';
  linkIds: string[];
  unprotectedLinkIds: string[];
}

export type DesignEventBody = PhaseEvent | ProgressEvent | TreeImprovedEvent | RedundantLinksEvent;
export type DesignEvent = DesignEventBody & { elapsedSeconds: number };

export interface DesignHooks {
  /** Called on the designing thread, a few times a second at most. */
  onEvent?: (event: DesignEvent) => void;
  /** Polled, because designing blocks its thread. Once true, the best design so far is finished and returned. */
  shouldStop?: () => boolean;
  /** Threads for the layout search. The default is the machine's cores. */
  threads?: number;
  /** How long past a stop or the time limit it may go on making a design feasible. The default is 10. */
  graceSeconds?: number;
}
