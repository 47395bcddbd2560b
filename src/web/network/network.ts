import { loadOnce, serverFacts } from '../client/cache';
import { found } from '../client/errors';
import { useImmutable } from '../client/queries';
import { request } from '../client/request';
import {
  NetworkVersionDocument,
  type LengthUnit,
  type MapReferenceFragment,
  type NetworkPageFragment,
  type NetworkVersionQuery,
  type Point,
} from '../generated/graphql';
import { measuresOf, roughnessIn, type Measure, type Measures } from '../text/numbers';
import { backdropOf, type Backdrop } from './backdrop';
import { FOOT, groundAt, groundFromLengths, type Ground } from './ground';

const LISTS = ['sources', 'junctions', 'links', 'pumps', 'valves'] as const;
const METRIC_UNITS = { flow: 'LPS', length: 'M', diameter: 'MM' } as const;
const FOOT_UNITS = { flow: 'GPM', length: 'FT', diameter: 'IN' } as const;

type ListName = (typeof LISTS)[number];
type ItemOf<Name extends ListName> = NetworkPageFragment[Name]['nodes'][number];
type Paging = { first: number } & Partial<Record<ListName, string | null>>;
type Drawn<Kind, Name extends ListName> = ItemOf<Name> & { kind: Kind; line: Point[] };

export type { Point };
export type Source = ItemOf<'sources'> & { kind: 'source' };
export type Tank = NonNullable<Source['tank']>;
export type Junction = ItemOf<'junctions'> & { kind: 'junction' };
export type NetworkNode = Source | Junction;
export type Link = Drawn<'link', 'links'>;
export type Device = Drawn<'pump', 'pumps'> | Drawn<'valve', 'valves'>;
export type Edge = Link | Device;

export type Operation = NonNullable<NetworkPageFragment['operation']>;

export interface Network {
  measures: Measures & { roughness: Measure };
  headLoss: NetworkPageFragment['headLoss'];
  map?: MapReferenceFragment | null;
  backdrop?: Backdrop;
  ground: Ground;
  /** What the whole map is fitted to, in place of the nodes and links. */
  frame?: Point[];
  /** Absent: it is only ever steady. */
  operation?: Operation;
  sources: Source[];
  junctions: Junction[];
  links: Link[];
  /** Pumps, then valves. */
  devices: Device[];
  /** Sources and junctions, by id. */
  nodes: Map<string, NetworkNode>;
  /** Links, pumps and valves, by id. */
  edges: Map<string, Edge>;
}

export const byId = <Item>(items: Item[], idOf: (item: Item) => string): Map<string, Item> =>
  new Map(items.map((item) => [idOf(item), item]));

function assembled(pages: NetworkPageFragment[]): Network {
  const sources = pages.flatMap((page) => page.sources.nodes).map((source): Source => ({ ...source, kind: 'source' }));
  const junctions = pages
    .flatMap((page) => page.junctions.nodes)
    .map((junction): Junction => ({ ...junction, kind: 'junction' }));
  const nodes = byId<NetworkNode>([...sources, ...junctions], ({ id }) => id);
  const placeOf = (id: string): Point => found(nodes.get(id), 'node').position;
  const drawn = <Kind, Item extends Pick<Link, 'from' | 'to' | 'vertices'>>(
    kind: Kind,
    items: Item[],
  ): (Item & { kind: Kind; line: Point[] })[] =>
    items.map((item) => ({ ...item, kind, line: [placeOf(item.from), ...(item.vertices ?? []), placeOf(item.to)] }));
  const links = drawn(
    'link' as const,
    pages.flatMap((page) => page.links.nodes),
  );
  const pumps = drawn(
    'pump' as const,
    pages.flatMap((page) => page.pumps.nodes),
  );
  const valves = drawn(
    'valve' as const,
    pages.flatMap((page) => page.valves.nodes),
  );
  const devices = [...pumps, ...valves];
  const edges = byId<Edge>([...links, ...devices], ({ id }) => id);
  const [{ units, headLoss, operation, map }] = pages;
  const measures = { ...measuresOf(units), roughness: roughnessIn(headLoss.formula, units.length) };
  const middle = junctions.at(junctions.length >> 1) ?? sources.at(0);
  const ground =
    (middle && groundAt(middle.position, map)) ?? groundFromLengths(links, units.length === 'FT' ? FOOT : 1);
  return {
    measures,
    headLoss,
    map,
    ground,
    operation: operation ?? undefined,
    sources,
    junctions,
    links,
    devices,
    nodes,
    edges,
  };
}

/** A map that has no network on it yet. Lengths will be in feet if its coordinates are. */
export function bareMap(backdrop: Backdrop, length?: LengthUnit): Network {
  const place = backdrop.streets.at(0)?.line[0] ?? backdrop.buildings.at(0)?.outline[0] ?? { x: 0, y: 0 };
  const ground = groundAt(place, backdrop.map) ?? { aspect: 1 };
  const isInFeet = length ? length === 'FT' : Math.abs((ground.metres ?? 1) - FOOT) < 0.001;
  const units = isInFeet ? FOOT_UNITS : METRIC_UNITS;
  const page = { nodes: [], pageInfo: { hasNextPage: false } };
  const lists = { sources: page, junctions: page, links: page, pumps: page, valves: page };
  return { ...assembled([{ units, headLoss: { formula: 'HAZEN_WILLIAMS' }, map: backdrop.map, ...lists }]), ground };
}

export const firstPage = async (): Promise<Paging> => ({ first: (await serverFacts()).maxPageSize });

/** Pages all five lists side by side until the longest has ended. */
export async function wholeNetwork(
  start: NetworkPageFragment,
  nextPage: (paging: Paging) => Promise<NetworkPageFragment>,
): Promise<Network> {
  const paging = await firstPage();
  const pages = [start];
  for (let page = start; LISTS.some((name) => page[name].pageInfo.hasNextPage); pages.push(page)) {
    for (const name of LISTS) paging[name] = page[name].pageInfo.endCursor ?? paging[name];
    page = await nextPage(paging);
  }
  return assembled(pages);
}

function networkQuery(id: string): [key: unknown[], load: () => Promise<Network>] {
  async function page(
    paging: Paging,
    withBackdrop = false,
  ): Promise<NonNullable<NetworkVersionQuery['networkVersion']>['model']> {
    return found((await request(NetworkVersionDocument, { id, withBackdrop, ...paging })).networkVersion, 'network')
      .model;
  }
  async function load(): Promise<Network> {
    const { backdrop, ...start } = await page(await firstPage(), true);
    return { ...(await wholeNetwork(start, page)), backdrop: backdrop ? backdropOf(backdrop) : undefined };
  }
  return [['network', id], load];
}

export const useNetwork = (networkVersionId: string): Network => useImmutable(...networkQuery(networkVersionId));

export const loadNetwork = (networkVersionId: string): Promise<Network> => loadOnce(...networkQuery(networkVersionId));
