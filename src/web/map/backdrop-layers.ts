// Paints a backdrop's layers. Shapes are turned into paths once, in patches, so that a frame only fills those in view.
import type { Backdrop, RoadKind, Terrain } from '../network/backdrop';
import type { Ground } from '../network/ground';
import type { Point } from '../network/network';
import type { Underlay } from './draw';
import { project, type Projection } from './geometry';
import type { Relief } from './relief';

export type Paint = Underlay['paint'];

export const BACKDROP_COLORS = {
  building: '#c9c0b4',
  wall: '#a79c8d',
  unserved: '#e9a99b',
  unservedWall: '#c0503a',
  empty: '#e0dbd2',
  kerb: '#c6c3ba',
  contour: '#a58d6859',
};

/** Later ones lie on top. The width is in metres, and no less than `pixels`. */
const ROADS: Record<RoadKind, { color: string; width: number; pixels: number; isPaved?: boolean }> = {
  PATH: { color: '#cbc4b6', width: 1.2, pixels: 0.6 },
  TRACK: { color: '#d3c8b0', width: 3, pixels: 0.9 },
  STREET: { color: '#ffffff', width: 7, pixels: 1.4, isPaved: true },
  MAIN: { color: '#fff6d6', width: 10, pixels: 2.2, isPaved: true },
  MOTORWAY: { color: '#f3d9c4', width: 14, pixels: 2.6, isPaved: true },
};

const PATCH_METRES = 300;
/** Half the side of a building that is mapped as a point. */
const POINT_METRES = 4.5;
/** Below this, in pixels to the metre, walls would be all there is to a building. */
const WALL_SCALE = 0.7;
/** Below this a building is under two pixels wide, and is outlined so that a village can be found. A city needs no finding. */
const SPECK_SCALE = 0.25;
const FEW_BUILDINGS = 5000;

interface Patch {
  path: Path2D;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Paths are in metres east and south of a point on the map, as a canvas holds too few digits for coordinates. */
class Plane {
  private readonly projection: Projection;

  constructor(
    private readonly origin: Point,
    { aspect, metres = 1 }: Ground,
  ) {
    this.projection = { scale: metres, aspect, x: -metres * aspect * origin.x, y: metres * origin.y };
  }

  patchesOf(shapes: Point[][]): Patch[] {
    const patches = new Map<string, Patch>();
    for (const shape of shapes) {
      const points = shape.map((point) => project(this.projection, point));
      const [{ x, y }] = points;
      const key = [x, y].map((metres) => Math.floor(metres / PATCH_METRES)).join();
      const patch = patches.get(key) ?? { path: new Path2D(), left: x, right: x, top: y, bottom: y };
      patches.set(key, patch);
      if (points.length === 1) patch.path.rect(x - POINT_METRES, y - POINT_METRES, 2 * POINT_METRES, 2 * POINT_METRES);
      points.forEach((point, index) => {
        patch.path[index === 0 ? 'moveTo' : 'lineTo'](point.x, point.y);
        [patch.left, patch.right] = [Math.min(patch.left, point.x), Math.max(patch.right, point.x)];
        [patch.top, patch.bottom] = [Math.min(patch.top, point.y), Math.max(patch.bottom, point.y)];
      });
    }
    return [...patches.values()];
  }

  /** `paint` is given the pixels in a metre, and what picks the paths in view. */
  painter(
    paint: (context: CanvasRenderingContext2D, scale: number, inView: (patches: Patch[]) => Path2D[]) => void,
  ): Paint {
    return (context, { width, height }, projection) => {
      const scale = projection.scale / this.projection.scale;
      const { x, y } = project(projection, this.origin);
      const reach = scale * ROADS.MOTORWAY.width;
      const isInView = ({ left, right, top, bottom }: Patch): boolean =>
        x + scale * right > -reach &&
        x + scale * left < width + reach &&
        y + scale * bottom > -reach &&
        y + scale * top < height + reach;
      context.transform(scale, 0, 0, scale, x, y);
      paint(context, scale, (patches) => patches.filter(isInView).map(({ path }) => path));
    };
  }
}

export function streetPainter(streets: Backdrop['streets'], ground: Ground): Paint {
  const plane = new Plane(streets[0].line[0], ground);
  const roads = Object.entries(ROADS).map(([kind, look]) => ({
    ...look,
    patches: plane.patchesOf(streets.filter((street) => street.kind === kind).map(({ line }) => line)),
  }));
  return plane.painter((context, scale, inView) => {
    Object.assign(context, { lineCap: 'round', lineJoin: 'round' });
    for (const isKerb of [true, false]) {
      for (const { color, width, pixels, patches } of roads.filter(({ isPaved }) => isPaved || !isKerb)) {
        context.strokeStyle = isKerb ? BACKDROP_COLORS.kerb : color;
        context.lineWidth = Math.max(width, pixels / scale) + (isKerb ? 1.4 / scale : 0);
        for (const path of inView(patches)) context.stroke(path);
      }
    }
  });
}

/** A shed is left out because it needs no water, which is not worth a warning colour. */
export const isUnserved = ({ leftOut }: Backdrop['buildings'][number]): boolean =>
  leftOut !== undefined && leftOut !== 'NO_DEMAND';

export function buildingPainter(buildings: Backdrop['buildings'], ground: Ground): Paint {
  const plane = new Plane(buildings[0].outline[0], ground);
  const patchesOf = (isWanted: typeof isUnserved): Patch[] =>
    plane.patchesOf(buildings.filter(isWanted).map(({ outline }) => outline));
  const { building, wall, unserved, unservedWall, empty } = BACKDROP_COLORS;
  const groups = [
    { fill: empty, wall: building, patches: patchesOf(({ leftOut }) => leftOut === 'NO_DEMAND') },
    { fill: building, wall, patches: patchesOf(({ leftOut }) => !leftOut) },
    { fill: unserved, wall: unservedWall, patches: patchesOf(isUnserved), isProminent: true },
  ];
  return plane.painter((context, scale, inView) => {
    for (const { fill, wall, patches, isProminent } of groups) {
      const hasWalls = isProminent || scale >= WALL_SCALE || (scale < SPECK_SCALE && buildings.length <= FEW_BUILDINGS);
      const lineWidth = (isProminent || scale < SPECK_SCALE ? 1.2 : 0.7) / scale;
      Object.assign(context, { fillStyle: scale < WALL_SCALE ? wall : fill, strokeStyle: wall, lineWidth });
      for (const path of inView(patches)) {
        context.fill(path);
        if (hasWalls) context.stroke(path);
      }
    }
  });
}

export function terrainPainter({ minX, minY, maxX, maxY }: Terrain, { image, contours }: Relief): Paint {
  return (context, _, projection) => {
    const [start, end] = [project(projection, { x: minX, y: maxY }), project(projection, { x: maxX, y: minY })];
    const scale = (end.x - start.x) / image.width;
    context.transform(scale, 0, 0, (end.y - start.y) / image.height, start.x, start.y);
    context.drawImage(image, 0, 0);
    Object.assign(context, { strokeStyle: BACKDROP_COLORS.contour, lineWidth: 0.7 / scale });
    for (const path of contours) context.stroke(path);
  };
}
