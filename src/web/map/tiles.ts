// Pictures from the tile server, if one is set, laid into the network's own coordinates.
import type { Point } from '../network/network';
import type { Paint } from './backdrop-layers';
import { distance, project, unproject } from './geometry';

const TILE_PIXELS = 256;
const DEEPEST_ZOOM = 19;
/** No view of a town needs more. One that does is of coordinates that have gone wrong. */
const MOST_IN_VIEW = 120;
const MOST_KEPT = 400;
/** Tiles are asked for only once the view has rested, and not for every frame on the way. */
const REST_MILLISECONDS = 150;

type Tile = [zoom: number, column: number, row: number];

/** Between the network's coordinates and Web Mercator's square, which runs from 0 to 1 east and south. */
export interface Mercator {
  from: (point: Point) => Point;
  to: (point: Point) => Point;
}

/** A place that the coordinate system cannot hold has no tile, and must not stop the rest being drawn. */
function orNowhere(convert: (point: Point) => Point): (point: Point) => Point {
  return (point) => {
    try {
      const { x, y } = convert(point);
      return { x, y };
    } catch {
      return { x: NaN, y: NaN };
    }
  };
}

export async function mercatorOf(definition: string): Promise<Mercator> {
  const converter = (await import('proj4')).default('EPSG:4326', definition);
  const countsWestAndSouth = definition.includes('+axis=wsu');
  return {
    from: orNowhere(({ x, y }) => {
      const latitude = (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI;
      return converter.forward({ x: 360 * x - 180, y: latitude }, countsWestAndSouth);
    }),
    to: orNowhere(({ x, y }) => {
      const degrees = converter.inverse({ x, y }, countsWestAndSouth);
      return { x: degrees.x / 360 + 0.5, y: (1 - Math.asinh(Math.tan((degrees.y * Math.PI) / 180)) / Math.PI) / 2 };
    }),
  };
}

const images = new Map<string, HTMLImageElement>();

function fetchTile(url: string, onLoad: () => void): void {
  // Public tile servers refuse a request that does not say which site it is from.
  const image = images.get(url) ?? Object.assign(new Image(), { referrerPolicy: 'strict-origin', src: url });
  if (!image.complete) image.addEventListener('load', onLoad);
  images.delete(url);
  images.set(url, image);
  if (images.size > MOST_KEPT) images.delete(images.keys().next().value ?? '');
}

/** `corners` are those of the view on Mercator's square, the first two being `width` pixels apart. */
function tilesUnder(corners: Point[], width: number): Tile[] {
  const finest = Math.round(Math.log2(width / TILE_PIXELS / distance(corners[0], corners[1])));
  const zoom = Math.max(0, Math.min(DEEPEST_ZOOM, finest));
  const [[left, columns], [top, rows]] = (['x', 'y'] as const).map((axis) => {
    const indexes = corners.map((corner) => Math.floor(corner[axis] * 2 ** zoom));
    return [Math.min(...indexes), Math.max(...indexes) - Math.min(...indexes) + 1];
  });
  const length = columns * rows <= MOST_IN_VIEW ? columns * rows : 0;
  return Array.from({ length }, (_, at): Tile => [zoom, left + (at % columns), top + Math.floor(at / columns)]);
}

export function tilePainter(template: string, mercator: Mercator, onLoad: () => void): Paint {
  const urlOf = ([zoom, column, row]: Tile): string =>
    template
      .replace('{z}', `${zoom}`)
      .replace('{x}', `${(column + 2 ** zoom) % 2 ** zoom}`)
      .replace('{y}', `${row}`);
  const isHere = (tile: Tile): boolean => Boolean(images.get(urlOf(tile))?.naturalWidth);
  /** A coarser tile stands in for one that has not come. */
  const standIn = ([zoom, column, row]: Tile): Tile =>
    zoom === 0 || isHere([zoom, column, row]) ? [zoom, column, row] : standIn([zoom - 1, column >> 1, row >> 1]);
  let timer: number | undefined;

  return (context, { width, height }, projection) => {
    const corners = [0, height].flatMap((y) => [0, width].map((x) => mercator.to(unproject(projection, { x, y }))));
    const wanted = tilesUnder(corners, width);
    clearTimeout(timer);
    timer = window.setTimeout(() => wanted.forEach((tile) => fetchTile(urlOf(tile), onLoad)), REST_MILLISECONDS);
    const shown = new Map(wanted.map(standIn).map((tile) => [urlOf(tile), tile]));
    for (const [url, [zoom, column, row]] of [...shown].sort(([, a], [, b]) => a[0] - b[0])) {
      const image = images.get(url);
      if (!image?.naturalWidth) continue;
      const pixelOf = (east: number, south: number): Point =>
        project(projection, mercator.from({ x: (column + east) / 2 ** zoom, y: (row + south) / 2 ** zoom }));
      const [start, right, below] = [pixelOf(0, 0), pixelOf(1, 0), pixelOf(0, 1)];
      context.save();
      context.transform(right.x - start.x, right.y - start.y, below.x - start.x, below.y - start.y, start.x, start.y);
      // A pixel over, or seams would show.
      context.drawImage(image, 0, 0, 1 + 1 / TILE_PIXELS, 1 + 1 / TILE_PIXELS);
      context.restore();
    }
    // Paled, so that the pipes stand out.
    context.globalCompositeOperation = 'source-atop';
    context.fillStyle = '#ffffff59';
    context.fillRect(0, 0, width, height);
  };
}
