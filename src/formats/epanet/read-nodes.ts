// Junctions, reservoirs and tanks: their state at the chosen time, and what moves it in a run.
import { NodeProperty, Option, type Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import type { DemandCategory, Operation, Tank } from '../../core/network/operation.js';
import { momentSeconds, multiplierAt } from '../../core/network/patterns.js';
import { idMaker } from '../../core/network/unused-id.js';
import { addEntry, definedFields, type Draft } from '../problem-file/draft.js';
import { plainText, rowsOf, type InpRow } from '../shared/inp-sections.js';
import { idOf, isTank, LONGEST_NAME, optionOf, rounded, type InpModel } from './model.js';
import type { MapData } from './read-map.js';
import { optionIn } from './read-operation.js';

export function addNodes(
  toolkit: Toolkit,
  model: InpModel,
  operation: Operation,
  { places }: MapData,
  draft: Draft,
): void {
  const { Elevation, FullDemand, Head, Emitter } = NodeProperty;
  const [elevations, demands, heads, emitters] = [Elevation, FullDemand, Head, Emitter].map((property) =>
    toolkit.nodeValues(property).map(rounded),
  );
  const exponent = optionOf(toolkit, Option.EmitterExponent);
  // In US units an emitter's coefficient is per psi, where ours is per foot.
  const pressurePerHead = model.unit.length / model.unit.emitterPressure;
  const junctions = rowsOf(model.sections, 'JUNCTIONS');
  const categoriesOf = categoryReader(model);
  junctions.forEach((row, node) => {
    const coefficient = rounded(emitters[node] * pressurePerHead ** exponent);
    const emitter = coefficient > 0 ? { coefficient, exponent } : undefined;
    const junction = {
      id: idOf(row),
      elevation: elevations[node],
      demand: demands[node],
      demands: categoriesOf(row),
      emitter,
    };
    addEntry(draft, 'junctions', Object.assign(junction, places.get(row.fields[0])), row.origin);
  });
  // The toolkit has one junction more: see `openModel`.
  const firstSource = junctions.length + 1;
  rowsOf(model.sections, 'RESERVOIRS', 'TANKS').forEach((row, index) => {
    const moving = isTank(row)
      ? { tank: tankOf(row, model, operation) }
      : { headPattern: headPatternOf(row, model, operation) };
    const source = { id: idOf(row), head: heads[firstSource + index], ...moving };
    addEntry(draft, 'sources', { ...source, ...places.get(row.fields[0]) }, row.origin);
  });
}

/** Rows under [DEMANDS] replace the junction's own. A demand that never changes needs no category. */
function categoryReader(model: InpModel): (junction: InpRow) => DemandCategory[] | undefined {
  const listed = model.grouped('DEMANDS');
  const usual = model.pattern(optionIn(model.sections, 'PATTERN') ?? '1');
  const category = ([base = '0', pattern]: string[], comment = ''): DemandCategory =>
    definedFields({
      base: Number(base),
      pattern: model.pattern(pattern) ?? (Number(base) === 0 ? undefined : usual),
      name: plainText(comment.slice(0, LONGEST_NAME)).trim() || undefined,
    });
  return ({ fields }) => {
    const categories = listed.get(fields[0])?.map((row) => category(row.fields.slice(1), row.comment)) ?? [
      category(fields.slice(2)),
    ];
    return categories.length > 1 || categories[0].pattern || categories[0].name ? categories : undefined;
  };
}

function tankOf(row: InpRow, model: InpModel, operation: Operation): Tank {
  const [, elevation, level, minLevel, maxLevel, diameter, minVolume] = row.fields.map(Number);
  const [curve, overflow] = row.fields.slice(7);
  const points = model.curves.has(curve) ? model.curve(curve, 'VOLUME', row) : undefined;
  return definedFields({
    elevation,
    minLevel,
    maxLevel,
    diameter,
    minVolume: minVolume || undefined,
    volumeCurve: points?.map(([x, volume]) => ({ level: x, volume })),
    canOverflow: /^YES/i.test(overflow) || undefined,
    initialLevel: momentSeconds(operation) > 0 ? level : undefined,
  });
}

/** A head of zero gives no proportion, so such a reservoir gets a pattern of its heads in metres. */
function headPatternOf({ fields }: InpRow, model: InpModel, operation: Operation): string | undefined {
  const pattern = fields.length === 3 ? model.pattern(fields[2]) : undefined;
  const metres = Number(fields[1]) * model.unit.length;
  if (!pattern || metres === 1 || multiplierAt(operation, pattern, momentSeconds(operation)) !== 0) return pattern;
  const id = idMaker(operation.patterns)(`${pattern}_heads`);
  operation.patterns.push({
    id,
    multipliers: model.patterns.get(pattern)?.map((share) => rounded(share * metres)) ?? [],
  });
  return id;
}
