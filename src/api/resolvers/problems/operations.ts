// How a network is run over time, converted from SI a page at a time.
import type { Operation } from '../../../core/network/operation.js';
import { convertOperation } from '../../../formats/problem-file/convert-operation.js';
import { operationOf, type OperationList } from '../../../services/shared/packing.js';
import type { PageRequest } from '../../../services/shared/pages.js';
import { fixedPage, type Connection } from '../../connections.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { once } from '../../loaders.js';
import { listOf } from '../../network-view.js';
import type * as Sources from '../../sources.js';

/** Reads only one of the operation's lists, and the valves: the unit of a setting depends on the type of its valve. */
function pageOf<Item extends object>(list: OperationList, itemsOf: (converted: Operation) => Item[]) {
  return (
    operation: Sources.Operation,
    request: PageRequest,
    context: Context,
  ): Connection<Item & Pick<Sources.Operation, 'network'>> => {
    const { network, counts } = operation;
    const items = async (): Promise<Item[]> => {
      const [stored, valves] = await Promise.all([listOf(context, network, list), listOf(context, network, 'valves')]);
      return itemsOf(convertOperation(operationOf(operation, { [list]: stored }), valves, network.fromSi));
    };
    return fixedPage({ items, length: counts[list] }, request, (item) => ({ ...item, network }));
  };
}

export const operations: Resolvers = {
  NetworkModel: {
    operation: (network, _, context) =>
      network.operation && {
        ...network.operation,
        network,
        allPatterns: once(() => listOf(context, network, 'patterns')),
      },
  },
  Operation: {
    patterns: ({ allPatterns, counts, network }, args) =>
      fixedPage({ items: allPatterns, length: counts.patterns }, args, (pattern) => ({ ...pattern, network })),
    pattern: async ({ allPatterns, network }, { id }) => {
      const pattern = (await allPatterns()).find((each) => each.id === id);
      return pattern ? { ...pattern, network } : null;
    },
    controls: pageOf('controls', ({ controls }) => controls.map((control, at) => ({ ...control, number: at + 1 }))),
    rules: pageOf('rules', ({ rules }) => rules),
    leaks: pageOf('leaks', ({ leaks = [] }) => leaks),
    options: (operation) => convertOperation(operationOf(operation, {}), [], operation.network.fromSi).options ?? null,
  },
  Tank: { canOverflow: (tank) => tank.canOverflow ?? false },
  Control: { disabled: (control) => control.disabled ?? false },
  Rule: { disabled: (rule) => rule.disabled ?? false },
};
