// One step in split pipes: the change of every resistance, raise and pump head that the rows' duals call for.
import type { Model } from '../../network/model.js';
import type { HeadVariable } from '../looped/head-variables.js';
import { PriceCurve } from '../looped/price-curve.js';
import type { TrustRegion } from '../looped/trust-region.js';
import { copySizing, type Sizing } from '../sizing.js';
import { ascend, type Ascent, type Column } from './dual-ascent.js';
import { rememberDuals } from './limit-rows.js';
import type { Linearised } from './linearise.js';

export interface SplitStep extends Omit<Ascent, 'mostDual'> {
  region: TrustRegion;
  /** Scales every radius. */
  reach: number;
  /** Nothing is narrowed or lowered, so that what is met stays met. */
  onlyMends?: boolean;
  isSmooth?: boolean;
}

export const KNOBS = { compliance: 2, most: 0.01, smooth: 1 };
const METRES_A_RADIUS = 5;

export function splitStep(model: Model, at: Linearised, step: SplitStep): Sizing {
  const { sizing, rows, headVariables, cost } = at;
  const { region, reach, onlyMends } = step;
  const curves = sizing.pipes.map((pipe, link) =>
    pipe.length > 0 ? new PriceCurve(model, link, at.sizes[link], pipe, at.flows[link]) : undefined,
  );
  const leastPrice = (1e-3 * cost) / curves.length || 1;
  const columns = curves.map((curve, link): Column | undefined => {
    const radius = reach * region.of(link);
    const stretches = curve?.[step.isSmooth ? 'smoothStretches' : 'stretches'](1 + radius).filter(
      ({ range }) => !onlyMends || range[0] < 0,
    );
    if (!stretches?.length) return undefined;
    const price = stretches.reduce((sum, each) => sum + Math.abs(each.price), 0) / stretches.length;
    return {
      stretches,
      compliance: (step.isSmooth ? KNOBS.smooth : KNOBS.compliance * radius) / Math.max(price, leastPrice),
    };
  });
  headVariables.forEach((variable, index) => {
    columns.push(headColumn(variable, sizing, METRES_A_RADIUS * reach * region.of(-1 - index), leastPrice, onlyMends));
  });
  const changes = ascend(rows, columns, { ...step, mostDual: KNOBS.most * (cost || 1) });
  if (!onlyMends) rememberDuals(rows);

  const next = copySizing(sizing);
  curves.forEach((curve, link) => {
    const resistance = 1 + changes[link];
    const isTooNarrow = curve && sizing.pipes[link][0].diameter < at.sizes[link][0].diameter;
    if (!curve || (resistance === 1 && !isTooNarrow)) return;
    next.pipes[link] = curve.pipeAt(resistance);
    region.record(link, (resistance >= 1 ? resistance - 1 : 1 - 1 / resistance) / reach);
  });
  headVariables.forEach((variable, index) => {
    const change = changes[curves.length + index];
    variable.set(next, Math.max(0, variable.value(sizing) + change));
    region.record(-1 - index, change / METRES_A_RADIUS / reach);
  });
  return next;
}

function headColumn(
  variable: HeadVariable,
  sizing: Sizing,
  radius: number,
  leastPrice: number,
  onlyMends = false,
): Column {
  const { cost, pump, most } = variable;
  const value = variable.value(sizing);
  const price = cost + (pump ? pump.kilowattsPerMetre * pump.site.costPerKilowatt : 0);
  const range: [number, number] = [onlyMends ? 0 : -Math.min(radius, value), Math.min(radius, most - value)];
  return { stretches: [{ price, range }], compliance: (KNOBS.compliance * radius) / Math.max(price, leastPrice) };
}
