import * as service from '../../services/networks/networks.js';
import { archiving, rename } from '../../services/shared/rename-and-archive.js';
import { childVersions, versions } from '../../services/shared/versions.js';
import { loadFirst, storedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';
import { find, found, load } from '../loaders.js';
import { returning } from '../mutation.js';
import { author, project } from './nodes.js';
import { modelOf } from './problems/cache-keys.js';

export const networks: Resolvers = {
  Mutation: {
    networkCreate: returning('Network', service.createNetwork),
    networkImport: returning('Network', service.importNetwork),
    networkFork: returning('Network', service.forkNetwork),
    networkRevise: returning('NetworkVersion', service.reviseNetwork),
    networkRestore: returning('NetworkVersion', service.restoreNetwork),
    networkUpdate: returning('Network', (caller, { networkId, name }) => rename(caller, 'Network', networkId, name)),
    networkArchive: returning('Network', archiving('Network', 'Archive')),
    networkUnarchive: returning('Network', archiving('Network', 'Unarchive')),
  },
  Network: {
    project,
    latestVersion: ({ id }, _, context) => loadFirst(context, versions('NetworkVersion'), id).then(found),
    version: ({ id }, { number }, context) => loadFirst(context, versions('NetworkVersion', number), id),
    versions: ({ id }, args, context) => storedPage(context, versions('NetworkVersion'), id, args),
  },
  NetworkVersion: {
    author,
    network: ({ networkId }, _, context) => load(context, 'Network', networkId),
    parent: ({ parentId }, _, context) => find(context, 'NetworkVersion', parentId),
    children: ({ id }, args, context) => storedPage(context, childVersions(context, 'NetworkVersion'), id, args),
    model: ({ id }, _, context) => modelOf(context, id),
  },
};
