// Every operation passes here before it runs, whether it came by HTTP or by the socket.
import {
  getOperationAST,
  getVariableValues,
  GraphQLError,
  validate,
  visit,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import type { Limits } from '../../services/shared/limits.js';
import { refusal } from './errors.js';
import { sizeOf, type Size } from './operation-size.js';

export interface Operation {
  document: DocumentNode;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

/** Validation compares fields of one name, and fragment spreads, in pairs, which takes seconds for thousands. */
const MAX_REPEATS = 300;
const validDocuments = new WeakSet<DocumentNode>();

export function withCode(code: string, error: GraphQLError): GraphQLError {
  const { nodes, source, positions, message } = error;
  // A message about a variable quotes its value, which may be a whole upload.
  const short = message.length > 1000 ? `${message.slice(0, 500)} ... ${message.slice(-500)}` : message;
  return new GraphQLError(short, { nodes, source, positions, extensions: { code } });
}

function repeatErrors(document: DocumentNode): GraphQLError[] {
  const counts = new Map<string, number>();
  const count = (what: string): void => void counts.set(what, (counts.get(what) ?? 0) + 1);
  visit(document, {
    Field: ({ alias, name }) => count(`the field "${(alias ?? name).value}"`),
    FragmentSpread: () => count('a fragment spread'),
  });
  return [...counts]
    .filter(([, times]) => times > MAX_REPEATS)
    .map(([what, times]) =>
      refusal('LIMIT_EXCEEDED', `The document has ${what} ${times} times; the limit is ${MAX_REPEATS}.`),
    );
}

function documentErrors(schema: GraphQLSchema, document: DocumentNode): GraphQLError[] {
  if (validDocuments.has(document)) return [];
  const repeats = repeatErrors(document);
  if (repeats.length > 0) return repeats;
  const errors = validate(schema, document).map((error) => withCode('GRAPHQL_VALIDATION_FAILED', error));
  if (errors.length === 0) validDocuments.add(document);
  return errors;
}

/** The size of an operation that is valid and within the limits, or else its errors. */
export function checkOperation(schema: GraphQLSchema, limits: Limits, request: Operation): Size | GraphQLError[] {
  const { document, operationName, variables } = request;
  const errors = documentErrors(schema, document);
  if (errors.length > 0) return errors;
  const operation = getOperationAST(document, operationName);
  if (!operation) return [refusal('BAD_REQUEST', 'operationName must name one operation of the document.')];
  const values = getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}, { maxErrors: 50 });
  if (values.errors) return values.errors.map((error) => withCode('BAD_USER_INPUT', error));
  try {
    const size = sizeOf(schema, document, operation, values.coerced);
    const excesses = sizeErrors(limits, size);
    return excesses.length > 0 ? excesses : size;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return [withCode('BAD_USER_INPUT', error)];
  }
}

function sizeErrors(limits: Limits, size: Size): GraphQLError[] {
  const measures = [
    ['depth', size.depth, 'maxDepth'],
    ['number of aliases', size.aliases, 'maxAliases'],
    ['largest page', size.largestPage, 'maxPageSize'],
    ['cost', size.cost, 'maxCost'],
  ] as const;
  return measures
    .filter(([, value, limit]) => value > limits[limit])
    .map(([what, value, limit]) =>
      refusal('LIMIT_EXCEEDED', `The operation's ${what} is ${value}; the limit is ${limits[limit]}.`, { limit }),
    );
}
