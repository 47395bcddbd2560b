// Tells whether layers are a map to make a problem of, or hold the pipes and nodes of one.
import type { GisLayer } from '../gis/layer.js';
import { isRecord } from '../problem-file/field-faults.js';
import type { ImportOptions } from '../shared/import-options.js';
import { Notes } from '../shared/notes.js';
import { drawnLayer, type Drawn, type DrawnLayer } from '../streets/map-layers.js';
import { propertyTable } from '../streets/places.js';
import { BUILDING_COLUMNS, COLUMNS, type Columns } from '../tables/columns.js';
import { isOfOsm } from '../geojson/conventions.js';

const { diameter, innerDiameter, outerDiameter } = COLUMNS.links;
const { head, elevation, demand } = COLUMNS.nodes;
/** As other programs name a source's head or level. */
const OF_OTHER_PROGRAMS = /^(base_?head|ini(t|tial)?_?lev)/i;

/** The layers taken apart if they are a map, and otherwise nothing. */
export function asMap(
  layers: GisLayer[],
  hasTerrain: boolean,
  options: ImportOptions,
  notes: Notes,
): DrawnLayer[] | undefined {
  if (layers.some(({ json }) => isRecord(json.pipewright))) return undefined;
  // The reader of networks reports faulty geometry in its own way.
  const faults = new Notes();
  const drawn = layers.map((layer) => drawnLayer(layer, faults));
  const has = (isChosen: (feature: Drawn) => boolean, columns: Columns): boolean =>
    drawn.some(({ file, features }) => {
      const chosen = features.filter(isChosen);
      const isOfProgram = chosen.some(({ properties }) =>
        Object.keys(properties).some((key) => OF_OTHER_PROGRAMS.test(key)),
      );
      return isOfProgram || propertyTable(file, chosen, options.columns, columns).headings.length > 0;
    });
  const some = (test: (feature: Drawn) => boolean): boolean => drawn.some(({ features }) => features.some(test));
  const isPoint = ({ points }: Drawn): boolean => points.length > 0;
  if (has((feature) => feature.lines.length > 0 && !isOfOsm(feature), { diameter, innerDiameter, outerDiameter }))
    return undefined;

  const hasBuildings =
    some(({ rings, properties }) => rings.length > 0 || 'building' in properties) ||
    has(isPoint, { people: BUILDING_COLUMNS.people });
  const hasNodes = hasTerrain
    ? !hasBuildings && has(isPoint, { head })
    : has(isPoint, { head, elevation, demand }) || some(({ points }) => points.some(([, , z]) => z));
  const looksLikeMap =
    hasTerrain ||
    drawn.some((layer) => layer.isOfOsm) ||
    (some(({ lines }) => lines.length > 0) && (hasBuildings || some(isPoint)));
  if (!options.sources?.length && (hasNodes || !looksLikeMap)) return undefined;
  for (const fault of faults.faults) notes.faults.push(fault);
  return drawn;
}
