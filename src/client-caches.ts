// Settings for the caches of GraphQL clients. It imports nothing, so that a browser's bundle can take it.

type Fields = Readonly<Record<string, unknown>>;

interface TypePolicy {
  keyFields?: (object: Fields) => string | false;
  merge?: true;
}

/** Their `id` is the engineer's own, and repeats between versions. A condition's is that of what it tests. */
const LOCAL_TYPES = [
  'Source',
  'Junction',
  'Link',
  'Pump',
  'Valve',
  'Loading',
  'LoadingJunction',
  'Pattern',
  'Rule',
  'Condition',
];

const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** For `new InMemoryCache({ typePolicies })`. An element without `cacheKey` is kept inside its parent. */
export const apolloTypePolicies: Record<string, TypePolicy> = {
  ...Object.fromEntries(
    LOCAL_TYPES.map((type): [string, TypePolicy] => [type, { keyFields: ({ cacheKey }) => textOf(cacheKey) ?? false }]),
  ),
  // These have no id and never change, so what one query read of them need not displace what another did.
  NetworkModel: { merge: true },
  Operation: { merge: true },
};

/** For `new Environment({ getDataID })`. Relay keeps an object that has no id by its path. */
export function relayGetDataID(object: Fields, typeName: string): string | undefined {
  return textOf(LOCAL_TYPES.includes(typeName) ? object.cacheKey : object.id);
}
