import { useEffect, useEffectEvent, useRef, useState, type MouseEvent, type PointerEvent, type ReactNode } from 'react';
import { distance, project, unproject, type Projection } from '../map/geometry';
import type { Point } from '../network/network';
import { quantity } from '../text/numbers';
import { bendAt, draggedTo, linesOf, moveFrom, spotAt, type Drag } from './gestures';
import { lassoed } from './model/choice';
import { isNode, type Draft, type Element } from './model/draft';
import { withLink, withSource, withSplit, withValve, type Making, type Spot } from './model/drawing';
import { drawnLength } from './model/measuring';
import { withBends, withNodesMoved } from './model/reshaping';
import type { Tool } from './tools';
import type { Editor } from './use-editor';

/** A press that moves less is a click. */
const CLICK_PIXELS = 4;
const MOST_RINGS = 20;

/** The link that is being drawn. It lapses with any other edit, or another tool. */
interface Line {
  draft: Draft;
  start: Spot;
  bends: Point[];
}

const PLACERS: Partial<Record<Tool, (draft: Draft, spot: Spot) => Making | undefined>> = {
  split: withSplit,
  source: withSource,
  valve: withValve,
};

function pixelOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

const elementOf = ({ nodes, edges }: Draft, { nodeId, edgeId }: Omit<Spot, 'place'>): Element | undefined =>
  nodeId === undefined ? edges.get(edgeId ?? '') : nodes.get(nodeId);

/** Takes the pointer for the chosen tool, and draws what it is about to do. The map beneath is drawn only once it is done. */
export function ToolLayer({ editor, projection }: { editor: Editor; projection: Projection }): ReactNode {
  const { draft, tool, chosen, choose, apply } = editor;
  const layer = useRef<SVGSVGElement>(null);
  const press = useRef<{ pixel: Point; drag?: Drag; hasMoved: boolean }>(undefined);
  const [drag, setDrag] = useState<Drag>();
  const [hover, setHover] = useState<Spot>();
  const [begun, setLine] = useState<Line>();
  const line = begun?.draft === draft ? begun : undefined;

  const escape = useEffectEvent(({ key, target }: KeyboardEvent) => {
    if ((key !== 'Escape' && key !== 'Enter') || (target as HTMLElement).closest('input, select, dialog')) return;
    if (key === 'Escape' && !line && !drag) {
      if (tool === 'select') choose([]);
      editor.setTool('select');
    }
    press.current = press.current && { ...press.current, drag: undefined };
    setDrag(undefined);
    setLine(undefined);
  });

  // The map pans and zooms on the browser's own events, which reach it before React hears of them.
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['mousedown', 'touchstart'])
      layer.current?.addEventListener(type, (event) => press.current?.drag && event.stopPropagation(), listening);
    if (tool !== 'select') layer.current?.addEventListener('dblclick', (event) => event.stopPropagation(), listening);
    document.addEventListener('keydown', escape, listening);
    return () => listening.abort();
  }, [tool]);

  function down(event: PointerEvent<SVGSVGElement>): void {
    const pixel = pixelOf(event);
    // A field that is being typed in takes effect before the selection changes.
    event.currentTarget.parentElement?.focus({ preventScroll: true });
    press.current = { pixel, hasMoved: false };
    if (event.button !== 0 || !event.isPrimary) return;
    if (tool === 'lasso') press.current.drag = { kind: 'lasso', outline: [unproject(projection, pixel)] };
    if (tool === 'move') press.current.drag = moveFrom(draft, editor.choice.nodes, projection, pixel);
    if (press.current.drag) event.currentTarget.setPointerCapture(event.pointerId);
  }

  function move(event: PointerEvent): void {
    const [pixel, held] = [pixelOf(event), press.current];
    if (event.buttons === 0 || !held) return setHover(spotAt(draft, projection, pixel));
    held.hasMoved ||= distance(pixel, held.pixel) > CLICK_PIXELS;
    if (held.drag && held.hasMoved) setDrag((held.drag = draggedTo(held.drag, unproject(projection, pixel))));
  }

  function up({ shiftKey }: PointerEvent): void {
    const ended = press.current?.hasMoved ? press.current.drag : undefined;
    if (ended?.kind === 'lasso') choose([...(shiftKey ? chosen : []), ...lassoed(draft, ended.outline)]);
    if (ended?.kind === 'nodes') apply(withNodesMoved(draft, ended.ids, ended.by));
    if (ended?.kind === 'bend') apply(withBends(draft, ended.edge, ended.bends));
    if (press.current) press.current.drag = undefined;
    setDrag(undefined);
  }

  function drawTo(spot: Spot, isBend: boolean): void {
    if (!line) return setLine({ draft, start: spot, bends: [] });
    if (isBend) return setLine({ ...line, bends: [...line.bends, spot.place] });
    const [from, to] = [line.start, spot].map(({ place }) => project(projection, place));
    if (distance(from, to) <= CLICK_PIXELS) return setLine(undefined);
    const made = withLink(draft, line.start, line.bends, spot);
    apply(made);
    const start = { place: spot.place, nodeId: made.id };
    setLine(elementOf(draft, spot) ? undefined : { draft: made.draft, start, bends: [] });
  }

  function click(event: MouseEvent): void {
    event.stopPropagation();
    if (press.current?.hasMoved) return;
    const [pixel, isRepeat] = [pixelOf(event), event.detail > 1];
    const spot = spotAt(draft, projection, pixel);
    const [element, place] = [elementOf(draft, spot), PLACERS[tool]];
    if (tool === 'draw') return isRepeat ? setLine(undefined) : drawTo(spot, event.shiftKey);
    if (place) {
      const made = isRepeat ? undefined : place(draft, spot);
      if (!made) return;
      apply(made);
      const element = elementOf(made.draft, tool === 'valve' ? { edgeId: made.id } : { nodeId: made.id });
      return choose(element ? [element] : []);
    }
    if (tool === 'move' && isRepeat && element && !isNode(element)) {
      const bend = bendAt(element, projection, pixel);
      if (bend >= 0) apply(withBends(draft, element, element.vertices?.toSpliced(bend, 1) ?? []));
    }
    const others = event.shiftKey ? chosen.filter((other) => other !== element) : [];
    choose(element && !(event.shiftKey && chosen.includes(element)) ? [...others, element] : others);
  }

  const pathOf = (lines: Point[][]): string =>
    lines
      .map((points) => `M${points.map((point) => Object.values(project(projection, point)).join()).join('L')}`)
      .join('');
  const circles = (places: Point[], radius: number, className: string): ReactNode =>
    places.map((place, index) => {
      const { x, y } = project(projection, place);
      return <circle key={index} cx={x} cy={y} r={radius} className={className} />;
    });
  const under = drag ? undefined : hover && elementOf(draft, hover);
  const underEdge = under && !isNode(under) ? under : undefined;
  const drawn = line && [line.start.place, ...line.bends, (hover ?? line.start).place];
  const tip = drawn && project(projection, drawn[drawn.length - 1]);
  const isPlacing = tool === 'draw' || tool === 'source' || (PLACERS[tool] && underEdge?.kind === 'link');
  const ringed = chosen.length > MOST_RINGS ? [] : chosen.filter(isNode).map(({ position }) => position);

  return (
    <svg
      ref={layer}
      className="tool-layer"
      data-tool={tool}
      data-over={Boolean(under)}
      aria-hidden
      onPointerDown={down}
      onPointerMove={move}
      onPointerUp={up}
      onPointerCancel={() => setDrag(undefined)}
      onPointerLeave={() => setHover(undefined)}
      onClick={click}
    >
      {underEdge && <path d={pathOf([underEdge.line])} className="under" />}
      {under && isNode(under) && circles([under.position], 8, 'under')}
      {circles(ringed, 11, 'ring')}
      {tool === 'move' && circles(underEdge?.vertices ?? [], 4, 'handle')}
      {drag && <path d={pathOf(linesOf(drag))} className={drag.kind === 'lasso' ? 'lasso' : 'sketch'} />}
      {drag?.kind === 'nodes' && circles([{ x: drag.start.x + drag.by.x, y: drag.start.y + drag.by.y }], 5, 'handle')}
      {drawn && <path d={pathOf([drawn])} className="sketch" />}
      {drawn && circles(drawn.slice(0, -1), 4, 'handle')}
      {isPlacing && hover && circles([hover.place], 4, 'handle')}
      {tip && draft.ground.metres && distance(tip, project(projection, drawn[0])) > CLICK_PIXELS && (
        <text x={tip.x + 12} y={tip.y - 10}>
          {quantity(drawnLength(draft, drawn), draft.measures.length)}
        </text>
      )}
    </svg>
  );
}
