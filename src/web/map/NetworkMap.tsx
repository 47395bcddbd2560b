import { Maximize, Minus, Plus } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { Network, Point } from '../network/network';
import { IconButton } from '../ui/Button';
import { useSize } from '../ui/use-size';
import { sceneOf } from './draw';
import { FindElement } from './FindElement';
import { unproject, type Projection, type Selection } from './geometry';
import { Credits, LayerList } from './LayerList';
import { Legend } from './Legend';
import { ScaleBar } from './ScaleBar';
import type { Theme } from './symbols';
import { useLayers } from './use-layers';
import { Viewport } from './viewport';

const ZOOM_STEP = 1.6;
const PAN_PIXELS = 80;

const KEYS: Record<string, ((viewport: Viewport) => void) | undefined> = {
  ArrowLeft: (viewport) => viewport.panBy(-PAN_PIXELS, 0),
  ArrowRight: (viewport) => viewport.panBy(PAN_PIXELS, 0),
  ArrowUp: (viewport) => viewport.panBy(0, -PAN_PIXELS),
  ArrowDown: (viewport) => viewport.panBy(0, PAN_PIXELS),
  '+': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '=': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '-': (viewport) => viewport.zoomBy(1 / ZOOM_STEP),
  '0': (viewport) => viewport.showAll(),
};

interface Props {
  /** Says what the map shows to those who cannot see it. */
  label: string;
  network: Network;
  /** Keep it memoised: a new one is worked out for every element. */
  theme: Theme;
  selection?: Selection;
  onSelect?: (selection: Selection | undefined) => void;
  /** Takes clicks in place of `onSelect`. */
  onPlace?: (place: Point) => void;
  /** Lies over the drawing, and sees the pointer before the map does. */
  overlay?: (projection: Projection) => ReactNode;
  /** Controls that go under the map. */
  children?: ReactNode;
}

export function NetworkMap({
  label,
  network,
  theme,
  selection,
  onSelect,
  onPlace,
  overlay,
  children,
}: Props): ReactNode {
  const [measure, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const clicked = useRef<Selection>(undefined);
  const layers = useLayers(network);
  const bare = useMemo(() => sceneOf(network, theme), [network, theme]);
  const scene = useMemo(() => ({ ...bare, underlay: layers.underlay }), [bare, layers.underlay]);
  const isLaidOut = size.width > 0;
  const [projection, setProjection] = useState<Projection>();
  const holdsView = Boolean(overlay);

  useEffect(() => {
    if (!canvas.current?.parentElement) return;
    const created = (viewport.current = new Viewport(canvas.current.parentElement, canvas.current));
    void document.fonts.ready.then(created.redraw);
    return () => created.dispose();
  }, []);

  useEffect(() => {
    if (isLaidOut) viewport.current?.show({ scene, size, selection, holdsView, onView: setProjection });
  }, [scene, size, selection, holdsView, isLaidOut]);

  // The map goes to what a table, a search or a shared address selects, but holds still under a click.
  useEffect(() => {
    if (isLaidOut && selection && selection.id !== clicked.current?.id) viewport.current?.reveal(selection);
  }, [selection, isLaidOut]);

  function click({ clientX, clientY, currentTarget }: MouseEvent): void {
    const { left, top } = currentTarget.getBoundingClientRect();
    const pixel = { x: clientX - left, y: clientY - top };
    if (onPlace && projection) return onPlace(unproject(projection, pixel));
    clicked.current = viewport.current?.elementAt(pixel);
    onSelect?.(clicked.current);
  }

  function press(event: KeyboardEvent): void {
    if (event.key === 'Escape') onSelect?.(undefined);
    const move = KEYS[event.key];
    if (!move || !viewport.current || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(viewport.current);
  }

  return (
    <figure className="map">
      <div className="map-main">
        <div className="map-view">
          <div
            ref={measure}
            className="map-surface"
            role="application"
            tabIndex={0}
            aria-label={label}
            aria-description="Arrow keys pan, plus and minus zoom, and 0 shows everything."
            onClick={click}
            onKeyDown={press}
          >
            <canvas ref={canvas} />
            {projection && overlay?.(projection)}
          </div>
          <div className="map-zoom">
            <IconButton icon={Plus} label="Zoom in" onClick={() => viewport.current?.zoomBy(ZOOM_STEP)} />
            <IconButton icon={Minus} label="Zoom out" onClick={() => viewport.current?.zoomBy(1 / ZOOM_STEP)} />
            <IconButton icon={Maximize} label="Show everything" onClick={() => viewport.current?.showAll()} />
          </div>
          {projection && <ScaleBar pixels={projection.scale} network={network} />}
          <Credits network={network} layers={layers} />
          {onSelect && <FindElement network={network} onFind={onSelect} />}
        </div>
        {children}
      </div>
      <Legend groups={theme.legend}>
        <LayerList layers={layers} />
      </Legend>
    </figure>
  );
}
