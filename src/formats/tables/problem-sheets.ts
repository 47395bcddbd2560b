// A problem as the tables that an import reads.
import type { CurvePoint, Problem } from '../../core/network/problem.js';
import { problemToFile } from '../problem-file/problem-file.js';
import type { Notes } from '../shared/notes.js';
import { FORMULA_NAMES } from '../shared/units.js';
import { COLUMNS, VALVE_SETTINGS, type Column, type Columns, type TableKind } from './columns.js';
import { withCredits } from './credits.js';
import { measureLabel } from './measures.js';
import { storageSettings } from './storage.js';
import { withRows, type Sheet } from './table.js';

/** Empty columns are left out, but for these, which show where a new entry's values go. */
const ALWAYS = [
  'id',
  'type',
  'elevation',
  'demand',
  'head',
  'minPressure',
  'x',
  'y',
  'from',
  'to',
  'length',
  'diameter',
  'roughness',
  'allowParallel',
  'cost',
  'curveFlow',
  'curveHead',
  'name',
  'currency',
  'maxPressure',
  'maxVelocity',
  'maxGradient',
  'fireFlow',
  'firePressure',
  'demandFactor',
  'junction',
  'extraDemand',
];

/** A junction's own fire flow stands among the nodes, and a link's isolation valves among the links. */
type ProblemSheets = Record<Exclude<TableKind, 'hydrants' | 'isolationValves'>, Sheet>;

export function problemSheets(problem: Problem): ProblemSheets {
  const file = problemToFile(problem);
  const { sources, junctions, links, pumps = [], valves = [], catalogue = [], name, currency, limits, headLoss } = file;
  const headingOf = ({ heading, measure, measureFor }: Column): string => {
    const unit = measure && !measureFor && measureLabel(measure, problem.units);
    return unit ? `${heading} (${unit})` : heading;
  };
  const rowsOf = (columns: Columns, entries: object[]): Sheet['rows'] => {
    const values = entries as Record<string, unknown>[];
    const fields = Object.keys(columns).filter(
      (field) => ALWAYS.includes(field) || values.some((entry) => entry[field] !== undefined),
    );
    return [
      fields.map((field) => headingOf(columns[field])),
      ...values.map((entry) => fields.map((field) => cellOf(entry[field]))),
    ];
  };
  const nodes = [
    ...sources.map((node) => ({ ...node, type: 'source' })),
    ...junctions.map((node) => ({ ...node, type: 'junction', newTank: node.tank?.toLowerCase() })),
  ];
  const { innerDiameter, cost, roughness, liningCost, linedRoughness } = COLUMNS.prices;
  const classColumns = Object.fromEntries(
    (['name', 'material', 'maxPressure', 'examplePrice'] as const).flatMap((field) =>
      catalogue.some((size) => size[field] !== undefined) ? [[field, COLUMNS.prices[field]] as const] : [],
    ),
  );
  // One column holds pressures and flows, so each cell names its unit.
  const settingOf = ({ type, setting }: { type: string; setting?: number }): string | number | undefined => {
    const unit = measureLabel(VALVE_SETTINGS.get(type) ?? 'ratio', problem.units);
    return unit && setting !== undefined ? `${figureText(setting)} ${unit}` : setting;
  };
  const formula = FORMULA_NAMES[problem.headLoss.formula];
  const { flow: fireFlow, minPressure: firePressure, maxVelocity, maxGradient } = file.fire ?? {};
  const fire = { fireFlow, firePressure, fireVelocity: maxVelocity, fireGradient: maxGradient };
  const shutOffs = { maxShutOff: file.shutOffs?.maxDemand, valveCost: file.shutOffs?.valveCost };
  const loadings = (file.loadings ?? []).flatMap(({ junctions: own = [], ...loading }) => [
    loading,
    ...own.map((entry) => ({ ...entry, id: loading.id, junction: entry.id })),
  ]);
  const [settings, values] = rowsOf(COLUMNS.settings, [
    {
      name,
      currency,
      ...limits,
      ...fire,
      ...shutOffs,
      ...file.pressureZones,
      ...storageSettings(file.storage),
      ...headLoss,
      formula,
    },
  ]);
  return {
    nodes: withCredits({ name: 'Nodes', rows: rowsOf(COLUMNS.nodes, nodes) }, problem),
    links: {
      name: 'Links',
      rows: rowsOf(
        COLUMNS.links,
        links.map((link) => ({ ...link, ...link.existing })),
      ),
    },
    pumps: {
      name: 'Pumps',
      rows: rowsOf(
        COLUMNS.pumps,
        pumps.map((pump) => ({ ...pump, ...pump.site, ...curveCells(pump) })),
      ),
    },
    valves: {
      name: 'Valves',
      rows: rowsOf(
        COLUMNS.valves,
        valves.map((valve) => ({ ...valve, ...curveCells(valve), setting: settingOf(valve) })),
      ),
    },
    prices: {
      name: 'Prices',
      rows: rowsOf({ innerDiameter, cost, roughness, ...classColumns, liningCost, linedRoughness }, [
        ...catalogue.map((size) => ({ ...size, innerDiameter: size.diameter })),
        ...(file.linings ?? []).map((size) => ({
          innerDiameter: size.diameter,
          liningCost: size.cost,
          linedRoughness: size.roughness,
        })),
      ]),
    },
    tankPrices: {
      name: 'Tank prices',
      rows: rowsOf(
        COLUMNS.tankPrices,
        (file.storage?.prices ?? []).map(({ volume, cost }) => ({ tankVolume: volume, tankCost: cost })),
      ),
    },
    loadings: { name: 'Loadings', rows: rowsOf(COLUMNS.loadings, loadings) },
    settings: {
      name: 'Settings',
      rows: [['Setting', 'Value'], ...settings.map((setting, at) => [setting, values[at]])],
    },
  };
}

function curveCells({ curve }: { curve?: CurvePoint[] }): object {
  return { curveFlow: curve?.map(({ flow }) => flow), curveHead: curve?.map(({ head }) => head) };
}

/** As text, 1.234 could be taken for a thousand and more, which 1.2340 cannot. */
function figureText(figure: number): string {
  return String(figure).replace(/\.\d{3}$/, (decimals) => `${decimals}0`);
}

function cellOf(value: unknown): string | number | undefined {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return Array.isArray(value) ? value.map(figureText).join(' ') : (value as string | number | undefined);
}

/** A problem without new tanks has no sheet for their prices. */
export function workbookSheets({ tankPrices, ...sheets }: ProblemSheets): Sheet[] {
  return [...Object.values(sheets), ...withRows([tankPrices])];
}

/** For one CSV file: the links, with any pumps and valves below them. */
export function edgeSheet({ links, pumps, valves }: ProblemSheets): Sheet {
  return withBelow(links, [pumps, valves]);
}

/** For one CSV file: the settings, with any loadings and prices of tanks below them. */
export function termsSheet({ settings, loadings, tankPrices }: ProblemSheets): Sheet {
  return withBelow(settings, [loadings, tankPrices]);
}

function withBelow(first: Sheet, others: Sheet[]): Sheet {
  return { ...first, rows: [...first.rows, ...withRows(others).flatMap(({ rows }) => [[], ...rows])] };
}

export function noteWhatTablesLack(problem: Problem, notes: Notes): void {
  const parts = {
    'energy prices': problem.energy !== undefined,
    'break rates by diameter': problem.breakRates.length > 0,
    'that the minimum pressure applies only where water is drawn': problem.servicePressure === 'WHERE_DRAWN',
    'valve prices by diameter': Boolean(problem.shutOffs?.valvePrices?.length),
    'the coordinate system': problem.map?.crs !== undefined,
    emitters: problem.junctions.some((junction) => junction.emitter),
    vertices: [...problem.links, ...problem.pumps, ...problem.valves].some((edge) => edge.vertices?.length),
  };
  const lost = Object.entries(parts).flatMap(([part, isThere]) => (isThere ? part : []));
  if (lost.length > 0) notes.unsupported(`Tables have no place for these, which are left out: ${lost.join(', ')}.`);
}
