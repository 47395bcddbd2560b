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
import { firstPage, wholeNetwork, type Network } from '../network/network';

export type Finding = ImportWarning & { isError: boolean };

export interface Preview {
  /** Exactly what was read, for the import to send again. */
  input: ImportPreviewInput;
  findings: Finding[];
  tables: ImportTable[];
  problem?: { name?: string | null; network: Network; terms: TermsFragment };
}

export interface Upload {
  /** Changes with the files, which are too large to be a cache key. */
  id: number;
  files: File[];
}

async function preview(files: File[], settings: Omit<ImportPreviewInput, 'files'>): Promise<Preview> {
  const input = { ...settings, files: await fileInputs(files) };
  const variables = { input, withTables: true, ...(await firstPage()) };
  const {
    problem,
    warnings,
    userErrors,
    tables = [],
  } = (await request(ImportPreviewDocument, variables)).importPreview;
  const findings = [
    ...userErrors.map((error) => ({ ...error, isError: true, needsAction: true })),
    ...warnings
      .map((warning) => ({ ...warning, isError: false }))
      .sort((a, b) => Number(b.needsAction) - Number(a.needsAction)),
  ];
  if (!problem) return { input, findings, tables };
  const network = await wholeNetwork(problem.network, async (paging) => {
    const { importPreview } = await request(ImportPreviewDocument, { input, ...paging });
    return found(importPreview.problem, 'network').network;
  });
  return { input, findings, tables, problem: { name: problem.network.name, network, terms: problem } };
}

/** The last preview stays on screen while the next is read. */
export function usePreview(
  { id, files }: Upload,
  settings: Omit<ImportPreviewInput, 'files'>,
): UseQueryResult<Preview> {
  return useQuery({
    queryKey: ['preview', id, settings],
    queryFn: () => preview(files, settings),
    enabled: files.length > 0,
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
    structuralSharing: false,
  });
}
