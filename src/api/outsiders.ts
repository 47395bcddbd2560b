// Closes to link holders and guests every field that is not listed as open, so that a new one shows them nothing.
import {
  defaultFieldResolver,
  getNamedType,
  isNonNullType,
  type GraphQLField,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { isMember } from '../services/shared/access.js';
import { requestError } from '../services/shared/errors.js';
import { OPEN_TO_GUESTS, OPEN_TO_LINKS } from '../services/sharing/open-fields.js';
import { fixedPage } from './connections.js';
import type { Context } from './context.js';

interface Row {
  id: string;
  teamId?: string;
}

type Type = GraphQLObjectType<Row, Context>;
type Field = GraphQLField<Row, Context>;

function close(
  type: Type,
  open: string[],
  isOutsider: (row: Row, context: Context) => boolean,
  answer: (field: Field) => unknown,
): void {
  for (const field of Object.values(type.getFields()).filter(({ name }) => !open.includes(name))) {
    const resolve = field.resolve ?? defaultFieldResolver;
    field.resolve = (row, args, context, info) =>
      isOutsider(row, context) ? answer(field) : resolve(row, args, context, info);
  }
}

function refuseLink({ name }: Field): never {
  throw requestError('FORBIDDEN', `A share link does not show "${name}".`);
}

/** A client that was written for members must go on working for a guest. */
function emptyAnswer({ name, type }: Field): unknown {
  if (getNamedType(type).name.endsWith('Connection')) return fixedPage([], { first: 0 });
  if (isNonNullType(type)) throw requestError('FORBIDDEN', `Only the team's members see "${name}".`);
  return null;
}

export function closeToOutsiders(schema: GraphQLSchema): void {
  const nodeTypes = schema.getPossibleTypes(schema.getType('Node') as GraphQLInterfaceType);
  for (const type of [schema.getQueryType(), ...nodeTypes] as Type[]) {
    close(type, OPEN_TO_LINKS[type.name] ?? [], (_, { link }) => link !== undefined, refuseLink);
  }
  const isGuest = ({ id, teamId = id }: Row, context: Context): boolean => !isMember(context, teamId);
  for (const [name, open] of Object.entries(OPEN_TO_GUESTS)) {
    close(schema.getType(name) as Type, open, isGuest, emptyAnswer);
  }
}
