import {
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';

export interface Size {
  depth: number;
  aliases: number;
  largestPage: number;
  /** One for each value that the answer could hold. */
  cost: number;
  /** What each row adds to the cost, where the selection is on a connection. */
  rowCost: number;
}

const NOTHING: Size = { depth: 0, aliases: 0, largestPage: 0, cost: 0, rowCost: 0 };
/** Lists that are not paged, such as a link's segments, are short. */
const UNPAGED_LIST_LENGTH = 2;
const ROW_FIELDS = ['nodes', 'edges'];
/** A model's whole run may hold a thread for seconds, however little is asked of it. */
const WEIGHTS: Record<string, number | undefined> = { 'Query.periodAnalysis': 200_000 };

function together(a: Size, b: Size): Size {
  return {
    depth: Math.max(a.depth, b.depth),
    aliases: a.aliases + b.aliases,
    largestPage: Math.max(a.largestPage, b.largestPage),
    cost: a.cost + b.cost,
    rowCost: a.rowCost + b.rowCost,
  };
}

function definitionOf(parent: GraphQLNamedType | undefined, name: string): GraphQLField<unknown, unknown> | undefined {
  const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined);
}

/**
 * The document must be valid and the variables coerced. A fragment is measured once however often it is spread.
 *
 * @throws GraphQLError where a variable is null in a place that takes no null, which validation cannot see.
 */
export function sizeOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): Size {
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const measured = new Map<SelectionSetNode, Size>();

  function pageOf(definition: GraphQLField<unknown, unknown>, field: FieldNode): number | undefined {
    const { first } = getArgumentValues(definition, field, variables);
    return typeof first === 'number' ? Math.max(0, first) : undefined;
  }

  function ofField(field: FieldNode, parent: GraphQLNamedType | undefined): Size {
    const definition = definitionOf(parent, field.name.value);
    const inner = field.selectionSet ? ofSet(field.selectionSet, getNamedType(definition?.type)) : NOTHING;
    const page = definition && pageOf(definition, field);
    const own = {
      depth: inner.depth + 1,
      aliases: inner.aliases + (field.alias ? 1 : 0),
      largestPage: Math.max(inner.largestPage, page ?? 0),
    };
    const weight = WEIGHTS[`${parent?.name}.${field.name.value}`] ?? 1;
    const each = weight + inner.cost + (page ?? UNPAGED_LIST_LENGTH) * inner.rowCost;
    if (!isListType(getNullableType(definition?.type))) return { ...own, cost: each, rowCost: 0 };
    if (ROW_FIELDS.includes(field.name.value)) return { ...own, cost: 0, rowCost: each };
    return { ...own, cost: UNPAGED_LIST_LENGTH * each, rowCost: 0 };
  }

  function ofSelection(selection: SelectionNode, parent: GraphQLNamedType | undefined): Size {
    for (const directive of schema.getDirectives()) getDirectiveValues(directive, selection, variables);
    if (selection.kind === Kind.FIELD) return ofField(selection, parent);
    const fragment =
      selection.kind === Kind.INLINE_FRAGMENT
        ? selection
        : fragments.find(({ name }) => name.value === selection.name.value);
    if (!fragment) return NOTHING;
    return ofSet(
      fragment.selectionSet,
      fragment.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent,
    );
  }

  function ofSet(set: SelectionSetNode, parent: GraphQLNamedType | undefined): Size {
    const size = measured.get(set) ?? set.selections.map((one) => ofSelection(one, parent)).reduce(together);
    measured.set(set, size);
    return size;
  }

  return ofSet(operation.selectionSet, schema.getRootType(operation.operation) ?? undefined);
}
