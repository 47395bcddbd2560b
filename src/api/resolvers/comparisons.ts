import { newPipeIn } from '../../formats/results/quantities.js';
import { convertRenewal, convertSegments } from '../../formats/results/result-quantities.js';
import { convertFields } from '../../formats/shared/units.js';
import * as service from '../../services/comparisons/comparisons.js';
import { designLinks } from '../../services/designs/result-rows.js';
import type { Change, DifferenceChangesArgs } from '../../services/generated/types.js';
import type { Changes } from '../../formats/comparison/field-changes.js';
import type { Version } from '../../services/problems/problem-store.js';
import { requestError } from '../../services/shared/errors.js';
import { globalId } from '../../services/shared/ids.js';
import type { NodeType, Rows } from '../../services/shared/rows.js';
import { fixedPage, loadCount, type Connection } from '../connections.js';
import type { Context } from '../context.js';
import { comparisonPath } from '../download.js';
import type { Resolvers } from '../generated/resolvers.js';
import { findById, once } from '../loaders.js';
import { networkOf, networkView } from '../network-view.js';
import type { Difference } from '../sources.js';
import { billOf } from './designs/designs.js';

const PRESSURE_CHANGE = { basePressure: 'length', otherPressure: 'length', change: 'length' } as const;

/** Null unless the caller may see every one. */
async function findAll<Type extends NodeType>(
  context: Context,
  type: Type,
  ids: string[],
): Promise<Rows[Type][] | null> {
  const rows = await Promise.all(ids.map((id) => findById(context, type, id)));
  return rows.every((row) => row !== null) ? rows : null;
}

async function difference(context: Context, [base, other]: Version[]): Promise<Difference> {
  const { units } = await networkView(context, base.networkVersionId);
  return { units, changes: once(() => service.versionChanges(context, base, other)) };
}

function changesPage(changes: () => Promise<Changes>, args: DifferenceChangesArgs): Connection<Change> {
  const items = async (): Promise<Changes> => (await changes()).filter(({ part }) => part === (args.part ?? part));
  return fixedPage({ items }, args);
}

export const comparisons: Resolvers = {
  Query: {
    async networkDifference(_, { baseId, otherId }, context) {
      const versions = await findAll(context, 'NetworkVersion', [baseId, otherId]);
      const sides = versions?.map(({ id }) => ({ networkVersionId: id }));
      return sides ? difference(context, sides) : null;
    },
    async scenarioDifference(_, { baseId, otherId }, context) {
      const versions = await findAll(context, 'ScenarioVersion', [baseId, otherId]);
      return versions && difference(context, versions);
    },
    async designComparison(_, { baseId, otherId }, context) {
      const designs = await findAll(context, 'Design', [baseId, otherId]);
      if (!designs) return null;
      const [base, other] = designs;
      const { units, fromSi } = await networkOf(context, base);
      const inputs = once(() => service.inputChanges(context, base, other, fromSi));
      return { base, other, units, fromSi, inputs, results: once(() => service.resultChanges(context, base, other)) };
    },
    async designTable(_, { ids }, context) {
      if (ids.length === 0 || ids.length > service.MAX_TABLE_DESIGNS) {
        throw requestError(
          'BAD_USER_INPUT',
          `A table takes from 1 to ${service.MAX_TABLE_DESIGNS} designs, not ${ids.length}.`,
        );
      }
      const designs = await findAll(context, 'Design', ids);
      if (!designs) return null;
      const [first] = designs;
      const { units, fromSi } = await networkOf(context, first);
      const rows = designs.map((design) => ({ design, first, fromSi }));
      return { units, rows, currenciesDiffer: designs.some((design) => service.currenciesDiffer(first, design)) };
    },
  },
  Difference: { changes: ({ changes }, args) => changesPage(changes, args) },
  DesignComparison: {
    downloadPath: ({ base, other }, { format }) =>
      comparisonPath(globalId('Design', base.id), globalId('Design', other.id), format),
    currenciesDiffer: ({ base, other }) => service.currenciesDiffer(base, other),
    costChange: ({ base, other }) => service.costChange(base, other),
    periodChange: ({ base, other, fromSi }) =>
      base.period && other.period && { base: base.period, other: other.period, fromSi },
    inputChanges: ({ inputs }, args) => changesPage(inputs, args),
    linkChanges: ({ base, other, results, fromSi }, args) =>
      fixedPage(
        { items: async () => (await results()).links.filter(({ kind }) => kind === (args.kind ?? kind)) },
        args,
        (change) => ({
          ...change,
          baseSegments: convertSegments(change.baseSegments, fromSi),
          otherSegments: convertSegments(change.otherSegments, fromSi),
          baseStandbySegments: convertSegments(change.baseStandbySegments, fromSi),
          otherStandbySegments: convertSegments(change.otherStandbySegments, fromSi),
          baseRenewal: change.baseRenewal && convertRenewal(change.baseRenewal, fromSi),
          otherRenewal: change.otherRenewal && convertRenewal(change.otherRenewal, fromSi),
          costChange: service.currenciesDiffer(base, other) ? null : change.costChange,
        }),
      ),
    pressureChanges: ({ results, fromSi }, args) =>
      fixedPage({ items: async () => (await results()).pressures }, args, (change) =>
        convertFields(change, PRESSURE_CHANGE, fromSi),
      ),
  },
  DesignTableRow: {
    costChange: ({ first, design }) => service.costChange(first, design),
    newPipeLength: ({ design, fromSi }) =>
      fromSi(
        'length',
        newPipeIn(design.quantities).reduce((sum, { length }) => sum + length, 0),
      ),
    loopCount: ({ design }, _, context) => loadCount(context, designLinks('LOOP'), design.id),
    smallestMargin: ({ design, fromSi }) => fromSi('length', design.verification.smallestMargin?.margin) ?? null,
    billOfQuantities: ({ design, fromSi }) => billOf(design, fromSi),
  },
};
