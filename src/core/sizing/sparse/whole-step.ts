// One step in whole sizes: annealing on the rows, in which each link may go a size up or down.
import type { Model } from '../../network/model.js';
import type { Random } from '../../search/random.js';
import { pipeLoss } from '../link-choices.js';
import { copySizing, pipeCost, wholePipe, type Pipe, type Sizing } from '../sizing.js';
import type { Linearised } from './linearise.js';
import { PenalisedRows } from './penalised-rows.js';

export interface WholeStep {
  random: Random;
  /** Moves for each link. With none, links are only widened, until every row is met. */
  sweeps: number;
  /** The first temperature, as a share of the price of a typical change of size. */
  heat: number;
  /** In metres: what every row is to have to spare. */
  margin: number;
}

interface Option {
  pipe: Pipe;
  cost: number;
  /** Of resistance, as a share. */
  change: number;
}

const COOLING = 0.05;
/** The first price of a metre of violation, as a share of that of a typical change, and its growth in a sweep. */
const PENALTY = { first: 0.3, growth: 1.1 };
const PAIR_CHANCE = 0.5;
/** Cold ones, at the end, while a row is broken. */
const MENDING_SWEEPS = 200;

export function wholeStep(model: Model, at: Linearised, { random, sweeps, heat, margin }: WholeStep): Sizing {
  const options = at.sizing.pipes.map((pipe, link) => (pipe.length > 0 ? optionsOf(model, at, link, sweeps > 0) : []));
  const links = [...options.keys()].filter((link) => options[link].length > 1);
  const chosen = options.map(nearestOf);
  const rows = new PenalisedRows(at.rows, options.length, margin);
  options.forEach((each, link) => each.length > 0 && rows.move(link, each[chosen[link]].change));
  const typical =
    links.reduce((sum, link) => sum + Math.abs(options[link][1].cost - options[link][0].cost), 0) / links.length;
  rows.prices.fill(PENALTY.first * typical);

  const rise = (link: number, to: number): number => options[link][to].change - options[link][chosen[link]].change;
  const dearer = (link: number, to: number): number => options[link][to].cost - options[link][chosen[link]].cost;
  const take = (link: number, to: number): void => {
    rows.move(link, rise(link, to));
    chosen[link] = to;
  };
  for (let sweep = 0; sweep < sweeps || (sweep < sweeps + MENDING_SWEEPS && rows.areBroken); sweep++) {
    const temperature = sweep < sweeps ? heat * typical * COOLING ** (sweep / sweeps) : 0;
    for (const link of links) {
      const [was, leeway] = [chosen[link], -temperature * Math.log(1 - random.fraction())];
      const to = was === 0 ? 1 : was === options[link].length - 1 || random.fraction() < 0.5 ? was - 1 : was + 1;
      const added = dearer(link, to);
      if (added > leeway && !rows.areBroken) continue;
      const first = added + rows.penaltyChange(link, rise(link, to));
      if (first <= leeway) {
        take(link, to);
        continue;
      }
      if (to > was || random.fraction() > PAIR_CHANCE) continue;
      // Narrowing broke a row, which widening another of its links may mend for less.
      const other = rows.mender(random);
      if (other === link || other >= options.length || chosen[other] >= options[other].length - 1) continue;
      if (added + dearer(other, chosen[other] + 1) > leeway) continue;
      take(link, to);
      const wider = chosen[other] + 1;
      if (first + dearer(other, wider) + rows.penaltyChange(other, rise(other, wider)) <= leeway) take(other, wider);
      else take(link, was);
    }
    rows.adaptPrices(PENALTY.growth);
  }
  const next = copySizing(at.sizing);
  options.forEach((each, link) => each.length > 0 && (next.pipes[link] = each[chosen[link]].pipe));
  return next;
}

/** Narrowest first: the sizes that the link has, one wider and perhaps one narrower. */
function optionsOf(
  { problem }: Model,
  { sizing, sizes, flows }: Linearised,
  link: number,
  mayNarrow: boolean,
): Option[] {
  const [present, street] = [sizing.pipes[link], problem.links[link]];
  const rungOf = (diameter: number): number => sizes[link].findIndex((size) => size.diameter >= diameter);
  const [low, high] = [rungOf(present[0].diameter), rungOf(present[present.length - 1].diameter)];
  const loss = (pipe: Pipe): number => pipeLoss(problem.headLoss, street, pipe, flows[link]);
  return sizes[link].slice(Math.max(0, low - Number(mayNarrow)), high + 2).map((size) => {
    const pipe =
      present.length === 1 && present[0].diameter === size.diameter ? present : wholePipe(size, street.length);
    return { pipe, cost: pipeCost(pipe), change: loss(pipe) / loss(present) - 1 };
  });
}

function nearestOf(options: Option[]): number {
  const distances = options.map(({ change }) => Math.abs(Math.log1p(change)));
  return distances.indexOf(Math.min(...distances));
}
