import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { found } from '../client/errors';
import { fileInputs } from '../client/files';
import { request } from '../client/request';
import {
  ImportPreviewDocument,
  type ImportPreviewInput,
  type ImportWarning,
  type TermsFragment,
} from '../generated/graphql';
import { firstPage, wholeNetwork, type Network } from '../network/network';

export type Finding = ImportWarning & { isError: boolean };

export interface Preview {
  /** Exactly what was read, for the import to send again. */
  input: ImportPreviewInput;
  findings: Finding[];
  problem?: { name?: string | null; network: Network; terms: TermsFragment };
}

export interface Upload {
  /** Changes with the files, which are too large to be a cache key. */
  id: number;
  files: File[];
}

async function preview(files: File[], settings: Omit<ImportPreviewInput, 'files'>): Promise<Preview> {
  const input = { ...settings, files: await fileInputs(files) };
  const { problem, warnings, userErrors } = (await request(ImportPreviewDocument, { input, ...(await firstPage()) }))
    .importPreview;
  const findings = [
    ...userErrors.map((error) => ({ ...error, isError: true, needsAction: true })),
    ...warnings
      .map((warning) => ({ ...warning, isError: false }))
      .sort((a, b) => Number(b.needsAction) - Number(a.needsAction)),
  ];
  if (!problem) return { input, findings };
  const network = await wholeNetwork(problem.network, async (paging) => {
    const { importPreview } = await request(ImportPreviewDocument, { input, ...paging });
    return found(importPreview.problem, 'network').network;
  });
  return { input, findings, problem: { name: problem.network.name, network, terms: problem } };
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
