import { useQuery } from '@tanstack/react-query';
import { allNodes, useImmutable, useLive } from '../client/queries';
import { request } from '../client/request';
import {
  FireFlowAnalysesDocument,
  HydrantFlowsDocument,
  type FireFlowAnalysesQuery,
  type FireFlowAnalysisFragment,
  type HydrantFlowFragment,
} from '../generated/graphql';
import { isUnfinished } from '../text/words';
import { useAddress } from '../ui/use-address';

export const FIRE_TAB = { id: 'fire', label: 'Fire flow' };

/** A design, or a scenario version for its existing pipes. */
export interface Subject {
  id: string;
  isDesign: boolean;
}

const analysesIn = ({ design, scenarioVersion }: FireFlowAnalysesQuery): FireFlowAnalysisFragment[] =>
  (design ?? scenarioVersion)?.fireFlowAnalyses.nodes ?? [];

const isWorking = (result: FireFlowAnalysesQuery): boolean =>
  analysesIn(result).some(({ status }) => isUnfinished(status));

/** Newest first. */
export const useAnalyses = (subject: Subject): FireFlowAnalysisFragment[] =>
  analysesIn(useLive(FireFlowAnalysesDocument, subject, isWorking));

const loadHydrants = (id: string): Promise<HydrantFlowFragment[]> =>
  allNodes(HydrantFlowsDocument, { id }, ({ fireFlowAnalysis }) => fireFlowAnalysis?.report?.hydrants);

export const useHydrants = (id: string): HydrantFlowFragment[] =>
  useImmutable(['hydrants', id], () => loadHydrants(id));

/** What the tab of fire flows has loaded, while it is open. The tab does the waiting, and shows any error. */
export function useHydrantsOnShow(subject: Subject): HydrantFlowFragment[] | undefined {
  const isOpen = useAddress()[0].tab === FIRE_TAB.id;
  const { data: result } = useQuery({
    queryKey: ['live', FireFlowAnalysesDocument.toString(), subject],
    queryFn: () => request(FireFlowAnalysesDocument, subject),
    enabled: isOpen,
  });
  const id = (result && analysesIn(result).find(({ report }) => report)?.id) ?? '';
  const { data: hydrants } = useQuery({
    queryKey: ['hydrants', id],
    queryFn: () => loadHydrants(id),
    enabled: isOpen && id !== '',
    staleTime: 'static',
    structuralSharing: false,
  });
  return isOpen ? hydrants : undefined;
}
