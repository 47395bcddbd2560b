import type { Cost, Design, DesignedLink } from '../../core/network/design.js';
import type { EdgeState, JunctionState } from '../../core/network/hydraulic-state.js';
import type { DesignedValve } from '../../core/network/isolation.js';
import type { JunctionSummary } from '../../core/network/period-summary.js';
import type { DesignedReducer, PressureZone } from '../../core/network/reducers.js';
import type { DesignedTank } from '../../core/network/storage.js';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import type { DesignRow } from '../shared/rows.js';

/** A design whose long lists are still JSON text, for a thread to read. */
export interface PackedDesign {
  row: DesignRow;
  links: string;
  valves: string;
  tanks: string;
  reducers: string;
  zones: string;
  junctionResults: string;
  linkResults: string;
  junctionSummaries: string;
}

export function costOf(row: DesignRow): Cost {
  return {
    total: row.totalCost,
    pipes: row.pipeCost,
    sourceRaising: row.sourceRaisingCost,
    pumpCapital: row.pumpCapitalCost,
    pumpEnergy: row.pumpEnergyCost,
    ...(row.valveCost !== null && { isolationValves: row.valveCost }),
    ...(row.tankCost !== null && { tanks: row.tankCost }),
    ...(row.reducerCost !== null && { reducers: row.reducerCost }),
  };
}

function rowsIn(table: Prisma.ModelName, designId: string): Prisma.Sql {
  return Prisma.sql`(
    SELECT coalesce(json_agg(jsonb_strip_nulls(to_jsonb(t) - 'designId' - 'position') ORDER BY position), '[]')::text
    FROM ${Prisma.raw(`"${table}"`)} t WHERE "designId" = ${designId}::uuid)`;
}

export async function loadPackedDesign(db: Transaction, id: string): Promise<PackedDesign> {
  const [{ links, valves, tanks, reducers, zones, junctionResults, linkResults, junctionSummaries, ...row }] =
    await db.$queryRaw<(DesignRow & Omit<PackedDesign, 'row'>)[]>`
    SELECT *,
      (SELECT coalesce(json_agg(json_strip_nulls(json_build_object(
          'id', "linkId", 'role', role, 'cost', cost, 'segments', segments, 'standbySegments', "standbySegments",
          'renewal', renewal
        )) ORDER BY position), '[]')::text FROM "DesignLink" WHERE "designId" = ${id}::uuid) AS links,
      (SELECT coalesce(json_agg(json_build_object(
          'linkId', "linkId", 'nodeId', "nodeId", 'pipe', pipe, 'diameter', diameter, 'cost', cost
        ) ORDER BY position), '[]')::text FROM "DesignValve" WHERE "designId" = ${id}::uuid) AS valves,
      ${rowsIn('DesignTank', id)} AS tanks,
      ${rowsIn('DesignReducer', id)} AS reducers,
      ${rowsIn('DesignZone', id)} AS zones,
      (SELECT coalesce(json_agg(json_build_array("loadingId", json_strip_nulls(json_build_object(
          'id', "junctionId", 'demand', demand, 'head', head, 'pressure', pressure, 'margin', margin,
          'pressurePrice', "pressurePrice", 'demandPrice', "demandPrice"
        ))) ORDER BY position), '[]')::text FROM "JunctionResult" WHERE "designId" = ${id}::uuid) AS "junctionResults",
      (SELECT coalesce(json_agg(json_build_array("loadingId", json_build_object(
          'id', "linkId", 'flow', flow, 'velocity', velocity, 'headLoss', "headLoss"
        )) ORDER BY position), '[]')::text FROM "LinkResult" WHERE "designId" = ${id}::uuid) AS "linkResults",
      (SELECT coalesce(json_agg(json_strip_nulls(json_build_object(
          'id', "junctionId", 'leastPressure', "leastPressure", 'hours', hours, 'margin', margin
        )) ORDER BY position), '[]')::text FROM "JunctionSummary" WHERE "designId" = ${id}::uuid) AS "junctionSummaries"
    FROM "Design" WHERE id = ${id}::uuid`;
  return { row, links, valves, tanks, reducers, zones, junctionResults, linkResults, junctionSummaries };
}

function byLoading<State>(json: string): (loadingId: string) => State[] {
  const pairs = JSON.parse(json) as [string, State][];
  return (loadingId) => pairs.filter(([loading]) => loading === loadingId).map(([, state]) => state);
}

export function unpackDesign({
  row,
  links,
  valves,
  tanks,
  reducers,
  zones,
  junctionResults,
  linkResults,
  junctionSummaries,
}: PackedDesign): Design {
  const { sources, pumps, verification, redundancy, treeProvenOptimal } = row;
  const junctionsUnder = byLoading<JunctionState>(junctionResults);
  const linksUnder = byLoading<EdgeState>(linkResults);
  return {
    cost: costOf(row),
    links: JSON.parse(links) as DesignedLink[],
    sources,
    pumps,
    states: row.loadings.map((state) => ({
      ...state,
      junctions: junctionsUnder(state.loadingId),
      links: linksUnder(state.loadingId),
    })),
    ...(row.period && { period: { ...row.period, junctions: JSON.parse(junctionSummaries) as JunctionSummary[] } }),
    ...(row.shutOffs && { shutOffs: row.shutOffs, isolationValves: JSON.parse(valves) as DesignedValve[] }),
    ...(row.tankCost !== null && { tanks: JSON.parse(tanks) as DesignedTank[] }),
    ...(row.reducerCost !== null && {
      reducers: JSON.parse(reducers) as DesignedReducer[],
      zones: JSON.parse(zones) as PressureZone[],
    }),
    ...(row.buildability && { buildability: row.buildability }),
    ...(row.lowerBound && { lowerBound: row.lowerBound }),
    ...(row.costDrivers && { costDrivers: row.costDrivers }),
    verification,
    redundancy,
    treeProvenOptimal,
  };
}

export async function loadDesign(db: Transaction, id: string): Promise<Design> {
  return unpackDesign(await loadPackedDesign(db, id));
}
