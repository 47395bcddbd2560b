// The tables of a design, in the problem's units, for workbooks, CSV files and the terminal alike.
import type { Design } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import { laidAlong, type LaidSegment, type Segment } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import { unitLabels } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { buildabilityInWords } from './buildability.js';
import { designToFile } from './design-file.js';
import { boundInWords, driversInWords } from './explanation.js';
import { leastPressureTable } from './period-sheets.js';
import { billOfQuantities, segmentCost } from './quantities.js';
import { round, scalesOf } from './scales.js';
import { shutOffsInWords, valvesBySize } from './shut-offs.js';
import { shownVolume, tanksServing, tanksThatFail } from './tanks.js';
import {
  checksInWords,
  exceptionsInWords,
  periodFactsInWords,
  redundancyInWords,
  verdictInWords,
  warningsInWords,
} from './words.js';
import { classInWords, reducersByKind } from './zones.js';

type Row = Sheet['rows'][number];

const RENEWALS = {
  REPLACED: { pipe: 'replacement', item: 'Replacement pipe' },
  LINED: { pipe: 'lined', item: 'Cleaning and lining' },
};

const priced = (cost: number | undefined): number | undefined => round(cost, 2);
const costHeading = ({ currency }: Problem): string => (currency ? `Cost (${currency})` : 'Cost');

/** A heading for each loading, which names it where there are several. */
function headingsBy(states: HydraulicState[], headings: [name: string, unit: string][]): string[] {
  return states.flatMap(({ loadingId }) =>
    headings.map(([name, unit]) => `${name}${states.length > 1 ? `, ${loadingId}` : ''} (${unit})`),
  );
}

const byId = <T extends { id: string }>(entries: T[]): Map<string, T> =>
  new Map(entries.map((entry) => [entry.id, entry]));

/** One row for each pipe, in order from `from` to `to`. A link's flow, greatest velocity and new valves stand on its first row. */
export function pipeSchedule(problem: Problem, design: Design): Sheet {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const designed = byId(design.links);
  const flows = design.states.map((state) => byId(state.links));
  const hasClasses = problem.catalogue.some((size) => classInWords(problem, size));
  const valves = new Map<string, string[]>();
  for (const { linkId, nodeId } of design.isolationValves ?? [])
    valves.set(linkId, [...(valves.get(linkId) ?? []), nodeId]);
  const rows = problem.links.flatMap((link) => {
    const { id, from, to, existing } = link;
    const { role, renewal, segments = [], standbySegments = [] } = designed.get(id) ?? {};
    const row = (kind: string, pipe: Segment, cost?: number): Row => [
      ...[id, from, to, role?.toLowerCase(), kind],
      ...(hasClasses ? [classInWords(problem, pipe)] : []),
      ...[scale.diameter(pipe.diameter), scale.length(pipe.length), priced(cost)],
    ];
    const laid = (kind: string, run: LaidSegment[]): Row[] =>
      run.map((pipe) => row(kind, pipe, segmentCost(problem, link, pipe)));
    const old = renewal ? 'existing, taken out' : link.closed ? 'existing, closed' : 'existing';
    const pipes = [
      ...(renewal ? laid(RENEWALS[renewal.kind].pipe, laidAlong({ renewal })) : []),
      ...(existing && renewal?.kind !== 'LINED' ? [row(old, { ...existing, length: link.length })] : []),
      ...laid(existing ? 'parallel' : 'new', segments),
      ...laid('standby', standbySegments),
    ];
    const carried = flows.flatMap((states) => [
      scale.flow(states.get(id)?.flow),
      scale.length(states.get(id)?.velocity),
    ]);
    const ofLink = [...carried, ...(design.shutOffs ? [valves.get(id)?.join(', ')] : [])];
    return pipes.map((pipe, index) => [...pipe, ...ofLink.map((value) => (index === 0 ? value : undefined))]);
  });
  const sizes = [`Diameter (${unit.diameter})`, `Length (${unit.length})`, costHeading(problem)];
  const carried = headingsBy(design.states, [
    ['Link flow', unit.flow],
    ['Max velocity', unit.velocity],
  ]);
  const valved = design.shutOffs ? ['New valves beside'] : [];
  return {
    name: 'Pipes',
    rows: [
      ['Link', 'From', 'To', 'Role', 'Pipe', ...(hasClasses ? ['Class'] : []), ...sizes, ...carried, ...valved],
      ...rows,
    ],
  };
}

/** The new ones. */
export function valveSchedule(problem: Problem, { isolationValves = [] }: Design): Sheet {
  const scale = scalesOf(problem);
  const headings = [
    'Link',
    'Node',
    'On the pipe',
    `Diameter (${unitLabels(problem.units).diameter})`,
    costHeading(problem),
  ];
  const rows = isolationValves.map(({ linkId, nodeId, pipe, diameter, cost }) => [
    linkId,
    nodeId,
    pipe.toLowerCase(),
    scale.diameter(diameter),
    priced(cost),
  ]);
  return { name: 'Isolation valves', rows: [headings, ...rows] };
}

/** Junctions that no pipe reaches have empty cells. A run adds each one's least pressure. */
export function junctionTable(problem: Problem, states: HydraulicState[], period?: PeriodSummary): Sheet {
  const [[, ...runHeadings] = [], ...runRows] = period ? leastPressureTable(problem, period).rows : [];
  const inRun = new Map(runRows.map(([id, ...cells]) => [id, cells]));
  const [{ length, flow, ...unit }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const solved = states.map((state) => byId(state.junctions));
  const rows = problem.junctions.map(({ id, elevation }) => [
    id,
    scale.length(elevation),
    ...solved.flatMap((junctions) => {
      const { demand, head, pressure, margin } = junctions.get(id) ?? {};
      return [scale.flow(demand), scale.length(head), ...[pressure, margin].map(scale.pressure)];
    }),
    ...(inRun.get(id) ?? runHeadings.map(() => undefined)),
  ]);
  const headings = headingsBy(states, [
    ['Demand', flow],
    ['Head', length],
    ['Pressure', unit.pressure],
    ['Margin', unit.pressure],
  ]);
  return { name: 'Junctions', rows: [['Junction', `Elevation (${length})`, ...headings, ...runHeadings], ...rows] };
}

/** With the tank that serves each, where the design has any. */
export function designedJunctions(problem: Problem, design: Design): Sheet {
  const { name, rows } = junctionTable(problem, design.states, design.period);
  const serving = tanksServing(design);
  const withTank = rows.map((row, index) => [...row, index === 0 ? 'Tank at' : serving.get(String(row[0]))]);
  return { name, rows: serving.size > 0 ? withTank : rows };
}

export function sourceTable(problem: Problem, states: HydraulicState[]): Sheet {
  const [{ length, flow }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const solved = states.map((state) => byId(state.sources));
  const rows = states[0].sources.map(({ id, head }) => [
    id,
    scale.length(head),
    ...solved.map((sources) => scale.flow(sources.get(id)?.outflow)),
  ]);
  return {
    name: 'Sources',
    rows: [['Source', `Head (${length})`, ...headingsBy(states, [['Outflow', flow]])], ...rows],
  };
}

function flowTable(problem: Problem, state: HydraulicState): Sheet {
  const [{ length, flow, velocity }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = state.links.map((link) => [
    link.id,
    scale.flow(link.flow),
    ...[link.velocity, link.headLoss].map(scale.length),
  ]);
  return {
    name: 'Links',
    rows: [['Link', `Flow (${flow})`, `Velocity (${velocity})`, `Head loss (${length})`], ...rows],
  };
}

export function quantitiesTable(problem: Problem, design: Design): Sheet {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const item = (name: string, quantity: number | undefined, of: string | undefined, cost: number): Row => [
    name,
    undefined,
    quantity,
    of,
    priced(cost),
  ];
  const pipes = billOfQuantities(problem, design).map(({ renewal, diameter, length, cost, examplePrice, ...sold }) => [
    [renewal ? RENEWALS[renewal].item : 'Pipe', classInWords(problem, sold), examplePrice && 'example price']
      .filter(Boolean)
      .join(', '),
    scale.diameter(diameter),
    scale.length(length),
    unit.length,
    priced(cost),
  ]);
  const raised = design.sources.filter((source) => source.raise > 0);
  const pumps = design.pumps.filter((pump) => pump.power > 0);
  const smallest = new Map(problem.pumps.map(({ id, site }) => [id, site?.minPower]));
  const runEnergy = design.period ? design.cost.pumpEnergy : 0;
  return {
    name: 'Quantities',
    rows: [
      ['Item', `Diameter (${unit.diameter})`, 'Quantity', 'Unit', costHeading(problem)],
      ...pipes,
      ...valvesBySize(design.isolationValves).map(({ diameter, count, cost }) => [
        'Isolation valve',
        scale.diameter(diameter),
        count,
        'each',
        priced(cost),
      ]),
      ...reducersByKind(design).map(({ name, count, cost }) => item(name, count, 'each', cost)),
      ...(design.tanks ?? []).map(({ junction, height, volume, cost }) =>
        item(
          `Tank at ${junction}, ${scale.length(height)} ${unit.length} high`,
          shownVolume(problem, volume),
          unit.capacity,
          cost,
        ),
      ),
      ...raised.map(({ id, raise, cost }) => item(`Raising source ${id}`, scale.length(raise), unit.length, cost)),
      ...pumps.flatMap(({ id, power, capitalCost, energyCost }) => [
        item(`Pump ${id}`, round(Math.max(power, smallest.get(id) ?? 0), 2), 'kW', capitalCost),
        item(`Energy of pump ${id}, present value`, undefined, undefined, energyCost),
      ]),
      ...(runEnergy > 0 ? [item('Pumping energy, present value', undefined, undefined, runEnergy)] : []),
      item('Total', undefined, undefined, design.cost.total),
    ],
  };
}

/** A site that gets no pump has no rows. */
export function pumpTable(problem: Problem, { pumps }: Design): Sheet {
  const [{ length, flow }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = pumps
    .filter(({ power }) => power > 0)
    .flatMap(({ id, duties }) => duties.map((d) => [id, d.loadingId, scale.flow(d.flow), scale.length(d.head)]));
  return { name: 'Pump duties', rows: [['Pump', 'Loading', `Flow (${flow})`, `Head (${length})`], ...rows] };
}

export function summaryTable(problem: Problem, design: Design): Sheet {
  return {
    name: 'Summary',
    rows: [
      ['Design', problem.name ?? ''],
      [costHeading(problem), priced(design.cost.total)],
      ...warningsInWords(design).map((warning) => ['Warning', warning]),
      ...boundInWords(problem, design).map((line) => ['Bound', line]),
      ...driversInWords(problem, design).map((line) => ['Drivers', line]),
      ['Check', verdictInWords(designToFile(problem, design))],
      ...checksInWords(problem, design).map((check) => ['Scope', check]),
      ...tanksThatFail(problem, design).map((line) => ['Tanks', line]),
      ...periodFactsInWords(problem, design),
      ...buildabilityInWords(problem, design).map((line) => ['Building', line]),
      ['Redundancy', redundancyInWords(design.redundancy)],
      ...exceptionsInWords(design.redundancy).map((exception) => ['Exception', exception]),
      ...shutOffsInWords(problem, design).map((line) => ['Shut-offs', line]),
    ],
  };
}

/** The tables of one solved state. */
export function stateTables(problem: Problem, state: HydraulicState): Sheet[] {
  return [flowTable(problem, state), junctionTable(problem, [state]), sourceTable(problem, [state])];
}
