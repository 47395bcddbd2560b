// The least relaxation of each kind with which a design is found: first any that works, then down its ladder.
import { CURE_KINDS, type Change, type Cure, type CureKind } from '../../network/explanation.js';
import type { Violation } from '../../network/hydraulic-state.js';
import type { Subject } from '../moments.js';
import { PROPOSERS, type Ladder } from './ladders.js';

/** What a hasty design with some changes came to. A cost means that EPANET passed it. */
export type Trial = { cost: number } | { violations: Violation[] };

/** Undefined once time has run out. With `mayRefuse`, a proof that there is no design may stand in for trying. */
export type Try = (changes: Change[], mayRefuse: boolean) => Promise<Trial | undefined>;

const MOST_PROPOSALS = 5;

/** `fails` is the highest rung known not to work. */
interface Found {
  kind: CureKind;
  ladder: Ladder;
  fails: number;
  works: number;
  cost: number;
}

export async function findCures(
  subject: Subject,
  violations: Violation[],
  attempt: Try,
): Promise<{ cures: Cure[]; isComplete: boolean }> {
  let isComplete = true;
  const known = new Map<string, Trial | undefined>();
  const tried: Try = async (changes, mayRefuse) => {
    const key = JSON.stringify([changes, mayRefuse]);
    if (!known.has(key)) known.set(key, await attempt(changes, mayRefuse));
    isComplete &&= known.get(key) !== undefined;
    return known.get(key);
  };

  const found: Found[] = [];
  for (const kind of CURE_KINDS) found.push(...(await firstThatWorks(kind, subject, violations, tried)));
  const cures = new Map<string, Cure>();
  for (const each of found) {
    const { kind, ladder, fails, works, cost } = await lowered(each, tried);
    const [changes, isLeast] = [ladder.at(works), fails === works - 1];
    // Where the junctions have minimums of their own, easing the limits is the same cure.
    if (!cures.has(JSON.stringify(changes))) cures.set(JSON.stringify(changes), { kind, changes, cost, isLeast });
  }
  return { cures: [...cures.values()], isComplete };
}

async function firstThatWorks(kind: CureKind, subject: Subject, shortfall: Violation[], tried: Try): Promise<Found[]> {
  let [violations, changes]: [Violation[], Change[]] = [shortfall, []];
  for (let proposal = 0; proposal < MOST_PROPOSALS; proposal++) {
    const ladder = PROPOSERS[kind](subject, violations, changes);
    if (!ladder) break;
    changes = ladder.at(ladder.rungs);
    const trial = await tried(changes, !ladder.isAimed);
    if (!trial) break;
    if ('cost' in trial) return [{ kind, ladder, fails: 0, works: ladder.rungs, cost: trial.cost }];
    ({ violations } = trial);
  }
  return [];
}

async function lowered(found: Found, tried: Try): Promise<Found> {
  const { ladder } = found;
  let { fails, works, cost } = found;
  while (works - fails > 1) {
    const rung = ladder.isAimed && works === ladder.rungs ? works - 1 : (fails + works) >> 1;
    const trial = await tried(ladder.at(rung), true);
    if (!trial) break;
    if ('cost' in trial) [works, cost] = [rung, trial.cost];
    else fails = rung;
  }
  return { ...found, fails, works, cost };
}
