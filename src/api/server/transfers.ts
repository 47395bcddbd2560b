// GET /exports/PROJECT_ID and POST /imports/TEAM_ID. A project file is too large for a GraphQL request.
import { pipeline } from 'node:stream/promises';
import { GraphQLError } from 'graphql';
import { InputError } from '../../core/network/fault.js';
import { Refusal } from '../../services/shared/errors.js';
import { globalId } from '../../services/shared/ids.js';
import { exportProject, importProject } from '../../services/transfers/transfers.js';
import { attachmentHeaders, EXPORTS, IMPORTS } from '../download.js';
import { sendText } from './exchange.js';
import type { ApiRoute, Gateway } from './gateway.js';

const STALL_MILLISECONDS = 60_000;

/** There are no `userErrors` here, so the first stands as the request's error, with its own code. */
function asRequestError(error: unknown): never {
  const { code, message } =
    (error instanceof Refusal && error.userErrors[0]) || (error instanceof InputError && error.faults[0]) || {};
  throw message ? new GraphQLError(message, { extensions: { code } }) : error;
}

export function exportRoute({ callers }: Gateway): ApiRoute {
  return {
    name: '/exports',
    matches: (path) => path.startsWith(EXPORTS),
    methods: ['GET'],
    handle: ({ url, response, closed }, { caller, context }) =>
      exportProject(context, url.pathname.slice(EXPORTS.length), closed, ({ name, bytes, warnings, content }) => {
        callers.chargeAnswer(caller, bytes);
        response
          .setTimeout(STALL_MILLISECONDS)
          .writeHead(200, attachmentHeaders(name, 'application/gzip', bytes, warnings));
        return pipeline(content, response);
      }).catch(asRequestError),
  };
}

export const importRoute: ApiRoute = {
  name: '/imports',
  matches: (path) => path.startsWith(IMPORTS),
  methods: ['POST'],
  async handle({ url, request, response, closed, facts }, { context }) {
    facts.isMutation = true;
    const upload = request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    const { projectId, warnings } = await importProject(context, url.pathname.slice(IMPORTS.length), closed, upload)
      .catch(asRequestError)
      // The rest of a refused file is dropped, so that the client gets the answer and not a reset.
      .finally(() => request.resume());
    const answer = JSON.stringify({ projectId: globalId('Project', projectId), warnings });
    sendText(response, 201, answer, { 'content-type': 'application/json; charset=utf-8' });
  },
};
