// Builds operations from the schema, so that a new field is tried without anyone listing it.
import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  parse,
  print,
} from 'graphql';
import { schema } from '../../src/api/schema.js';

export const FIELDS = ['Query', 'Mutation', 'Subscription'].flatMap((root) =>
  Object.values(schema.getType(root).getFields()).map((field) => ({ root, field, name: field.name })),
);

const isRequired = (input) => isNonNullType(input.type) && input.defaultValue === undefined;
const isNode = (type) => type.name === 'Node' || type.getInterfaces().some(({ name }) => name === 'Node');

/** Every value among some arguments that is no input object, however deep, with its path. */
export function leavesOf(inputs, path = []) {
  return inputs.flatMap(({ name, type }) => {
    const named = getNamedType(type);
    if (isInputObjectType(named)) return leavesOf(Object.values(named.getFields()), [...path, name]);
    return { path: [...path, name], type: named.name };
  });
}

export const idPaths = (inputs) => leavesOf(inputs).flatMap(({ path, type }) => (type === 'ID' ? [path] : []));

function sampleOf(type, name, wanted, valueFor) {
  const given = valueFor(name, wanted?.length === 0);
  if (isListType(getNullableType(type)) && !Array.isArray(given)) {
    return [sampleOf(getNullableType(type).ofType, name, wanted, valueFor)];
  }
  if (given !== undefined) return given;
  const named = getNamedType(type);
  if (isInputObjectType(named)) return sampleArguments(Object.values(named.getFields()), wanted, valueFor);
  return named.getValues?.()[0].name ?? { Int: 1, Float: 1, Boolean: false, String: 'A' }[named.name];
}

/** Values for what is required and for the `wanted` path. `valueFor(name, isWanted)` may supply any of them. */
export function sampleArguments(inputs, wanted, valueFor) {
  const filled = inputs.filter((input) => isRequired(input) || input.name === wanted?.[0]);
  const rest = (name) => (name === wanted?.[0] ? wanted.slice(1) : undefined);
  return Object.fromEntries(filled.map(({ name, type }) => [name, sampleOf(type, name, rest(name), valueFor)]));
}

function literalArguments({ name, args }) {
  const literals = args.filter(isRequired).map((argument) => {
    const type = getNamedType(argument.type);
    const text = { link: '"R-A"', pattern: '"day"' }[name] ?? '"A"';
    return `${argument.name}: ${type.getValues?.()[0].name ?? (['Int', 'Float'].includes(type.name) ? 1 : text)}`;
  });
  if (args.some((argument) => argument.name === 'first')) literals.push('first: 3');
  return literals.length > 0 ? `(${literals.join(', ')})` : '';
}

/** Every field of a type, down to the ids of the other nodes that it leads to. */
export function everyField(output, isTop = true) {
  const type = getNamedType(output);
  if (isLeafType(type)) return '';
  if (isNode(type) && !isTop) return '{ id }';
  if (!type.getInterfaces().length && schema.getPossibleTypes(type).length > 0) {
    const alias = (member) => `... on ${member.name} ${everyField(member, isTop)}`;
    return `{ ${schema.getPossibleTypes(type).map(alias).join(' ')} }`;
  }
  const fields = Object.values(type.getFields()).map((field) => {
    const selection = type.name.endsWith('Edge') && field.name === 'node' ? null : everyField(field.type, false);
    return selection === null ? '' : `${field.name}${literalArguments(field)} ${selection}`;
  });
  return `{ ${fields.join(' ')} }`;
}

/** An operation on one root field, whose arguments are variables of the same names. */
export function operationOn(root, field, selection = everyField(field.type)) {
  const list = (format) => (field.args.length > 0 ? `(${field.args.map(format).join(', ')})` : '');
  const declared = list(
    ({ name, type, defaultValue }) => `$${name}: ${defaultValue === undefined ? type : getNullableType(type)}`,
  );
  return `${root.toLowerCase()} ${declared} { ${field.name}${list(({ name }) => `${name}: $${name}`)} ${selection} }`;
}

export const idsIn = (answer) => JSON.stringify(answer).match(/(?<=")(?!Problem_)[A-Z]\w+_[0-9a-f-]{36}(?=")/g) ?? [];

/**
 * Asks for every field of an object, and of every object that those lead to. Each field is asked for by itself, so that
 * a refused one hides no other. `within(id, type)` gives the selection, with `FIELD` for the field, that reaches an object.
 */
export async function crawl(client, firstId, within) {
  const answers = new Map([[firstId, undefined]]);
  for (const id of answers.keys()) {
    const type = schema.getType(id.split('_')[0]);
    const fields = parse(everyField(type)).definitions[0].selectionSet.selections;
    const asked = fields.map((field) => `${field.name.value}: ${within(id, type.name).replace('FIELD', print(field))}`);
    answers.set(id, await client.request(`{ ${asked.join(' ')} }`));
    for (const found of idsIn(answers.get(id))) if (!answers.has(found)) answers.set(found, undefined);
  }
  return answers;
}
