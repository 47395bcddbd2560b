import { useQuery } from '@tanstack/react-query';
import { useMemo, useReducer, useState } from 'react';
import { serverFacts } from '../client/cache';
import { FOOT } from '../network/ground';
import type { Network } from '../network/network';
import {
  BACKDROP_COLORS,
  buildingPainter,
  isUnserved,
  streetPainter,
  terrainPainter,
  type Paint,
} from './backdrop-layers';
import type { Underlay } from './draw';
import { reliefOf } from './relief';
import type { LegendGroup } from './symbols';
import { mercatorOf, tilePainter } from './tiles';

const STORAGE_KEY = 'pipewright.hiddenLayers';
/** The terrain takes about as long to paint as so many links. */
const TERRAIN_WEIGHT = 500;

export interface Layer extends Underlay {
  name: string;
  /** What its colours mean. */
  entries?: LegendGroup['entries'];
  credit?: string | null;
}

export interface Layers {
  /** Lowest first. */
  all: Layer[];
  hidden: string[];
  toggle: (name: string) => void;
  underlay?: Underlay;
}

function layersOf(
  { terrain, streets, buildings }: NonNullable<Network['backdrop']>,
  ground: Network['ground'],
  unit?: string,
): Layer[] {
  const layers: Layer[] = [];
  const relief = terrain && reliefOf(terrain, ground, unit === 'ft' ? FOOT : 1);
  if (relief) {
    const entries: Layer['entries'] = [
      [`Every ${relief.interval} ${unit}`, { color: BACKDROP_COLORS.contour, width: 1.5 }],
    ];
    layers.push({ name: 'Terrain', paint: terrainPainter(terrain, relief), weight: TERRAIN_WEIGHT, entries });
  }
  if (streets.length > 0)
    layers.push({ name: 'Streets', paint: streetPainter(streets, ground), weight: streets.length });
  if (buildings.length > 0) {
    const entries: Layer['entries'] = buildings.some(isUnserved)
      ? [['Left out', { shape: 'square', color: BACKDROP_COLORS.unservedWall, radius: 3.5 }]]
      : [];
    layers.push({
      name: 'Buildings',
      paint: buildingPainter(buildings, ground),
      weight: buildings.length / 2,
      entries,
    });
  }
  return layers;
}

/** A new layer with each tile that comes, so that the map is drawn again. */
function useTiles(definition?: string | null): Layer | undefined {
  const [arrivals, onLoad] = useReducer((count: number) => count + 1, 0);
  const { data } = useQuery({
    queryKey: ['tiles', definition],
    async queryFn() {
      const { tileServer } = await serverFacts();
      return tileServer && definition ? { ...tileServer, mercator: await mercatorOf(definition) } : null;
    },
    enabled: Boolean(definition),
    staleTime: 'static',
    structuralSharing: false,
  });
  const paint = useMemo(() => data && tilePainter(data.urlTemplate, data.mercator, onLoad), [data]);
  return useMemo(
    () => (paint ? { name: 'Base map', paint, weight: 0, credit: data?.credit, arrivals } : undefined),
    [paint, data, arrivals],
  );
}

/** Keeps its picture while the view holds still, as it does through an edit, a selection or a run's search. */
function remembered(layers: Layer[]): Paint {
  const canvas = document.createElement('canvas');
  let paintedView = '';
  return (context, size, projection) => {
    const view = JSON.stringify([size, projection, devicePixelRatio]);
    const own = canvas.getContext('2d');
    if (own && view !== paintedView) {
      Object.assign(canvas, { width: context.canvas.width, height: context.canvas.height });
      own.scale(devicePixelRatio, devicePixelRatio);
      for (const [index, { name, paint }] of layers.entries()) {
        own.save();
        // Shading must not hide a base map.
        if (name === 'Terrain' && index > 0) own.globalCompositeOperation = 'multiply';
        paint(own, size, projection);
        own.restore();
      }
      paintedView = view;
    }
    if (canvas.width > 0 && canvas.height > 0) context.drawImage(canvas, 0, 0, size.width, size.height);
  };
}

/** What can lie under a network. The user's choice among the layers holds for every map in this browser. */
export function useLayers({ backdrop, map, ground: { aspect, metres }, measures }: Network): Layers {
  const [hidden, setHidden] = useState(() => localStorage.getItem(STORAGE_KEY)?.split(',') ?? []);
  const { unit } = measures.length;
  const own = useMemo(
    () => (backdrop ? layersOf(backdrop, { aspect, metres }, unit) : []),
    [backdrop, aspect, metres, unit],
  );
  const tiles = useTiles(map?.crs?.projection);
  return useMemo(() => {
    const all = tiles ? [tiles, ...own] : own;
    const shown = all.filter(({ name }) => !hidden.includes(name));
    const weight = shown.reduce((sum, layer) => sum + layer.weight, 0);
    function toggle(name: string): void {
      const next = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
      localStorage.setItem(STORAGE_KEY, next.join());
      setHidden(next);
    }
    return { all, hidden, toggle, underlay: shown.length > 0 ? { weight, paint: remembered(shown) } : undefined };
  }, [own, tiles, hidden]);
}
