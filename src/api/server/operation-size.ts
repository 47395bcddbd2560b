import {
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  GraphQLError,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { pageSize } from '../../services/shared/pages.js';

export interface Size {
  depth: number;
  aliases: number;
  largestPage: number;
  /** One for each value that the answer could hold, and the weights of the fields that do more. */
  cost: number;
  /** What each row adds to the cost, where the selection is on a connection. */
  rowCost: number;
}

const NOTHING: Size = { depth: 0, aliases: 0, largestPage: 0, cost: 0, rowCost: 0 };
/** Lists that are not paged, such as a link's segments, are short. */
const UNPAGED_LIST_LENGTH = 2;
const ROW_FIELDS = ['nodes', 'edges'];
/** Lists that grow with a network or a history. Counting one reads all of it. */
const LONG_LISTS = [
  'Run',
  'Design',
  'Activity',
  'RunEvent',
  'DesignLink',
  'JunctionResult',
  'JunctionSummary',
  'LinkResult',
  'LinkFailure',
  'JunctionReliability',
  'HydrantFlow',
];
const COUNT = 100;
/** Of filtering or sorting such a list, which may read all of it however small the page. */
const SEARCH = 500;
/** Of reading whole networks or designs and working on them in a thread. */
const CALCULATION = 50_000;
/** Arguments that make the page of a list a search. */
const SEARCH_ARGUMENTS = ['filter', 'orderBy', 'role'];
/** Fields whose work is out of proportion to their answer. */
const WEIGHTS: Record<string, number | undefined> = {
  ...Object.fromEntries(LONG_LISTS.map((list) => [`${list}Connection.totalCount`, COUNT])),
  'Design.bindingJunctions': SEARCH,
  'DesignTableRow.loopCount': SEARCH,
  'FailureReport.link': SEARCH,
  'Study.reliabilityPoints': SEARCH,
  'ScenarioVersion.gaps': CALCULATION,
  // Words that are each common, but seldom together, are looked for among all the matches of one.
  'Query.search': CALCULATION,
  'Query.importPreview': CALCULATION,
  'ImportPreview.tables': CALCULATION,
  'Query.hydraulicAnalysis': CALCULATION,
  'Query.networkDifference': CALCULATION,
  'Query.scenarioDifference': CALCULATION,
  'Query.designComparison': CALCULATION,
  // A model's whole run may hold a thread for seconds, however little is asked of it.
  'Query.periodAnalysis': 200_000,
};

function weightOf(parent: GraphQLNamedType | undefined, field: FieldNode, values: Record<string, unknown>): number {
  const searches = 'first' in values && SEARCH_ARGUMENTS.some((name) => values[name] != null);
  return WEIGHTS[`${parent?.name}.${field.name.value}`] ?? (searches ? SEARCH : 1);
}

/** A resolver cannot tell a `first` that was given from its default. */
function requireOneEnd(field: FieldNode, variables: Record<string, unknown>): void {
  const isGiven = (argument: string): boolean =>
    (field.arguments ?? []).some(
      ({ name, value }) => name.value === argument && valueFromASTUntyped(value, variables) != null,
    );
  if (isGiven('last') && isGiven('first'))
    throw new GraphQLError('Give "first" or "last", not both.', { nodes: field });
}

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
 * @throws GraphQLError where a variable is null in a place that takes no null, which validation cannot see,
 * or where a page has both `first` and `last`.
 */
export function sizeOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): Size {
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const measured = new Map<SelectionSetNode, Size>();

  function ofField(field: FieldNode, parent: GraphQLNamedType | undefined): Size {
    const definition = definitionOf(parent, field.name.value);
    const inner = field.selectionSet ? ofSet(field.selectionSet, getNamedType(definition?.type)) : NOTHING;
    const values = definition ? getArgumentValues(definition, field, variables) : {};
    const page = 'first' in values ? Math.max(0, pageSize(values)) : undefined;
    requireOneEnd(field, variables);
    const own = {
      depth: inner.depth + 1,
      aliases: inner.aliases + (field.alias ? 1 : 0),
      largestPage: Math.max(inner.largestPage, page ?? 0),
    };
    const weight = weightOf(parent, field, values);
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
