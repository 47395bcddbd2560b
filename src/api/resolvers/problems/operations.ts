// How a network is run over time, converted from SI a page at a time.
import type { Leak, Operation } from '../../../core/network/operation.js';
import { convertOperation } from '../../../formats/problem-file/convert-operation.js';
import { operationOf, type OperationList } from '../../../services/shared/packing.js';
import { fixedPage } from '../../connections.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { once } from '../../loaders.js';
import { listOf } from '../../network-view.js';
import type * as Sources from '../../sources.js';

/** With only one of its lists. The unit of a setting depends on the type of its valve. */
async function converted(context: Context, operation: Sources.Operation, list: OperationList): Promise<Operation> {
  const { network } = operation;
  const [items, valves] = await Promise.all([listOf(context, network, list), listOf(context, network, 'valves')]);
  return convertOperation(operationOf(operation, { [list]: items }), valves, network.fromSi);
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
    patterns: ({ allPatterns, counts }, args) => fixedPage({ items: allPatterns, length: counts.patterns }, args),
    pattern: async ({ allPatterns }, { id }) => (await allPatterns()).find((pattern) => pattern.id === id) ?? null,
    controls(operation, args, context) {
      const items = async (): Promise<Sources.Control[]> =>
        (await converted(context, operation, 'controls')).controls.map((control, at) => ({
          ...control,
          number: at + 1,
        }));
      return fixedPage({ items, length: operation.counts.controls }, args);
    },
    rules(operation, args, context) {
      const items = async (): Promise<Sources.Rule[]> => (await converted(context, operation, 'rules')).rules;
      return fixedPage({ items, length: operation.counts.rules }, args);
    },
    leaks(operation, args, context) {
      const items = async (): Promise<Leak[]> => (await converted(context, operation, 'leaks')).leaks ?? [];
      return fixedPage({ items, length: operation.counts.leaks }, args);
    },
    options: (operation) => convertOperation(operationOf(operation, {}), [], operation.network.fromSi).options ?? null,
  },
  Tank: { canOverflow: (tank) => tank.canOverflow ?? false },
  Control: { disabled: (control) => control.disabled ?? false },
  Rule: { disabled: (rule) => rule.disabled ?? false },
};
