import { select } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { Point } from '../network/network';
import type { Size } from '../ui/use-size';
import { draw, type Scene } from './draw';
import { elementAt, fitted, placeOf, project, type Projection, type Selection } from './geometry';

/** Up to this many links, every frame of a gesture is drawn afresh. */
const QUICK_LINKS = 1500;
const PAUSE_MILLISECONDS = 120;
/** Going to an element zooms in until a typical link is this many pixels long. */
const CLOSE_PIXELS = 40;

interface Content {
  scene: Scene;
  size: Size;
  selection?: Selection;
  /** A network that changes does not move the view. */
  holdsView: boolean;
  onView: (projection: Projection) => void;
}

/** Pans and zooms a canvas outside React, so that a gesture renders only what lies over it. */
export class Viewport {
  private readonly behaviour = zoom<HTMLElement, unknown>().scaleExtent([0.5, 2000]).clickDistance(4);
  private readonly surface;
  private content?: Content;
  private fit: Projection = { scale: 1, aspect: 1, x: 0, y: 0 };
  private transform = zoomIdentity;
  private drawnAt = zoomIdentity;
  private timer?: number;

  constructor(
    surface: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.surface = select(surface);
    this.surface.call(
      this.behaviour.on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => this.moved(transform)),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.surface.on('.zoom', null);
  }

  show(content: Content): void {
    if (!content.holdsView || content.size !== this.content?.size)
      this.fit = fitted(content.scene.network, content.size);
    this.content = content;
    content.onView(this.projection);
    this.redraw();
  }

  readonly redraw = (): void => {
    if (!this.content) return;
    draw(this.canvas, this.content.size, this.projection, this.content.scene, this.content.selection);
    this.drawnAt = this.transform;
    this.canvas.style.transform = '';
  };

  zoomBy(factor: number): void {
    this.behaviour.scaleBy(this.surface, factor);
  }

  panBy(right: number, down: number): void {
    this.behaviour.translateBy(this.surface, -right / this.transform.k, -down / this.transform.k);
  }

  showAll(): void {
    if (this.content?.holdsView) this.fit = fitted(this.content.scene.network, this.content.size);
    this.behaviour.transform(this.surface, zoomIdentity);
  }

  /** Goes to an element, unless it can be made out already. */
  reveal(selection: Selection): void {
    const place = this.content && placeOf(this.content.scene.network, selection);
    if (!this.content || !place) return;
    const { size, scene } = this.content;
    const { x, y } = project(this.projection, place);
    const magnification = CLOSE_PIXELS / (scene.spacing * this.projection.scale);
    if (magnification < 2.5 && x > 0 && x < size.width && y > 0 && y < size.height) return;
    const unzoomed = project(this.fit, place);
    this.zoomBy(Math.max(1, magnification));
    this.behaviour.translateTo(this.surface, unzoomed.x, unzoomed.y);
  }

  elementAt(pixel: Point): Selection | undefined {
    return this.content && elementAt(this.content.scene.network, this.projection, pixel);
  }

  private get projection(): Projection {
    const { fit, transform } = this;
    return { ...fit, scale: fit.scale * transform.k, x: transform.applyX(fit.x), y: transform.applyY(fit.y) };
  }

  /** A large network's last picture is moved and stretched, which costs the same at any size, until the hand pauses. */
  private moved(transform: ZoomTransform): void {
    this.transform = transform;
    this.content?.onView(this.projection);
    const scene = this.content?.scene;
    if (!scene || scene.network.edges.size + (scene.underlay?.weight ?? 0) <= QUICK_LINKS) return this.redraw();
    const stretch = transform.k / this.drawnAt.k;
    const [x, y] = [transform.x - stretch * this.drawnAt.x, transform.y - stretch * this.drawnAt.y];
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${stretch})`;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(this.redraw, PAUSE_MILLISECONDS);
  }
}
