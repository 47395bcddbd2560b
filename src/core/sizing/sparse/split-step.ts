// One step in split pipes: the change of every resistance, raise and pump head that the rows' duals call for.
import type { Model } from '../../network/model.js';
import type { Random } from '../../search/random.js';
import type { HeadVariable } from '../looped/head-variables.js';
import { PriceCurve } from '../looped/price-curve.js';
import { copySizing, type Sizing } from '../sizing.js';
import { ascend, type Column } from './dual-ascent.js';
import type { Linearised } from './linearise.js';

export interface SplitStep {
  /** `SMOOTH` lets flows move, `SHARP` settles on the catalogue's sizes, and `MENDING` only spends. */
  kind: 'SMOOTH' | 'SHARP' | 'MENDING';
  /** A resistance changes by at most a factor of one plus this. */
  radius: number;
  /** In metres: what every row is to have to spare. */
  margin: number;
  random: Random;
}

/** The change of resistance for a worth that passes the price by all of it. Smooth steps overshoot, as flows lag them. */
const COMPLIANCE = { smooth: 1.3, sharpARadius: 4 };
/** Of the cost, for a metre. Low enough that a badly broken row does not widen every pipe that it touches. */
const MOST_DUAL = { MENDING: 1, SHARP: 0.02, SMOOTH: 0.002 };
const SWEEPS = { MENDING: 40, SHARP: 25, SMOOTH: 12 };
const METRES_A_RADIUS = 5;
/** Of a link's mean cost: a free pipe is taken to have this price, so that it moves by finite steps. */
const LEAST_PRICE = 1e-3;

export function splitStep(model: Model, at: Linearised, { kind, radius, margin, random }: SplitStep): Sizing {
  const { sizing, headVariables } = at;
  const scale = at.cost || 1;
  const curves = sizing.pipes.map((pipe, link) =>
    pipe.length > 0 ? new PriceCurve(model, link, at.sizes[link], pipe, at.flows[link]) : undefined,
  );
  const columnOf = (all: Column['stretches'] = [], unit = 1): Column | undefined => {
    const stretches = all.filter(({ range, price }) => kind !== 'MENDING' || price * (range[0] + range[1]) > 0);
    if (stretches.length === 0) return undefined;
    const price = stretches.reduce((sum, each) => sum + Math.abs(each.price), 0) / stretches.length;
    const compliance = unit * (kind === 'SMOOTH' ? COMPLIANCE.smooth : COMPLIANCE.sharpARadius * radius);
    const isSmooth = kind === 'SMOOTH' && stretches.length === 1 && stretches[0].price < 0;
    return { stretches, isSmooth, compliance: compliance / Math.max(price, (LEAST_PRICE * scale) / curves.length) };
  };
  const columns = [
    ...curves.map((curve) =>
      columnOf(kind === 'SMOOTH' ? curve?.smoothStretches(1 + radius) : curve?.stretches(1 + radius)),
    ),
    ...headVariables.map((each) => columnOf(headStretches(each, sizing, METRES_A_RADIUS * radius), METRES_A_RADIUS)),
  ];
  // Mending prices the rows afresh, and leaves the duals of the optimum as they are.
  const rows = kind === 'MENDING' ? at.rows.map((row) => ({ ...row, dual: 0 })) : at.rows;
  const changes = ascend(rows, columns, { random, margin, sweeps: SWEEPS[kind], mostDual: MOST_DUAL[kind] * scale });

  const next = copySizing(sizing);
  curves.forEach((curve, link) => {
    if (!curve) return;
    const isTooNarrow = sizing.pipes[link][0].diameter < at.sizes[link][0].diameter;
    if (changes[link] !== 0 || isTooNarrow) next.pipes[link] = curve.pipeAt(1 + changes[link]);
  });
  headVariables.forEach((each, index) =>
    each.set(next, Math.max(0, each.value(sizing) + changes[curves.length + index])),
  );
  return next;
}

function headStretches(variable: HeadVariable, sizing: Sizing, radius: number): Column['stretches'] {
  const { cost, pump, most } = variable;
  const value = variable.value(sizing);
  const price = cost + (pump ? pump.kilowattsPerMetre * pump.site.costPerKilowatt : 0);
  return [
    { price, range: [-Math.min(radius, value), 0] },
    { price, range: [0, Math.min(radius, most - value)] },
  ];
}
