// The plan for CAD, on layers and in the problem's own coordinates.
import { DxfWriter, LWPolylineFlags, MTextAttachmentPoint, Units } from '@tarikjabiri/dxf';
import type { Design } from '../../core/network/design.js';
import type { Point, Problem } from '../../core/network/problem.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import type { Notes } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import type { Ground } from './ground.js';
import { cornersOf, shortened, type Mark } from './marks.js';
import { PLACED_AUTOMATICALLY } from './positions.js';
import { planSheetOf } from './sheet.js';
import { sketchOf, type PlanOptions } from './sketch.js';
import { INK, SPOTS, WHITE } from './style.js';

/** AutoCAD's colour that is black on a white screen, and white on a black one. */
const FOREGROUND = 7;
/** A DXF text's height is that of its capitals. */
const CAP_HEIGHT = 0.7;
/** A line of the file holds 2,049 characters, and one that is coded takes seven. */
const LONGEST_TEXT = 120;
const ALIGNMENTS = {
  0: MTextAttachmentPoint.BottomLeft,
  0.5: MTextAttachmentPoint.BottomCenter,
  1: MTextAttachmentPoint.BottomRight,
};

export async function dxfText(
  problem: Problem,
  design: Design | undefined,
  options: PlanOptions,
  notes: Notes,
): Promise<string> {
  const sketch = await sketchOf(problem, design, options);
  const { crs } = problem.map ?? {};
  if (crs?.epsg) sketch.notes.push(`Coordinates are in EPSG:${crs.epsg}.`);
  if (sketch.ground.isGeographic)
    notes.unsupported('The coordinates are degrees. A GIS places them; CAD shows them stretched from east to west.');
  if ([...problem.sources, ...problem.junctions].some(({ x }) => x === undefined))
    notes.unsupported(PLACED_AUTOMATICALLY);
  const { view, plan, surround } = planSheetOf(sketch, problem, design, true);
  const placed = (point: Point): Point & { z: number } => {
    const { x, y } = view.unproject(point);
    return { x: withoutNoise(x), y: withoutNoise(y), z: 0 };
  };

  const dxf = new DxfWriter();
  dxf.setUnits(unitsOf(sketch.ground));
  for (const style of dxf.tables.styleTable.records) style.fontFileName = 'arial.ttf';
  const lineTypes = new Set<string>();
  const layerColors = new Map<string, number | undefined>();
  const lookOf = (mark: Mark): { layerName: string; lineType?: string; trueColor?: string; colorNumber?: number } => {
    const { layer: layerName = '0' } = mark;
    const [color = INK, dash] = mark.kind === 'text' ? [mark.color] : [mark.fill ?? mark.pen?.color, mark.pen?.dash];
    const trueColor = [INK, WHITE].includes(color) ? undefined : parseInt(color.slice(1), 16);
    const lineType = dash && `DASH-${dash.join('-').replaceAll('.', '_')}`;
    if (lineType && !lineTypes.has(lineType)) {
      lineTypes.add(lineType);
      dxf.addLType(
        lineType,
        'Dashed',
        dash.map((length, at) => (at % 2 ? -length : length) / view.scale),
      );
    }
    if (!layerColors.has(layerName)) {
      layerColors.set(layerName, trueColor);
      dxf.addLayer(layerName, FOREGROUND).trueColor = trueColor;
    }
    // What has its layer's colour follows it when the reader changes that.
    const own = trueColor === undefined ? { colorNumber: FOREGROUND } : { trueColor: String(trueColor) };
    return { layerName, lineType, ...(layerColors.get(layerName) !== trueColor && own) };
  };

  for (const mark of [...plan, ...surround]) {
    if (mark.kind === 'disc') dxf.addCircle(placed(mark.at), mark.radius / view.scale, lookOf(mark));
    else if (mark.kind === 'path') {
      const flags = mark.fill ? LWPolylineFlags.Closed : LWPolylineFlags.None;
      dxf.addLWPolyline(
        mark.points.map((point) => ({ point: placed(point) })),
        { ...lookOf(mark), flags },
      );
    } else {
      const { at, size, text, align = 0, angle = 0 } = mark;
      // GDAL decodes \U+ in multiline text alone.
      dxf.addMText(placed(at), (CAP_HEIGHT * size) / view.scale, escaped(text), {
        ...lookOf(mark),
        rotation: -angle,
        attachmentPoint: ALIGNMENTS[align],
      });
    }
  }
  // Points to snap to, at the level of the ground.
  dxf.addLayer('NODE-POINTS', FOREGROUND);
  for (const { at, elevation, style } of sketch.spots)
    if (elevation !== undefined && style !== SPOTS.joint)
      dxf.addPoint(at.x, at.y, elevation, { layerName: 'NODE-POINTS' });

  const [, top, , bottom] = cornersOf(view.frame).map(placed);
  dxf.setVariable('$EXTMIN', { 10: bottom.x, 20: bottom.y, 30: 0 });
  dxf.setVariable('$EXTMAX', { 10: top.x, 20: top.y, 30: 0 });
  return dxf.stringify();
}

function unitsOf({ metres = NaN, isSchematic }: Ground): Units {
  const isNear = (unit: number): boolean => !isSchematic && Math.abs(metres / unit - 1) < 0.02;
  return isNear(LENGTH_UNITS.M) ? Units.Meters : isNear(LENGTH_UNITS.FT) ? Units.Feet : Units.Unitless;
}

/** A user's text stays text: it neither ends its line nor holds a code, and reads the same under any code page. */
function escaped(text: string): string {
  const coded = (mark: string): string => `\\U+${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return shortened(text, LONGEST_TEXT)
    .replace(/[\p{Cc}\p{Cs}]/gu, ' ')
    .replace(/[\\{}]/g, '\\$&')
    .replace(/[\u0080-\uffff^]|%(?=%)/gu, coded);
}
