// A real OpenID provider on loopback, with a sign-in page that asks only who you are.
import { generateKeyPairSync } from 'node:crypto';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { listen } from '../../src/api/server/listener.js';

const FORM = '<form method="post"><label>Who <input name="who"></label><button>Continue</button></form>';
const newKey = () => generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });

/** `people` holds each subject's claims, and `settings` is what a server at `publicUrl` needs. */
export async function startProvider(publicUrl: string) {
  const listener = await listen('127.0.0.1', 0);
  const people = new Map();
  const requests = [];
  const [clientId, clientSecret] = ['pipewright', 'a secret & more'];
  const provider = new Provider(listener.url, {
    clients: [{ client_id: clientId, client_secret: clientSecret, redirect_uris: [`${publicUrl}/openid`] }],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    cookies: { keys: ['test'] },
    jwks: { keys: [newKey()] },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    // Its own pages load a font from another host.
    features: { devInteractions: { enabled: false } },
    renderError: (context, { error }) => void (context.body = error),
    pkce: { required: () => true },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...people.get(sub) }) }),
  });

  async function interact(request, response) {
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(FORM);
    const accountId = new URLSearchParams(await text(request)).get('who');
    if (!people.has(accountId)) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId });
    grant.addOIDCScope('openid email profile');
    return provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  const handle = provider.callback();
  listener.serve((request, response) => {
    requests.push(request.url);
    void (request.url.startsWith('/interaction/') ? interact : handle)(request, response);
  });
  const settings = { issuer: listener.url, clientId, clientSecret, publicUrl, name: 'Company', domains: [] };
  return { people, requests, settings, stop: () => listener.close() };
}

/** Does what a new browser does at the provider, and returns the query with which it is sent back. */
export async function visit(start: string, who: string) {
  const cookies = new Map();
  for (let url = new URL(start); ;) {
    if (url.pathname === '/openid') return url.search;
    const form = url.pathname.startsWith('/interaction/') && { method: 'POST', body: new URLSearchParams({ who }) };
    const response = await fetch(url, {
      ...form,
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
    });
    const body = await response.text();
    if (!response.headers.has('location')) throw new Error(`The provider answered ${response.status}: ${body}`);
    for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    url = new URL(response.headers.get('location'), url);
  }
}
