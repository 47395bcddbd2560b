import type { TypedDocumentString, UserErrorFragment } from '../generated/graphql';
import { ApiError, hasCode, Refusal, type GraphqlError } from './errors';
import { credentials, currentToken, setToken } from './token';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

interface Answer<Result> {
  data?: Result;
  errors?: GraphqlError[];
}

const UNREACHABLE = { message: 'The server cannot be reached.', extensions: { code: 'UNREACHABLE_SERVER' } };

export async function authorizedFetch(path: string, body?: string | File): Promise<Response> {
  const headers = { ...credentials(), ...(typeof body === 'string' && { 'content-type': 'application/json' }) };
  try {
    return await fetch(path, { method: body ? 'POST' : 'GET', headers, body });
  } catch {
    throw new ApiError(UNREACHABLE);
  }
}

/** A proxy in front of the server may answer with something other than JSON. */
export function answerOf<Result>(response: Response): Promise<Answer<Result>> {
  const message = `The server answered with status ${response.status}.`;
  return response.json().catch(() => ({ errors: [{ ...UNREACHABLE, message }] })) as Promise<Answer<Result>>;
}

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  const token = currentToken();
  const response = await authorizedFetch('/graphql', JSON.stringify({ query: operation.toString(), variables }));
  const { data, errors } = await answerOf<Result>(response);
  if (data && !errors) return data;
  const error = new ApiError(errors?.[0] ?? UNREACHABLE);
  // A late answer to an old session must not end a new one.
  if (hasCode(error, 'UNAUTHENTICATED') && token === currentToken()) setToken(null);
  throw error;
}

/** Every mutation takes one `input`. Ours all call their field `payload`, so that one function can unwrap them. */
export async function mutate<Payload extends { userErrors: UserErrorFragment[] }, Input>(
  operation: Operation<{ payload: Payload }, { input: Input }>,
  input: NoInfer<Input>,
): Promise<Payload> {
  const { payload } = await request(operation, { input });
  if (payload.userErrors.length > 0) throw new Refusal(payload.userErrors);
  return payload;
}
