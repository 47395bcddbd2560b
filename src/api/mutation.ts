// Turns a service into a mutation's resolver.
import { toTheEnd } from '../db/statement-scope.js';
import { actorOf } from '../services/accounts/credentials.js';
import type { UserError } from '../services/generated/types.js';
import type { Imported } from '../services/problems/from-input.js';
import { QueueFullError } from '../services/runs/queue.js';
import { refuseReadOnly, type Actor, type Caller } from '../services/shared/caller.js';
import { Refusal, userError, type ImportWarning } from '../services/shared/errors.js';
import type { NodeType, Rows } from '../services/shared/rows.js';
import type { Context } from './context.js';
import { forgetLoaded, load } from './loaders.js';

interface Notes {
  userErrors: UserError[];
  warnings: ImportWarning[];
}

type Service<Input, Result> = (caller: Caller, input: Input) => Promise<Result>;
type Resolver<Input, Payload> = (
  root: unknown,
  args: { input: Input },
  context: Context,
) => Promise<Partial<Payload> & Notes>;

/** Any other error is the server's, and goes on to be logged and masked. */
export async function withUserErrors<Payload>(work: () => Promise<Payload>): Promise<Partial<Payload> & Notes> {
  const nothing: Partial<Payload> = {};
  try {
    return { userErrors: [], warnings: [], ...(await work()) };
  } catch (error) {
    if (error instanceof Refusal) return { ...nothing, userErrors: error.userErrors, warnings: error.warnings };
    if (error instanceof QueueFullError)
      return { ...nothing, userErrors: [userError('QUEUE_FULL', error.message)], warnings: [] };
    throw error;
  }
}

async function presentActor({ db, actor }: Context): Promise<Actor | undefined> {
  return actor && actorOf(db, actor.credential.secretHash);
}

export function mutation<Input, Result, Payload>(
  service: Service<Input, Result>,
  payloadOf: (result: Result, context: Context) => Payload | Promise<Payload>,
): Resolver<Input, Payload> {
  return (_, { input }, context) =>
    withUserErrors(async () => {
      // A request may have waited long for its turn or its upload.
      const before = (context.actor = await presentActor(context));
      refuseReadOnly(context);
      // A link is only for reading, so here its holder is a stranger.
      context.link = undefined;
      const result = await toTheEnd(() => service(context, input));
      forgetLoaded(context);
      const now = await presentActor(context);
      // A caller who has just ended its own token still gets this answer, but nothing after it.
      context.actor = now ?? before;
      const payload = await payloadOf(result, context);
      if (before && !now) context.actor = undefined;
      return payload;
    });
}

/** For a service that returns the id of the one row that its payload holds. */
export function returning<Type extends NodeType, Input>(
  type: Type,
  service: Service<Input, string | Imported<string>>,
): Resolver<Input, Record<Uncapitalize<Type>, Rows[Type]>> {
  const field = `${type[0].toLowerCase()}${type.slice(1)}`;
  return mutation(service, async (result, context) => {
    const { value, warnings } = typeof result === 'string' ? { value: result, warnings: [] } : result;
    return { warnings, ...({ [field]: await load(context, type, value) } as Record<Uncapitalize<Type>, Rows[Type]>) };
  });
}
