// The changes that a repair chooses from.
import type { Model } from '../../network/model.js';
import { isBuilt, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import { headVariablesOf, type HeadVariable } from './head-variables.js';
import type { OperatingCase } from './operating-case.js';
import type { Simulator } from './simulator.js';
import { ladderOf, rungOf, stepped, widened } from './size-steps.js';

/** The most that a source or a pump rises in one round, in metres. */
const HEAD_STEP = 20;

/** A change at its full extent. A divisible one may be made in part. */
export interface RepairMove {
  /** Moves with one key exclude each other. */
  key: number;
  cost: number;
  divisible: boolean;
  edges: number[];
  shifts(operatingCase: OperatingCase): number[];
  apply(sizing: Sizing, share: number): void;
}

/** Applying one adds to `widenedLinks`. With `split`, part of a link may be widened. */
export function repairMoves(
  simulator: Simulator,
  sizing: Sizing,
  split: boolean,
  widenedLinks: Set<number>,
): RepairMove[] {
  return [
    ...pipeMoves(simulator, sizing, split, widenedLinks),
    ...headVariablesOf(simulator).flatMap((headVariable, index) => headMoves(headVariable, -1 - index, sizing)),
  ];
}

function pipeMoves({ model }: Simulator, sizing: Sizing, split: boolean, widenedLinks: Set<number>): RepairMove[] {
  return sizing.pipes.flatMap((pipe, link) => {
    if (!isBuilt(model, sizing, link)) return [];
    const move = (changed: Pipe, divisible: boolean, apply: RepairMove['apply']): RepairMove => ({
      key: link,
      cost: Math.abs(pipeCost(changed) - pipeCost(pipe)) + Number.EPSILON,
      divisible,
      edges: [link],
      shifts: (operatingCase) => [operatingCase.replacement(link, changed).shift],
      apply,
    });
    const widen = (wider: Pipe, divisible: boolean): RepairMove =>
      move(wider, divisible, ({ pipes }, share) => {
        pipes[link] = share < 1 ? (widened(model, link, pipe, share) ?? pipe) : wider;
        widenedLinks.add(link);
      });
    // Beside a main, the smallest size does next to nothing for its price, so every size is offered.
    if (pipe.length === 0)
      return ladderOf(model, link)
        .slice(1)
        .map((parallel) => widen(parallel, false));
    const wider = widened(model, link, pipe);
    // Narrowing what was widened could go on for ever.
    const narrower = widenedLinks.has(link) ? undefined : stepped(model, link, pipe, -1);
    return [
      ...(wider ? [widen(wider, split)] : []),
      ...ofOtherKinds(model, link, pipe).map((other) => widen(other, false)),
      ...(narrower ? [move(narrower, false, ({ pipes }) => void (pipes[link] = narrower))] : []),
    ];
  });
}

/** The rungs above the pipe that no widening of it reaches, such as a parallel pipe in place of a lining. */
function ofOtherKinds(model: Model, link: number, pipe: Pipe): Pipe[] {
  const [{ renewal }] = pipe;
  if (model.sizes[link].every((size) => size.renewal === renewal)) return [];
  const ladder = ladderOf(model, link);
  return ladder.slice(rungOf(ladder, pipe) + 1).filter(([size]) => size.renewal !== renewal);
}

function headMoves(headVariable: HeadVariable, key: number, sizing: Sizing): RepairMove[] {
  const value = headVariable.value(sizing);
  const costPerMetre =
    headVariable.cost +
    (headVariable.pump ? headVariable.pump.kilowattsPerMetre * headVariable.pump.site.costPerKilowatt : 0);
  return [Math.min(HEAD_STEP, headVariable.most - value), -Math.min(HEAD_STEP, value)]
    .filter((step) => step !== 0)
    .map((step) => ({
      key,
      cost: costPerMetre * Math.abs(step) + Number.EPSILON,
      divisible: true,
      edges: headVariable.edges,
      shifts: (operatingCase) => headVariable.shifts(operatingCase).map((shift) => shift * step),
      apply: (changed, share) => headVariable.set(changed, value + share * step),
    }));
}
