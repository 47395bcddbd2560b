import { randomUUID } from 'node:crypto';
import { existingNetworkAnalyses } from '../../services/analyses/failure-analyses.js';
import { gapsOfVersion } from '../../services/analyses/hydraulic-analyses.js';
import { tablesOfFiles } from '../../services/problems/imports.js';
import { restoreScenario, reviseScenario, setScenarioNetwork } from '../../services/scenarios/revisions.js';
import * as service from '../../services/scenarios/scenarios.js';
import { globalId } from '../../services/shared/ids.js';
import { archiving, rename } from '../../services/shared/rename-and-archive.js';
import { childVersions, versions } from '../../services/shared/versions.js';
import { loadFirst, storedPage } from '../connections.js';
import { downloadPath } from '../download.js';
import type { Resolvers } from '../generated/resolvers.js';
import { find, found, load } from '../loaders.js';
import { returning, withUserErrors } from '../mutation.js';
import { unstoredView } from '../network-view.js';
import { author, history, project } from './nodes.js';
import { modelOf } from './problems/cache-keys.js';

export const scenarios: Resolvers = {
  Query: {
    importPreview: async (_, { input }, context) => ({
      input,
      ...(await withUserErrors(async () => {
        const { problem, ...preview } = await service.previewScenario(context, input);
        const scope = randomUUID();
        return {
          ...preview,
          problem: problem && {
            ...problem.terms,
            scope,
            network: { ...unstoredView(context, problem.network), scope },
          },
        };
      })),
    }),
  },
  Mutation: {
    scenarioCreate: returning('Scenario', service.createScenario),
    scenarioImport: returning('Scenario', service.importScenario),
    scenarioCreateFromDesign: returning('Scenario', service.createScenarioFromDesign),
    scenarioFork: returning('Scenario', service.forkScenario),
    scenarioRevise: returning('ScenarioVersion', reviseScenario),
    scenarioNetworkSet: returning('ScenarioVersion', setScenarioNetwork),
    scenarioRestore: returning('ScenarioVersion', restoreScenario),
    scenarioUpdate: returning('Scenario', (caller, { scenarioId, name }) =>
      rename(caller, 'Scenario', scenarioId, name),
    ),
    scenarioArchive: returning('Scenario', archiving('Scenario', 'Archive')),
    scenarioUnarchive: returning('Scenario', archiving('Scenario', 'Unarchive')),
  },
  ImportPreview: { tables: ({ input }, _, context) => tablesOfFiles(context, input) },
  ImportWarning: { needsAction: ({ needsAction }) => needsAction ?? false },
  Scenario: {
    ...history('scenarioId'),
    project,
    latestVersion: ({ id }, _, context) => loadFirst(context, versions('ScenarioVersion'), id).then(found),
    version: ({ id }, { number }, context) => loadFirst(context, versions('ScenarioVersion', number), id),
    versions: ({ id }, args, context) => storedPage(context, versions('ScenarioVersion'), id, args),
  },
  ScenarioVersion: {
    ...history('scenarioVersionId'),
    author,
    scenario: ({ scenarioId }, _, context) => load(context, 'Scenario', scenarioId),
    parent: ({ parentId }, _, context) => find(context, 'ScenarioVersion', parentId),
    children: ({ id }, args, context) => storedPage(context, childVersions(context, 'ScenarioVersion'), id, args),
    networkVersion: ({ networkVersionId }, _, context) => load(context, 'NetworkVersion', networkVersionId),
    builtDesign: ({ builtDesignId }, _, context) => find(context, 'Design', builtDesignId),
    problem: async ({ id, terms, networkVersionId }, _, context) => ({
      ...terms,
      scope: id,
      network: await modelOf(context, networkVersionId),
    }),
    gaps: (version, _, context) => gapsOfVersion(context, version),
    failureAnalyses: ({ id }, args, context) => storedPage(context, existingNetworkAnalyses, id, args),
    downloadPath: ({ id }, { format, loadingId }) => downloadPath(globalId('ScenarioVersion', id), format, loadingId),
  },
};
