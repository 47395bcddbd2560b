// Designs under the rules of building: a search, then rounds of sizing within tighter bounds, then the bare optimum.
import type { RuleCheck } from '../../network/buildability.js';
import { buildRulesOf, DEFAULT_OPTIONS, type BuildRules, type DesignOptions } from '../../search/options.js';
import { SearchLog } from '../../search/search-log.js';
import { Budget } from '../../search/budget.js';
import { attempt, confirmed, type Attempt, type Confirmed } from '../attempt.js';
import type { WholeJob } from '../draft.js';
import { checkRules } from './check.js';
import { resize } from './resize.js';
import { SizeBounds } from './size-bounds.js';
import { withVelocityLimit } from './velocity-limit.js';

/** Of the time that is left. Where the rules bear on the search, the bare optimum takes a search of its own. */
const SHARE = { search: 0.75, beforeBare: 0.7, round: 0.6, grace: 0.5 };
/** The first rounds save what they can, and the rest only mend. */
const ROUNDS = { loose: 3, saving: 4, most: 10 };
const NO_RULES = buildRulesOf(DEFAULT_OPTIONS);
/** Where no design keeps them all, they give way in this order. The rules on lengths never stand in the way. */
const GIVING_WAY = ['maxSizes', 'taper', 'designVelocity', 'minDiameter'] as const;

/** The rules on lengths alone need no more than any design's last stage does. */
export function needsRounds(options: DesignOptions): boolean {
  return options.buildable || GIVING_WAY.some((rule) => options[rule]);
}

export async function keepRules(job: WholeJob): Promise<Attempt & { extraCost?: number }> {
  const bare: WholeJob = { ...job, options: { ...job.options, ...NO_RULES } };
  const narrowed = new SizeBounds(withVelocityLimit(bare, job.options.designVelocity), job.options).job();
  const budget = job.budget.share(narrowed === bare ? 1 : SHARE.beforeBare);
  const quiet = { ...job, log: new SearchLog(job.model.graph) };
  const grace = narrowed === bare ? job.grace : job.grace.share(SHARE.grace);
  let first = await attempt({ ...narrowed, budget: budget.share(SHARE.search), grace }, quiet.log);
  const isBare = narrowed === bare || !first.design;
  if (!first.design && narrowed !== bare)
    first = await attempt({ ...bare, budget: job.budget.share(SHARE.search) }, quiet.log);
  const found = confirmed(first);
  if (!found) return first;

  job.log.phase('SIZING');
  const kept = await withinRules({ ...quiet, budget: isBare ? job.budget : budget }, found);
  job.log.sized(kept.design.cost.total);
  const bareCost = isBare ? found.design.cost.total : await bareCostOf({ ...bare, log: quiet.log }, found);
  job.log.phase('VERIFICATION');
  const extraCost = bareCost === undefined ? undefined : Math.max(0, kept.design.cost.total - bareCost);
  const treeProvenOptimal = kept.design.treeProvenOptimal && isBare;
  const stopReason = job.budget.isCancelled() ? 'CANCELLED' : first.stopReason;
  return { ...first, ...kept, stopReason, design: { ...kept.design, treeProvenOptimal }, extraCost };
}

/** The design that breaks least of what was asked. */
async function withinRules(job: WholeJob, found: Confirmed): Promise<Confirmed> {
  const asked = buildRulesOf(job.options);
  const broken = ({ design, runFlows }: Confirmed, rules: BuildRules): RuleCheck[] =>
    checkRules(job.model, design, rules, runFlows).filter(({ isAsked, isKept }) => isAsked && !isKept);
  const breachesOf = (each: Confirmed): number =>
    broken(each, asked).reduce((sum, { linkCount }) => sum + linkCount, 0);
  let best = found;

  /** False where the bounds leave no feasible design. */
  const isSettled = async (rules: BuildRules): Promise<boolean> => {
    const bounds = new SizeBounds(withVelocityLimit(job, rules.designVelocity), rules);
    let latest = best;
    let sizesBefore: string | undefined;
    for (let round = 0; round < ROUNDS.most && broken(latest, rules).length > 0 && !job.grace.isSpent(); round++) {
      const isSaving = round < ROUNDS.saving && !job.budget.isSpent();
      bounds.tighten(latest, round >= ROUNDS.loose || !isSaving);
      const bounded = bounds.job();
      const sizes = bounded.model.problem.links.map(({ allowedDiameters }) => allowedDiameters).join(';');
      // What is still broken is then beyond the sizes on sale.
      if (sizes === sizesBefore) break;
      const budget = isSaving ? job.budget.share(SHARE.round) : new Budget(0);
      const next = confirmed(await resize({ ...bounded, budget }, latest.draft));
      if (!next) return false;
      [latest, sizesBefore] = [next, sizes];
      // Of two that break as many, the later has come nearer.
      if (breachesOf(latest) <= breachesOf(best)) best = latest;
    }
    return true;
  };

  let rules = asked;
  for (const rule of GIVING_WAY.filter((name) => asked[name])) {
    if (await isSettled(rules)) return best;
    rules = { ...rules, [rule]: NO_RULES[rule] };
  }
  await isSettled(rules);
  return best;
}

/** Undefined where no time is left to look. It has no grace, since the design that was asked for is ready. */
async function bareCostOf(job: WholeJob, { design, draft }: Confirmed): Promise<number | undefined> {
  const { model, options, budget } = job;
  if (design.cost.total === 0) return 0;
  if (budget.isSpent()) return undefined;
  const startTree = options.searchLayout ? draft.tree.map((edge) => model.graph.edges[edge].id) : options.startTree;
  const other = await attempt({ ...job, options: { ...options, startTree }, grace: budget });
  return other.design && !budget.isCancelled() ? Math.min(design.cost.total, other.design.cost.total) : undefined;
}
