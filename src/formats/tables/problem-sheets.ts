// A problem as the tables that an import reads.
import type { Problem } from '../../core/network/problem.js';
import { problemToFile } from '../problem-file/problem-file.js';
import type { Notes } from '../shared/notes.js';
import { FORMULA_NAMES } from '../shared/units.js';
import { COLUMNS, type Column, type Columns, type TableKind } from './columns.js';
import { measureLabel } from './measures.js';
import type { Sheet } from './table.js';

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
  'name',
  'currency',
  'maxPressure',
  'maxVelocity',
  'maxGradient',
];

export function problemSheets(problem: Problem): Record<TableKind, Sheet> {
  const { sources, junctions, links, catalogue = [], name, currency, limits, headLoss } = problemToFile(problem);
  const headingOf = ({ heading, measure }: Column): string => {
    const unit = measure && measureLabel(measure, problem.units);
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
    ...junctions.map((node) => ({ ...node, type: 'junction' })),
  ];
  const formula = FORMULA_NAMES[problem.headLoss.formula];
  const [settings, values] = rowsOf(COLUMNS.settings, [{ name, currency, ...limits, ...headLoss, formula }]);
  return {
    nodes: { name: 'Nodes', rows: rowsOf(COLUMNS.nodes, nodes) },
    links: {
      name: 'Links',
      rows: rowsOf(
        COLUMNS.links,
        links.map((link) => ({ ...link, ...link.existing })),
      ),
    },
    prices: { name: 'Prices', rows: rowsOf(COLUMNS.prices, catalogue) },
    settings: {
      name: 'Settings',
      rows: [['Setting', 'Value'], ...settings.map((setting, at) => [setting, values[at]])],
    },
  };
}

function cellOf(value: unknown): string | number | undefined {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return Array.isArray(value) ? value.join(' ') : (value as string | number | undefined);
}

export function noteWhatTablesLack(problem: Problem, notes: Notes): void {
  const parts = {
    pumps: problem.pumps.length > 0,
    valves: problem.valves.length > 0,
    loadings: problem.loadings.length > 0,
    'energy prices': problem.energy !== undefined,
    'break rates by diameter': problem.breakRates.length > 0,
    'that the minimum pressure applies only where water is drawn': problem.servicePressure === 'WHERE_DRAWN',
    emitters: problem.junctions.some((junction) => junction.emitter),
    vertices: problem.links.some((link) => link.vertices?.length),
  };
  const lost = Object.entries(parts).flatMap(([part, isThere]) => (isThere ? part : []));
  if (lost.length > 0) notes.unsupported(`Tables have no place for these, which are left out: ${lost.join(', ')}.`);
}
