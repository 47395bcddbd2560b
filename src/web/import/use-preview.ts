import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { found } from '../client/errors';
import { fileInputs } from '../client/files';
import { request } from '../client/request';
import {
  ImportPreviewDocument,
  type ImportPreviewInput,
  type ImportTable,
  type ImportWarning,
  type TermsFragment,
} from '../generated/graphql';
import { backdropOf, type Backdrop } from '../network/backdrop';
import { bareMap, firstPage, wholeNetwork, type Network, type Point } from '../network/network';

export type Finding = ImportWarning & { isError: boolean };

export interface Preview {
  /** Exactly what was read, for the import to send again. */
  input: ImportPreviewInput;
  uploadId: number;
  /** Where the files are a map: it, with the network on it once there is one. */
  map?: Network & { backdrop: Backdrop };
  findings: Finding[];
  tables: ImportTable[];
  problem?: { name?: string | null; network: Network; terms: TermsFragment };
}

export interface Upload {
  /** Changes with the files, which are too large to be a cache key. */
  id: number;
  files: File[];
}

/** Whether a street keeps within half the points' own extent of them. */
function isAmong(points: Point[]): (street: { line: Point[] }) => boolean {
  const isNear = (['x', 'y'] as const).map((axis) => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    const [least, most] = [values[0], values[values.length - 1]];
    return (point: Point) => Math.abs(point[axis] - (least + most) / 2) <= most - least;
  });
  return ({ line }) => line.every((point) => isNear.every((test) => test(point)));
}

/** The view opens on the buildings and their streets, since an extract's roads may run on for miles. */
function laidOn(backdrop: Backdrop, network: Network): Preview['map'] {
  const { buildings, streets } = backdrop;
  const frame = buildings.length > 1 ? buildings.map(({ outline }) => outline[0]) : streets.flatMap(({ line }) => line);
  return { ...network, backdrop, frame: [...frame, ...streets.filter(isAmong(frame)).flatMap(({ line }) => line)] };
}

async function preview({ id: uploadId, files }: Upload, settings: Omit<ImportPreviewInput, 'files'>): Promise<Preview> {
  const input = { ...settings, files: await fileInputs(files) };
  const variables = { input, withTables: true, ...(await firstPage()) };
  const {
    problem,
    backdrop: sent,
    warnings,
    userErrors,
    tables = [],
  } = (await request(ImportPreviewDocument, variables)).importPreview;
  const backdrop = sent && backdropOf(sent);
  // The map itself asks for its source.
  const errors = userErrors.filter(
    ({ code, field }) => !(backdrop && code === 'MISSING' && field?.at(-1) === 'sources'),
  );
  const findings = [
    ...errors.map((error) => ({ ...error, isError: true, needsAction: true })),
    ...warnings
      .map((warning) => ({ ...warning, isError: false }))
      .sort((a, b) => Number(b.needsAction) - Number(a.needsAction)),
  ];
  const read = { input, uploadId, findings, tables };
  if (!problem)
    return backdrop
      ? { ...read, map: laidOn(backdrop, bareMap(backdrop, settings.options?.units?.length ?? undefined)) }
      : read;
  const network = await wholeNetwork(problem.network, async (paging) => {
    const { importPreview } = await request(ImportPreviewDocument, { input, ...paging });
    return found(importPreview.problem, 'network').network;
  });
  return {
    ...read,
    map: backdrop ? laidOn(backdrop, network) : undefined,
    problem: { name: problem.network.name, network, terms: problem },
  };
}

/** The last preview stays on screen while the next is read. */
export function usePreview(upload: Upload, settings: Omit<ImportPreviewInput, 'files'>): UseQueryResult<Preview> {
  return useQuery({
    queryKey: ['preview', upload.id, settings],
    queryFn: () => preview(upload, settings),
    enabled: upload.files.length > 0,
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
    structuralSharing: false,
  });
}
