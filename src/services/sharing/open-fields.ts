// What outsiders may read of the rows that `access.ts` lets them see. A field that is not listed is closed to them.
import type * as Api from '../generated/types.js';
import type { NodeType } from '../shared/rows.js';

type Fields<Type> = (keyof Type & string)[];

/** No other type with an id of its own is open to the holder of a link. */
export const OPEN_TO_LINKS: Record<string, string[] | undefined> = {
  Query: [
    'viewer',
    'server',
    'sharedView',
    'design',
    'run',
    'scenarioVersion',
    'networkVersion',
    'failureAnalysis',
    'fireFlowAnalysis',
    'designComparison',
    'designTable',
    'periodAnalysis',
  ] satisfies Fields<Api.Query>,
  Design: [
    'id',
    'name',
    'createdAt',
    'scenarioVersion',
    'run',
    'problem',
    'units',
    'currency',
    'cost',
    'billOfQuantities',
    'billOfWorks',
    'redundancy',
    'verification',
    'treeProvenOptimal',
    'links',
    'sources',
    'pumps',
    'states',
    'state',
    'bindingJunctions',
    'failureAnalyses',
    'fireFlowAnalyses',
    'downloadPath',
    'checkedFor',
    'checks',
    'shutOffs',
    'isolationValves',
    'tanks',
    'period',
  ] satisfies Fields<Api.Design>,
  Run: ['id', 'options', 'demandFactor', 'minPressure', 'stopReason', 'strategy'] satisfies Fields<Api.Run>,
  ScenarioVersion: ['id', 'networkVersion', 'problem'] satisfies Fields<Api.ScenarioVersion>,
  NetworkVersion: ['id', 'model'] satisfies Fields<Api.NetworkVersion>,
  FailureAnalysis: [
    'id',
    'loadingId',
    'requiredPressure',
    'status',
    'progress',
    'failureReason',
    'report',
  ] satisfies Fields<Api.FailureAnalysis>,
  FireFlowAnalysis: ['id', 'status', 'progress', 'failureReason', 'report'] satisfies Fields<Api.FireFlowAnalysis>,
};

/** Of a project where the caller is a guest, and of its team. */
export const OPEN_TO_GUESTS = {
  Team: ['id', 'name', 'createdAt', 'purgeAt', 'viewerRole'] satisfies Fields<Api.Team>,
  Project: [
    'id',
    'team',
    'name',
    'description',
    'createdAt',
    'archivedAt',
    'purgeAt',
    'importedAt',
    'baseline',
    'networks',
    'scenarios',
    'studies',
    'runs',
    'designs',
    'activity',
    'lastEventSequence',
    'lastActivitySequence',
    'viewerRole',
    'viewerIsGuest',
    'guests',
  ] satisfies Fields<Api.Project>,
};

/** A guest reads a project's log of its work, and not of who has been let in. */
export const SUBJECTS_OPEN_TO_GUESTS: NodeType[] = [
  'Project',
  'Network',
  'NetworkVersion',
  'Scenario',
  'ScenarioVersion',
  'Study',
  'Run',
  'Design',
  'Comment',
  'FailureAnalysis',
  'FireFlowAnalysis',
];
