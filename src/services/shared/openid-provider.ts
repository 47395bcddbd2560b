// The conversation with an OpenID provider: the authorisation code flow, with PKCE, state and nonce.
import { createHmac } from 'node:crypto';
import * as oidc from 'openid-client';
import type { Logger } from 'pino';
import { refusal, type Refusal } from './errors.js';

export interface OpenIdSettings {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  /** The origin at which browsers reach the dashboard. */
  publicUrl: string;
  /** What the dashboard calls the provider. */
  name: string;
  /** In lower case. A verified address in one of these gets an account without an invitation. */
  domains: string[];
}

/** Who the provider says has signed in. */
export interface Person {
  issuer: string;
  subject: string;
  name?: string;
  email?: string;
  isEmailVerified: boolean;
}

const RETURN_PATH = '/openid';
const TIMEOUT_SECONDS = 10;
const DISCOVERY_MILLISECONDS = 3_600_000;
/** Of the sign-in at the provider that confirms a session. */
const CONFIRMATION_AGE_SECONDS = 300;

/** All three follow from the secret that only the browser holds, so no server has to remember them. */
function checksFor(secret: string): Record<'state' | 'nonce' | 'verifier', string> {
  const derived = (use: string): string => createHmac('sha256', secret).update(use).digest('base64url');
  return { state: derived('state'), nonce: derived('nonce'), verifier: derived('verifier') };
}

/** The standard's default is the header, but providers disagree on how to escape a secret there. */
function clientAuthentication(secret: string | undefined): oidc.ClientAuth {
  if (secret === undefined) return oidc.None();
  return (server, ...request) => {
    const takesForm = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    (takesForm ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret)(server, ...request);
  };
}

const textOf = (claim: unknown): string | undefined => (typeof claim === 'string' && claim.trim()) || undefined;

/** It asks nothing of the provider until someone signs in, so the server starts while the provider is down. */
export class OpenIdProvider {
  private known?: { configuration: oidc.Configuration; until: number };
  private readonly returnUrl: string;

  constructor(
    readonly settings: OpenIdSettings,
    private readonly log: Logger,
  ) {
    this.returnUrl = new URL(RETURN_PATH, settings.publicUrl).href;
  }

  /** Where to send the browser. `afresh` has the person sign in there again. */
  async authorizationUrl(secret: string, afresh: boolean): Promise<string> {
    const { state, nonce, verifier } = checksFor(secret);
    return oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: this.returnUrl,
      scope: 'openid email profile',
      state,
      nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...(afresh && { prompt: 'login', max_age: String(CONFIRMATION_AGE_SECONDS) }),
    }).href;
  }

  /** Exchanges the code in the query with which the browser came back. */
  async identify(secret: string, query: string, afresh: boolean): Promise<Person> {
    const { state, nonce, verifier } = checksFor(secret);
    const url = Object.assign(new URL(this.returnUrl), { search: query });
    const configuration = await this.configuration();
    try {
      const tokens = await oidc.authorizationCodeGrant(configuration, url, {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
        maxAge: afresh ? CONFIRMATION_AGE_SECONDS : undefined,
      });
      // The library has refused an answer without an ID token, since a nonce was expected.
      const claims = tokens.claims() as oidc.IDToken;
      const asksMore = claims.email_verified === undefined && configuration.serverMetadata().userinfo_endpoint;
      const more = asksMore ? await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub) : undefined;
      // An address and its verification must come from the same place.
      const { email, email_verified } = more?.email ? more : claims;
      const person = { name: textOf(claims.name ?? more?.name), email: textOf(email) };
      return { ...person, issuer: claims.iss, subject: claims.sub, isEmailVerified: email_verified === true };
    } catch (error) {
      throw this.failure(
        error,
        error instanceof oidc.AuthorizationResponseError ? 'did not sign you in' : 'did not confirm this sign-in',
      );
    }
  }

  private async configuration(): Promise<oidc.Configuration> {
    if (this.known && Date.now() < this.known.until) return this.known.configuration;
    const { issuer, clientId, clientSecret } = this.settings;
    // Settings allow plain HTTP only on loopback.
    const execute = [
      oidc.enableNonRepudiationChecks,
      ...(issuer.startsWith('http:') ? [oidc.allowInsecureRequests] : []),
    ];
    try {
      const options = { execute, timeout: TIMEOUT_SECONDS };
      const configuration = await oidc.discovery(
        new URL(issuer),
        clientId,
        {},
        clientAuthentication(clientSecret),
        options,
      );
      this.known = { configuration, until: Date.now() + DISCOVERY_MILLISECONDS };
      return configuration;
    } catch (error) {
      throw this.failure(error, 'cannot be reached, or is not set up as this server expects');
    }
  }

  /** Only messages are logged, because the library's errors carry tokens and claims. */
  private failure(error: unknown, what: string): Refusal {
    const { message, cause, error: code } = error as Error & { error?: string };
    this.log.warn({ code, cause: cause instanceof Error ? cause.message : undefined }, `OpenID Connect: ${message}`);
    const reason = code && /^\w{1,64}$/.test(code) ? ` (${code})` : '';
    return refusal('PROVIDER_ERROR', `${this.settings.name} ${what}${reason}. Try again, or ask an administrator.`);
  }
}
