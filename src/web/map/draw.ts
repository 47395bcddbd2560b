import type { Network, Point } from '../network/network';
import type { Size } from '../ui/use-size';
import { distance, middleOf, partOf, project, typicalSpacing, type Projection, type Selection } from './geometry';
import { COLORS, HALO, SHAPES, type Marker, type Stroke, type Theme } from './symbols';

/** Symbols have their full size once a typical link is this many pixels long. */
const ROOMY_PIXELS = 42;
/** Below this, junctions would hide the mains, and go under them. */
const CROWDED_PIXELS = 8;
/** The links of a village are short but few, and must stand out from the streets beneath them. */
const VILLAGE_LINKS = 2000;
const VILLAGE_SHRINK = 0.85;
const NODE_LABEL_PIXELS = 48;
const LINE_PIXELS = 12;
const LINK_LABEL_PIXELS = 84;
/** One path for many lines saves calls, but a very long one is slow to fill. */
const LINES_A_PATH = 50;

/** What lies beneath a network. */
export interface Underlay {
  /** As many links as take as long to draw. */
  weight: number;
  paint: (context: CanvasRenderingContext2D, size: Size, projection: Projection) => void;
}

/** A network and its theme, worked out once so that a frame only projects and paints. */
export interface Scene {
  network: Network;
  theme: Theme;
  underlay?: Underlay;
  spacing: number;
  batches: { stroke: Stroke; lines: Point[][] }[];
  markers: { marker: Marker; position: Point }[];
}

interface Frame {
  context: CanvasRenderingContext2D;
  toPixel: (point: Point) => Point;
  isVisible: (pixels: Point[]) => boolean;
  shrink: number;
}

export function sceneOf(network: Network, theme: Theme): Scene {
  const batches = new Map<string, Scene['batches'][number]>();
  for (const edge of network.edges.values()) {
    for (const stroke of theme.strokesOf(edge)) {
      const key = [stroke.color, stroke.width, stroke.dash, stroke.layer, stroke.offset].join();
      const batch = batches.get(key) ?? { stroke, lines: [] };
      batch.lines.push(stroke.span ? partOf(edge.line, ...stroke.span, network.ground.aspect) : edge.line);
      batches.set(key, batch);
    }
  }
  const markers = [...network.nodes.values()].map((node) => ({
    marker: theme.markerOf(node),
    position: node.position,
  }));
  for (const edge of network.edges.values()) {
    for (const { marker, share } of theme.marksOn?.(edge) ?? [])
      markers.push({ marker, position: partOf(edge.line, share, 1, network.ground.aspect)[0] });
  }
  return {
    network,
    theme,
    spacing: typicalSpacing(network),
    batches: [...batches.values()].sort((a, b) => (a.stroke.layer ?? 0) - (b.stroke.layer ?? 0)),
    markers: markers.sort((a, b) => Number(a.marker.isProminent ?? false) - Number(b.marker.isProminent ?? false)),
  };
}

function shifted(pixels: Point[], offset: number): Point[] {
  return pixels.map(({ x, y }, index) => {
    const [before, after] = [pixels[Math.max(0, index - 1)], pixels[Math.min(pixels.length - 1, index + 1)]];
    const share = offset / (distance(before, after) || 1);
    return { x: x + share * (before.y - after.y), y: y + share * (after.x - before.x) };
  });
}

function drawLines({ context, toPixel, isVisible, shrink }: Frame, stroke: Stroke, lines: Point[][]): void {
  context.strokeStyle = stroke.color;
  context.lineWidth = Math.max(0.6, stroke.width * shrink);
  context.lineCap = stroke.dash ? 'butt' : 'round';
  context.setLineDash((stroke.dash ?? []).map((length) => length * Math.max(0.5, shrink)));
  const visible = lines.map((line) => line.map(toPixel)).filter(isVisible);
  for (let start = 0; start < visible.length; start += LINES_A_PATH) {
    context.beginPath();
    for (const pixels of visible.slice(start, start + LINES_A_PATH)) {
      const line = stroke.offset ? shifted(pixels, stroke.offset * shrink) : pixels;
      line.forEach(({ x, y }, index) => (index === 0 ? context.moveTo(x, y) : context.lineTo(x, y)));
    }
    context.stroke();
  }
  context.setLineDash([]);
}

function drawMarker({ context, shrink }: Frame, { shape, color, radius, isProminent }: Marker, { x, y }: Point): void {
  const size = radius * (isProminent ? Math.max(0.7, shrink) : shrink ** 1.25);
  context.beginPath();
  if (shape === 'circle') context.arc(x, y, size, 0, 2 * Math.PI);
  for (const [across, down] of SHAPES[shape]) context.lineTo(x + size * across, y + size * down);
  context.closePath();
  context.fillStyle = color;
  if (size > 2.5) context.stroke();
  context.fill();
}

function drawMarkers(frame: Frame, { markers }: Scene, isWanted: (marker: Marker) => boolean): void {
  Object.assign(frame.context, { strokeStyle: '#fff', lineWidth: 2.5 });
  for (const { marker, position } of markers.filter((placed) => isWanted(placed.marker))) {
    const pixel = frame.toPixel(position);
    if (frame.isVisible([pixel])) drawMarker(frame, marker, pixel);
  }
}

function drawText({ context }: Frame, text: string, pixel: Point): void {
  context.strokeText(text, pixel.x, pixel.y);
  context.fillText(text, pixel.x, pixel.y);
}

interface Box extends Point {
  width: number;
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < LINE_PIXELS;

/** Sources come first. An id that would cover a source or another id waits for a closer zoom. */
function drawNodeIds(frame: Frame, { network, spacing }: Scene, scale: number): void {
  const { context, toPixel } = frame;
  Object.assign(context, { font: '600 11px "Inter Variable", sans-serif', textBaseline: 'middle', lineWidth: 3.5 });
  Object.assign(context, { fillStyle: COLORS.ink, textAlign: 'left' });
  const shown = [...network.nodes.values()]
    .filter(({ kind }) => kind === 'source' || spacing * scale >= NODE_LABEL_PIXELS)
    .map(({ id, kind, position }) => ({ id, kind, ...toPixel(position) }))
    .filter((node) => frame.isVisible([node]));
  const taken = shown.flatMap(({ kind, x, y }): Box[] =>
    kind === 'source' ? [{ x: x - LINE_PIXELS / 2, y, width: LINE_PIXELS }] : [],
  );
  for (const { id, x, y } of shown) {
    const box = { x: x + 9, y: y - 11, width: context.measureText(id).width };
    if (taken.some((other) => overlap(box, other))) continue;
    taken.push(box);
    drawText(frame, id, box);
  }
}

function drawLinkLabels(frame: Frame, { network, theme, spacing }: Scene, scale: number): void {
  const { context, toPixel } = frame;
  if (!theme.labelOf || spacing * scale < LINK_LABEL_PIXELS) return;
  Object.assign(context, { font: '11px "Inter Variable", sans-serif', fillStyle: '#44535f', textAlign: 'center' });
  for (const edge of network.edges.values()) {
    const [start, end] = [edge.line[0], edge.line[edge.line.length - 1]].map(toPixel);
    if (distance(start, end) < LINK_LABEL_PIXELS || !frame.isVisible([start, end])) continue;
    const middle = toPixel(middleOf(edge));
    context.save();
    context.translate(middle.x, middle.y);
    context.rotate(Math.atan((end.y - start.y) / (end.x - start.x)));
    // Below the line, because ids are written above their nodes.
    const hasSecondPipe = theme.strokesOf(edge).some(({ offset }) => offset);
    drawText(frame, theme.labelOf(edge) ?? '', { x: 0, y: hasSecondPipe ? 21 : 13 });
    context.restore();
  }
}

function drawRing({ context }: Frame, { x, y }: Point): void {
  Object.assign(context, { strokeStyle: COLORS.ink, lineWidth: 2 });
  context.beginPath();
  context.arc(x, y, 11, 0, 2 * Math.PI);
  context.stroke();
}

function frameOf(
  context: CanvasRenderingContext2D,
  { width, height }: Size,
  projection: Projection,
  spacing: number,
): Frame {
  const edge = HALO.width;
  return {
    context,
    toPixel: (point) => project(projection, point),
    isVisible: (pixels) =>
      pixels.some(({ x }) => x > -edge) &&
      pixels.some(({ x }) => x < width + edge) &&
      pixels.some(({ y }) => y > -edge) &&
      pixels.some(({ y }) => y < height + edge),
    shrink: Math.max(0.3, Math.min(1, ((spacing * projection.scale) / ROOMY_PIXELS) ** 0.6)),
  };
}

export function draw(
  canvas: HTMLCanvasElement,
  size: Size,
  projection: Projection,
  scene: Scene,
  selection?: Selection,
): void {
  // Setting the size also clears the canvas.
  canvas.width = Math.round(size.width * devicePixelRatio);
  canvas.height = Math.round(size.height * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  scene.underlay?.paint(context, size, projection);
  context.lineJoin = 'round';
  const frame = frameOf(context, size, projection, scene.spacing);
  const edge = selection?.kind === 'link' ? scene.network.edges.get(selection.id) : undefined;
  const node = selection?.kind === 'node' ? scene.network.nodes.get(selection.id) : undefined;

  if (edge) drawLines({ ...frame, shrink: 1 }, { color: '#ffdf6b', width: 16 }, [edge.line]);
  const isCrowded = scene.spacing * projection.scale < CROWDED_PIXELS;
  const isUnderneath = (marker: Marker): boolean => isCrowded && !marker.isProminent;
  drawMarkers(frame, scene, isUnderneath);
  const isVillage = scene.underlay && scene.network.edges.size <= VILLAGE_LINKS;
  const ofLines = isVillage ? { ...frame, shrink: Math.max(frame.shrink, VILLAGE_SHRINK) } : frame;
  for (const { stroke, lines } of scene.batches) drawLines(ofLines, stroke, lines);
  drawMarkers(frame, scene, (marker) => !isUnderneath(marker));
  drawNodeIds(frame, scene, projection.scale);
  drawLinkLabels(frame, scene, projection.scale);
  if (node) drawRing(frame, frame.toPixel(node.position));
}
