import * as deletions from '../../services/deletions/requests.js';
import { globalId } from '../../services/shared/ids.js';
import { EXPORTS, IMPORTS } from '../download.js';
import type { Resolvers } from '../generated/resolvers.js';
import { returning } from '../mutation.js';

export const leaving: Resolvers = {
  Mutation: {
    projectDelete: returning('Project', deletions.deleteProject),
    projectUndelete: returning('Project', deletions.undeleteProject),
    teamDelete: returning('Team', deletions.deleteTeam),
    teamUndelete: returning('Team', deletions.undeleteTeam),
    userDelete: returning('User', deletions.deleteUser),
    userUndelete: returning('User', deletions.undeleteUser),
  },
  Team: { projectImportPath: ({ id }) => IMPORTS + globalId('Team', id) },
  Project: { exportPath: ({ id }) => EXPORTS + globalId('Project', id) },
};
