import { loadOnce } from '../client/cache';
import { found } from '../client/errors';
import { allNodes, useImmutable } from '../client/queries';
import { request } from '../client/request';
import {
  BuiltLinksDocument,
  DesignValvesDocument,
  JunctionResultsDocument,
  LinkResultsDocument,
  SourceResultsDocument,
  type BuiltLinkFragment,
  type DesignQuery,
  type DesignOutlineFragment,
  type DesignValveFragment,
  type JunctionResultFragment,
  type LinkResultFragment,
  type RenewalFragment,
  type SegmentFragment,
  type ShownDesignFragment,
  type SourceResult,
} from '../generated/graphql';
import { byId, loadNetwork, type Edge, type Network } from '../network/network';
import { loadPeriod, stepAt, type Moment } from '../period/period';
import { loadState, type State } from '../period/state';
import { bare, quantity, type Measures } from '../text/numbers';
import { loadZones, type PressureZones } from './pressure-zones';
import { RENEWALS } from './renewals';
import { loadTanks, type TankZones } from './tank-zones';

export type Design = ShownDesignFragment;

/** With what no share link shows. */
export type DesignInProject = NonNullable<DesignQuery['design']>;

/** A design's network, what it builds, and how that behaves under one loading or at one step of its run. Every map is by element id. */
export interface Results {
  network: Network;
  /** In a run, the first, which is the one that a failure analysis takes. */
  loadingId: string;
  moment?: Moment;
  built: Map<string, BuiltLinkFragment>;
  /** The new isolation valves of each link that has any. */
  valves: Map<string, DesignValveFragment[]>;
  tanks: TankZones;
  zones: PressureZones;
  sources: Map<string, SourceResult>;
  junctions: Map<string, JunctionResultFragment>;
  /** Of built links, pumps and valves. */
  flows: Map<string, LinkResultFragment>;
}

type ShownState = State & Pick<Results, 'loadingId' | 'moment'>;

export function loadBuiltLinks(id: string): Promise<Results['built']> {
  return loadOnce(['built links', id], async () =>
    byId(await allNodes(BuiltLinksDocument, { id }, ({ design }) => design?.links), ({ linkId }) => linkId),
  );
}

function loadValves(id: string): Promise<Results['valves']> {
  return loadOnce(['valves', id], async () => {
    const valves: Results['valves'] = new Map();
    for (const valve of await allNodes(DesignValvesDocument, { id }, ({ design }) => design?.isolationValves))
      valves.set(valve.linkId, [...(valves.get(valve.linkId) ?? []), valve]);
    return valves;
  });
}

async function loadLoading(id: string, loadingId?: string): Promise<ShownState> {
  const state = found((await request(SourceResultsDocument, { id, loadingId })).design?.state, 'loading');
  const [junctions, flows] = await Promise.all([
    allNodes(JunctionResultsDocument, { id, loadingId }, ({ design }) => design?.state?.junctions),
    allNodes(LinkResultsDocument, { id, loadingId }, ({ design }) => design?.state?.links),
  ]);
  return { ...state, junctions, flows };
}

async function loadMoment({ id, states }: Design, hours: number): Promise<ShownState> {
  const period = await loadPeriod(id);
  const moment = { period, step: stepAt(period, hours) };
  return { ...(await loadState(moment)), moment, loadingId: states[0].loadingId };
}

async function loadResults(
  { id, scenarioVersion }: DesignOutlineFragment,
  coming: Promise<ShownState>,
): Promise<Results> {
  const [network, built, valves, tanks, zones, { sources, junctions, flows, ...when }] = await Promise.all([
    loadNetwork(scenarioVersion.networkVersion.id),
    loadBuiltLinks(id),
    loadValves(id),
    loadTanks(id),
    loadZones(id),
    coming,
  ]);
  return {
    network,
    built,
    valves,
    tanks,
    zones,
    ...when,
    sources: byId(sources, ({ sourceId }) => sourceId),
    junctions: byId(junctions, ({ junctionId }) => junctionId),
    flows: byId(flows, ({ linkId }) => linkId),
  };
}

/** Under the first loading, or of a run without loadings at its tightest moment. */
export function useFirstResults(design: DesignOutlineFragment): Results {
  return useImmutable(['results', design.id, {}], () => loadResults(design, loadLoading(design.id)));
}

/** So many hours into the design's run, or else under a loading. The default loading is the first. */
export function useResults(design: Design, { loadingId, hours }: { loadingId?: string; hours?: number }): Results {
  return useImmutable(['results', design.id, { loadingId, hours }], () =>
    loadResults(design, hours === undefined ? loadLoading(design.id, loadingId) : loadMoment(design, hours)),
  );
}

/** The junction with the least pressure to spare in one state, or over a run. */
export function tightestJunction<Junction extends { margin?: number | null }>({
  junctions,
}: {
  junctions: Map<string, Junction>;
}): Junction | undefined {
  let tightest: Junction | undefined;
  for (const junction of junctions.values()) {
    if ((junction.margin ?? Infinity) < (tightest?.margin ?? Infinity)) tightest = junction;
  }
  return tightest;
}

/** A pipe beside an existing one adds no route, whatever its link's role. */
export function isNewLoop({ role }: BuiltLinkFragment, edge: Edge | undefined): boolean {
  return role === 'LOOP' && edge?.kind === 'link' && !edge.existing;
}

/** Such as "219.7 m of 300 mm, 780.3 m of 250 mm". */
export function segmentsInWords(segments: SegmentFragment[], measures: Measures): string | undefined {
  return (
    segments
      .map((segment) => `${quantity(segment.length, measures.length)} of ${sizeInWords(segment, measures)}`)
      .join(', ') || undefined
  );
}

/** Its name, or else its material and working pressure. */
export function classInWords(
  { name, material, maxPressure }: Omit<SegmentFragment, 'length'>,
  { pressure }: Measures,
): string | undefined {
  return (
    name ??
    ([material, maxPressure && `to ${quantity(maxPressure, { ...pressure, trim: true })}`].filter(Boolean).join(' ') ||
      undefined)
  );
}

/** Such as "90 mm (PE100 110 PN16)". */
export function sizeInWords(size: Omit<SegmentFragment, 'length'>, measures: Measures): string {
  const [bore, sold] = [quantity(size.diameter, measures.diameter), classInWords(size, measures)];
  return sold ? `${bore} (${sold})` : bore;
}

export function pipesInWords(
  segments: SegmentFragment[],
  standbySegments: SegmentFragment[],
  renewal: RenewalFragment | null | undefined,
  measures: Measures,
): string | undefined {
  const standby = segmentsInWords(standbySegments, measures);
  const laid = renewal
    ? `${RENEWALS[renewal.kind].name}: ${segmentsInWords(renewal.segments, measures)}`
    : segmentsInWords(segments, measures);
  return [laid, standby && `standby ${standby}`].filter(Boolean).join('; ') || undefined;
}

/** The pipes that lie side by side in one link, such as "150 + 300 / 250 mm". */
export function sizesInWords(pipes: { diameter: number }[][], { diameter }: Measures): string | undefined {
  const sizes = pipes.map((segments) => segments.map((segment) => bare(segment.diameter, diameter)).join(' / '));
  return sizes.some(Boolean) ? `${sizes.filter(Boolean).join(' + ')} ${diameter.unit}` : undefined;
}
