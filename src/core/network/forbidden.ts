// A network without the links where no pipe may be laid.
import type { Network } from './problem.js';
import { redirected } from './redirect.js';

export function withoutForbidden<T extends Network>(network: T): T {
  const ids = new Set(network.links.flatMap(({ id, forbidden }) => (forbidden ? id : [])));
  if (ids.size === 0) return network;
  const operation = network.operation && redirected(network.operation, (id) => (ids.has(id) ? [] : [id]));
  if (operation?.leaks) operation.leaks = operation.leaks.filter(({ link }) => !ids.has(link));
  return { ...network, links: network.links.filter(({ id }) => !ids.has(id)), ...(operation && { operation }) };
}
