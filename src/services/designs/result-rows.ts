// A design's links and junctions, as lists that are read a page at a time.
import type { DesignedLink, LinkRole } from '../../core/network/design.js';
import { Prisma, type JunctionResult, type JunctionSummary, type LinkResult } from '../../db/generated/client.js';
import { BY_POSITION, ownedBy, type List, type SortKey } from '../shared/pages.js';

export type DesignLinkRow = Omit<DesignedLink, 'id'> & { linkId: string };

export function designLinks(role?: LinkRole | null): List<DesignLinkRow> {
  const where = role ? Prisma.sql`t.role = ${role}` : undefined;
  return { table: 'DesignLink', owned: ownedBy('designId'), where, ...BY_POSITION };
}

export function junctionResults(loadingId: string): List<JunctionResult> {
  const where = Prisma.sql`t."loadingId" = ${loadingId}`;
  return { table: 'JunctionResult', owned: ownedBy('designId'), where, ...BY_POSITION };
}

export function linkResults(loadingId: string): List<LinkResult> {
  return {
    table: 'LinkResult',
    owned: ownedBy('designId'),
    where: Prisma.sql`t."loadingId" = ${loadingId}`,
    ...BY_POSITION,
  };
}

export const junctionSummaries: List<JunctionSummary> = {
  table: 'JunctionSummary',
  owned: ownedBy('designId'),
  ...BY_POSITION,
};

export function bindingJunctions(toleranceMetres: number): List<JunctionResult> {
  const order: SortKey[] = [['t.margin', 'float8'], ['t."loadingId"', 'text'], ...BY_POSITION.order];
  const where = Prisma.sql`t.margin <= ${toleranceMetres}::float8`;
  return { table: 'JunctionResult', owned: ownedBy('designId'), where, order };
}
