import type { DesignEvent, TreeImprovedEvent } from '../core/search/events.js';
import type { CandidateTree, DesignOutcome } from '../core/network/design.js';
import { applyExchange } from '../services/runs/earlier-trees.js';

/** A little over the solver's own pace, so that we speak only when it is silent. */
const PROGRESS_SECONDS = 0.6;

export interface Standing {
  treesPriced: number;
  elapsedSeconds: number;
  bestCost?: number;
}

/**
 * Makes one attempt's events continue those of earlier attempts: counts and times run on, and the first tree is told
 * as a change from the last one stored. It keeps progress coming while the solver is inside a long call.
 */
export class RunJournal {
  private waiting: DesignEvent[] = [];
  private treesPriced: number;
  private bestCost: number | undefined;
  private lastProgress: number;
  private storedTree: Set<string> | undefined;

  constructor(
    private readonly before: Standing,
    private readonly earlierTrees: CandidateTree[],
    private readonly clock = (): number => performance.now() / 1000,
    private readonly startedAt = clock(),
  ) {
    this.treesPriced = before.treesPriced;
    this.bestCost = before.bestCost;
    this.lastProgress = startedAt;
    this.storedTree = new Set(earlierTrees.at(-1)?.linkIds);
  }

  get standing(): Standing {
    const elapsedSeconds = this.before.elapsedSeconds + this.clock() - this.startedAt;
    return { treesPriced: this.treesPriced, bestCost: this.bestCost, elapsedSeconds };
  }

  /** Whether this attempt has got back to the tree that the last one had reached. */
  get hasCaughtUp(): boolean {
    return !this.storedTree?.size;
  }

  hear(heard: DesignEvent): void {
    const event = { ...heard, elapsedSeconds: this.standing.elapsedSeconds };
    if ('treesPriced' in event) {
      event.treesPriced += this.before.treesPriced;
      this.treesPriced = Math.max(this.treesPriced, event.treesPriced);
    }
    if (event.type === 'PROGRESS') [this.bestCost, this.lastProgress] = [event.bestCost, this.clock()];
    if (event.type === 'TREE_IMPROVED') {
      this.bestCost = event.cost;
      this.rebase(event);
    }
    this.waiting.push(event);
  }

  isDue(): boolean {
    if (this.clock() - this.lastProgress >= PROGRESS_SECONDS) {
      this.lastProgress = this.clock();
      this.waiting.push({ type: 'PROGRESS', ...this.standing });
    }
    return this.waiting.length > 0;
  }

  take(): DesignEvent[] {
    return this.waiting.splice(0);
  }

  /** The outcome of the whole run. */
  complete(outcome: DesignOutcome): DesignOutcome {
    const { before } = this;
    const later = outcome.candidateTrees.map((tree) => ({
      ...tree,
      treesPriced: before.treesPriced + tree.treesPriced,
      elapsedSeconds: before.elapsedSeconds + tree.elapsedSeconds,
    }));
    // This attempt's first tree is the last of the earlier ones.
    const earlier = later.length > 0 ? this.earlierTrees.slice(0, -1) : this.earlierTrees;
    return {
      ...outcome,
      candidateTrees: [...earlier, ...later],
      treesPriced: before.treesPriced + outcome.treesPriced,
      elapsedSeconds: this.standing.elapsedSeconds,
    };
  }

  private rebase(first: TreeImprovedEvent): void {
    const stored = this.storedTree;
    if (!stored) return;
    const tree = new Set<string>();
    applyExchange(tree, first);
    first.addedLinkIds = [...tree].filter((id) => !stored.has(id));
    first.removedLinkIds = [...stored].filter((id) => !tree.has(id));
    this.storedTree = undefined;
  }
}
