// An answer is large only through its lists, so each list is paid for before its items are put together.
import {
  defaultFieldResolver,
  getNullableType,
  isListType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { spend } from '../db/statement-scope.js';

/** A field with arguments is mostly a page, whose statement is put together for each item. */
const WITH_ARGUMENTS = 30;
const workOf = (field: FieldNode): number => (field.arguments?.length ? WITH_ARGUMENTS : 1);

const counted = new WeakMap<SelectionSetNode, number>();

/** A list among them counts as one item here, and pays for its own length. */
function fieldsIn(set: SelectionSetNode | undefined, fragments: GraphQLResolveInfo['fragments']): number {
  if (!set) return 0;
  const count =
    counted.get(set) ??
    set.selections.reduce((sum, one) => {
      const { selectionSet } = one.kind === Kind.FRAGMENT_SPREAD ? fragments[one.name.value] : one;
      return sum + (one.kind === Kind.FIELD ? workOf(one) : 0) + fieldsIn(selectionSet, fragments);
    }, 0);
  counted.set(set, count);
  return count;
}

function paidFor(list: unknown, info: GraphQLResolveInfo): unknown {
  if (list instanceof Promise) return list.then((items) => paidFor(items, info));
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) return list;
  const each = info.fieldNodes.reduce((sum, { selectionSet }) => sum + fieldsIn(selectionSet, info.fragments), 1);
  spend((list as ArrayLike<unknown>).length * each);
  return list;
}

/** Changes the schema's resolvers, those of introspection too. */
export function withListsPaidFor(schema: GraphQLSchema): GraphQLSchema {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  for (const field of types.flatMap((type) => Object.values(type.getFields()))) {
    if (!isListType(getNullableType(field.type))) continue;
    const { resolve = defaultFieldResolver } = field;
    field.resolve = (source, args, context, info) => paidFor(resolve(source, args, context, info), info);
  }
  return schema;
}
