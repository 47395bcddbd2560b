// Apollo Client and Relay behind one face: `fetch` asks the server, and `cached` reads only the client's own store.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';

const require = createRequire(import.meta.url);
const { createOperationDescriptor, Environment, fetchQuery, Network } = require('relay-runtime');

export function apolloClient({ url, token }, queries, typePolicies?) {
  const link = new HttpLink({ uri: `${url}/graphql`, headers: { authorization: `Bearer ${token}` } });
  const client = new ApolloClient({ link, cache: new InMemoryCache({ typePolicies }) });
  return {
    fetch: (name, variables) => client.query({ query: gql(queries[name]), variables, fetchPolicy: 'network-only' }),
    cached: (name, variables) => client.readQuery({ query: gql(queries[name]), variables }),
  };
}

/** Relay's own compiler, on the schema as shipped. It wants each query in a file of its name. */
export function compileForRelay(queries) {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-relay-'));
  try {
    writeFileSync(join(folder, 'schema.graphql'), readFileSync('schema.graphql'));
    const config = { src: '.', schema: 'schema.graphql', language: 'javascript', eagerEsModules: false };
    writeFileSync(join(folder, 'relay.config.json'), JSON.stringify(config));
    for (const [name, text] of Object.entries(queries))
      writeFileSync(join(folder, `${name}.js`), `graphql\`${text}\`;`);
    execFileSync(require('relay-compiler'), ['--output', 'quiet-with-errors'], {
      cwd: folder,
      env: { FORCE_NO_WATCHMAN: '1' },
    });
    const artifact = (name) => require(join(folder, '__generated__', `${name}Query.graphql.js`));
    return Object.fromEntries(Object.keys(queries).map((name) => [name, artifact(name)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function relayClient(member, compiled, getDataID?) {
  const network = Network.create(({ text }, variables) => member.request(text, variables));
  const environment = new Environment({ network, getDataID });
  return {
    fetch: (name, variables) => fetchQuery(environment, compiled[name], variables).toPromise(),
    cached: (name, variables) => environment.lookup(createOperationDescriptor(compiled[name], variables).fragment).data,
  };
}
