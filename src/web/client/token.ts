// The session's bearer token, shared by all tabs.
const KEY = 'pipewright.token';
const listeners = new Set<() => void>();
const announce = (): void => listeners.forEach((listener) => listener());

window.addEventListener('storage', ({ key }) => {
  if (key === KEY || key === null) announce();
});

/** A share link's page acts as the link alone, whoever is signed in. Its secret stays after the # and is never stored. */
export const isSharedPage = /^\/shared\/?$/.test(location.pathname);

if (isSharedPage) window.addEventListener('hashchange', () => location.reload());

export const currentToken = (): string | null => (isSharedPage ? location.hash.slice(1) : localStorage.getItem(KEY));

export function setToken(token: string | null): void {
  // The link has ended, which the page will now say.
  if (isSharedPage) return location.reload();
  if (token === currentToken()) return;
  if (token) localStorage.setItem(KEY, token);
  else localStorage.removeItem(KEY);
  announce();
}

export function onTokenChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Serves as HTTP headers and as the socket's connection parameters. */
export function credentials(): Record<string, string> {
  const token = currentToken();
  return token ? { authorization: `Bearer ${token}` } : {};
}
