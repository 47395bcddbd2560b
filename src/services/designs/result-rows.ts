// A design's links and junctions, as lists that are read a page at a time.
import type { DesignedLink, LinkRole } from '../../core/network/design.js';
import type { DesignedValve } from '../../core/network/isolation.js';
import type { DesignedReducer, PressureZone } from '../../core/network/reducers.js';
import type { DesignedTank } from '../../core/network/storage.js';
import { Prisma, type JunctionResult, type JunctionSummary, type LinkResult } from '../../db/generated/client.js';
import { BY_POSITION, ownedList, type List, type SortKey } from '../shared/pages.js';

export type DesignLinkRow = Omit<DesignedLink, 'id'> & { linkId: string };

export function designLinks(role?: LinkRole | null): List<DesignLinkRow> {
  const where = role ? Prisma.sql`t.role = ${role}` : undefined;
  return ownedList('DesignLink', 'designId', BY_POSITION, where);
}

export const designValves = ownedList<DesignedValve>('DesignValve', 'designId', BY_POSITION);

export const designTanks = ownedList<DesignedTank>('DesignTank', 'designId', BY_POSITION);

export const designReducers = ownedList<DesignedReducer>('DesignReducer', 'designId', BY_POSITION);

export const designZones = ownedList<PressureZone>('DesignZone', 'designId', BY_POSITION);

export function junctionResults(loadingId: string): List<JunctionResult> {
  const where = Prisma.sql`t."loadingId" = ${loadingId}`;
  return ownedList('JunctionResult', 'designId', BY_POSITION, where);
}

export function linkResults(loadingId: string): List<LinkResult> {
  return ownedList('LinkResult', 'designId', BY_POSITION, Prisma.sql`t."loadingId" = ${loadingId}`);
}

export const junctionSummaries = ownedList<JunctionSummary>('JunctionSummary', 'designId', BY_POSITION);

export function bindingJunctions(toleranceMetres: number): List<JunctionResult> {
  const order: SortKey[] = [['t.margin', 'float8'], ['t."loadingId"', 'text'], ...BY_POSITION.order];
  const where = Prisma.sql`t.margin <= ${toleranceMetres}::float8`;
  return ownedList('JunctionResult', 'designId', { order }, where);
}
