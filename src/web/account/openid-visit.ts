// The trip to the OpenID provider. Its secret stays in this tab, so no other browser can finish it.
import { mutate } from '../client/request';
import { OpenIdFinishDocument, OpenIdStartDocument, type OpenIdStartInput } from '../generated/graphql';

const KEY = 'pipewright.openid';

interface Visit {
  secret: string;
  /** The page on which it began. */
  from: string;
  invitationToken?: string;
}

export async function leaveForProvider(input: OpenIdStartInput, invitationToken?: string): Promise<void> {
  const { url, secret } = await mutate(OpenIdStartDocument, input);
  if (!url || !secret) return;
  const visit: Visit = { secret, from: location.href.slice(location.origin.length), invitationToken };
  sessionStorage.setItem(KEY, JSON.stringify(visit));
  location.assign(url);
}

export interface Return {
  to: string;
  session?: { token: string } | null;
  error?: Error;
}

async function finish(): Promise<Return> {
  const visit = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Visit | null;
  sessionStorage.removeItem(KEY);
  if (!visit) return { to: '/', error: new Error('This sign-in did not begin in this tab, at this address.') };
  const { secret, from, invitationToken } = visit;
  try {
    const { session } = await mutate(OpenIdFinishDocument, { secret, invitationToken, query: location.search });
    return { to: invitationToken ? '/' : from, session };
  } catch (error) {
    return { to: from, error: error as Error };
  }
}

let finishing: Promise<Return> | undefined;

/** The code works once, however often the page is drawn. */
export const returnFromProvider = (): Promise<Return> => (finishing ??= finish());
