// Hears everything that a search finds, and passes on a bounded part: throttled events and thinned trees.
import type { Graph } from '../graph/graph.js';
import type { CandidateTree, UnprotectedLink } from '../network/design.js';
import type { DesignEvent, DesignEventBody, Phase } from './events.js';

const PROGRESS_SECONDS = 0.5;
/** Improvements pass at once at first, so that a short search shows its steps, and then at this pace. */
const UNTHROTTLED_IMPROVEMENTS = 20;
const IMPROVEMENT_SECONDS = 0.25;
const THINNED_TREES = 40;
const BEST_TREES = 5;

interface FoundTree extends Omit<CandidateTree, 'linkIds'> {
  edges: Int32Array;
}

export class SearchLog {
  /** Searches add to it, and then call `tick`. */
  treesPriced = 0;
  /** Added to every tree's cost: what the search left out of its prices because every tree has it. */
  commonCost = 0;

  private bestCost: number | undefined;
  private lastProgress = -Infinity;
  private improvements = 0;
  private announced: FoundTree | undefined;
  private thinned: FoundTree[] = [];
  private stride = 1;
  private readonly latest: FoundTree[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly onEvent: (event: DesignEvent) => void = () => undefined,
    private readonly startedAt = performance.now(),
  ) {}

  get elapsedSeconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** The start, or a tree better than all before it. An infeasible one costs `Infinity`. */
  improved(edges: ArrayLike<number>, searchedCost: number): void {
    const cost = searchedCost + this.commonCost;
    const { treesPriced, elapsedSeconds } = this;
    if (cost !== Infinity) this.bestCost = cost;
    const found = {
      edges: Int32Array.from(edges),
      cost: cost === Infinity ? undefined : cost,
      treesPriced,
      elapsedSeconds,
    };
    if (this.latest.push(found) > BEST_TREES) this.latest.shift();
    if (this.improvements++ % this.stride === 0) this.thinned.push(found);
    if (this.thinned.length > THINNED_TREES) {
      this.thinned = this.thinned.filter((_, index) => index % 2 === 0);
      this.stride *= 2;
    }
    if (this.improvements <= UNTHROTTLED_IMPROVEMENTS) this.announceLatestTree();
    this.tick();
  }

  /** A feasible whole design was found. */
  sized(cost: number): void {
    this.bestCost = Math.min(this.bestCost ?? Infinity, cost);
    this.tick();
  }

  /** Sends whatever is due. Call it at least twice a second. */
  tick(): void {
    const now = this.elapsedSeconds;
    if (now - (this.announced?.elapsedSeconds ?? -Infinity) >= IMPROVEMENT_SECONDS) this.announceLatestTree();
    if (now - this.lastProgress >= PROGRESS_SECONDS) this.reportProgress();
  }

  phase(phase: Phase): void {
    this.flush();
    // A tree's cost is no bound on that of the network built round it.
    if (phase === 'REDUNDANCY' || phase === 'SIZING') this.bestCost = undefined;
    this.emit({ type: 'PHASE', phase });
  }

  redundantLinks(links: number[], unprotected: UnprotectedLink[]): void {
    this.flush();
    const unprotectedLinkIds = unprotected.map(({ linkId }) => linkId);
    this.emit({ type: 'REDUNDANT_LINKS', linkIds: this.idsOf(links), unprotectedLinkIds });
  }

  /** Sends what the throttle was holding back. */
  flush(): void {
    this.announceLatestTree();
    if (this.bestCost !== undefined) this.reportProgress();
  }

  candidateTrees(): CandidateTree[] {
    const kept = [...this.thinned.filter((tree) => !this.latest.includes(tree)), ...this.latest];
    return kept.map(({ edges, ...tree }) => ({ ...tree, linkIds: this.idsOf([...edges]) }));
  }

  private announceLatestTree(): void {
    const tree = this.latest.at(-1);
    if (!tree || tree.edges === this.announced?.edges) return;
    // By id, since a standby pipe goes by its link's, and one may take the other's place.
    const [before, after] = [this.announced?.edges ?? [], tree.edges].map((edges) => new Set(this.idsOf([...edges])));
    this.announced = { ...tree, elapsedSeconds: this.elapsedSeconds };
    this.emit({
      type: 'TREE_IMPROVED',
      cost: tree.cost,
      treesPriced: tree.treesPriced,
      addedLinkIds: [...after].filter((id) => !before.has(id)),
      removedLinkIds: [...before].filter((id) => !after.has(id)),
    });
  }

  private reportProgress(): void {
    this.lastProgress = this.elapsedSeconds;
    this.emit({ type: 'PROGRESS', treesPriced: this.treesPriced, bestCost: this.bestCost });
  }

  private idsOf(edges: number[]): string[] {
    return edges.toSorted((a, b) => a - b).map((edge) => this.graph.edges[edge].id);
  }

  private emit(event: DesignEventBody): void {
    this.onEvent({ ...event, elapsedSeconds: this.elapsedSeconds });
  }
}
