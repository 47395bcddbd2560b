import { convertBuildability, ruleInWords } from '../../../formats/results/buildability.js';
import { newPipeIn, type Quantity } from '../../../formats/results/quantities.js';
import {
  convertDuties,
  convertRenewal,
  convertRestCheck,
  convertSegments,
  DESIGNED_SOURCE,
  SECOND_STATE,
} from '../../../formats/results/result-quantities.js';
import { checksInWords, exceptionsOf, warningsInWords } from '../../../formats/results/words.js';
import { converterOf, convertFields, type Convert } from '../../../formats/shared/units.js';
import { designAnalyses } from '../../../services/analyses/failure-analyses.js';
import * as annotations from '../../../services/designs/annotations.js';
import { costOf } from '../../../services/designs/design-store.js';
import { bindingJunctions, designLinks } from '../../../services/designs/result-rows.js';
import { steadyScopeOf } from '../../../services/designs/scope.js';
import { designTitle, variationInWords } from '../../../services/designs/title.js';
import { isVariant } from '../../../services/problems/variation.js';
import { globalId } from '../../../services/shared/ids.js';
import { NO_ELEMENTS, operationOf } from '../../../services/shared/packing.js';
import type { DesignRow } from '../../../services/shared/rows.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Context } from '../../context.js';
import { downloadPath } from '../../download.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { found, load } from '../../loaders.js';
import { mutation, returning } from '../../mutation.js';
import { listOf, networkOf } from '../../network-view.js';
import type * as Sources from '../../sources.js';
import { shownResult } from '../analyses/hydraulic-analyses.js';
import { author, project, scenarioVersion } from '../nodes.js';
import { modelUnder } from '../problems/cache-keys.js';
import { findLink, problemOf } from '../problems/problems.js';

/** In metres. Well above what the solvers leave, and below what matters to anyone. */
const BINDING_MARGIN = 0.01;

export function billOf({ quantities }: DesignRow, fromSi: Convert): Quantity[] {
  return shownQuantities(newPipeIn(quantities), fromSi);
}

function shownQuantities(quantities: Quantity[], fromSi: Convert): Quantity[] {
  return quantities.map((quantity) =>
    convertFields(quantity, { diameter: 'diameter', length: 'length', maxPressure: 'length' }, fromSi),
  );
}

async function problem(design: DesignRow, context: Context): Promise<Sources.Problem> {
  return problemOf(context, await load(context, 'Run', design.runId));
}

async function statesOf(design: DesignRow, context: Context): Promise<Sources.HydraulicState[]> {
  const { network } = await problem(design, context);
  return design.loadings.map((loading) => ({ ...loading, designId: design.id, network }));
}

export const designs: Resolvers = {
  Mutation: {
    designUpdate: returning('Design', annotations.updateDesign),
    commentCreate: returning('Comment', annotations.createComment),
    commentUpdate: returning('Comment', annotations.updateComment),
    commentDelete: mutation(annotations.deleteComment, (id) => ({ deletedCommentId: globalId('Comment', id) })),
  },
  Design: {
    author,
    project,
    scenarioVersion,
    isBaseline: async ({ id, projectId }, _, context) =>
      (await load(context, 'Project', projectId)).baselineDesignId === id,
    run: ({ runId }, _, context) => load(context, 'Run', runId),
    problem: (design, _, context) => problem(design, context),
    units: async (design, _, context) => (await networkOf(context, design)).units,
    cost: costOf,
    async title(design, _, context) {
      const run = await load(context, 'Run', design.runId);
      const version = await load(context, 'ScenarioVersion', design.scenarioVersionId);
      return designTitle(design, run, version.number, (await networkOf(context, design)).units);
    },
    isVariant: async ({ runId }, _, context) => isVariant(await load(context, 'Run', runId)),
    async warnings(design, _, context) {
      const run = await load(context, 'Run', design.runId);
      const variation = variationInWords(run, (await networkOf(context, design)).units);
      return [
        ...(variation ? [`A study made this design for ${variation}, and not for the scenario as it stands.`] : []),
        ...warningsInWords({ cost: costOf(design) }),
      ];
    },
    async buildability(design, _, context) {
      if (!design.buildability) return null;
      const { units } = await networkOf(context, design);
      const { rules, extraCost } = convertBuildability(units, design.buildability);
      return { extraCost, rules: rules.map((check) => ({ ...check, summary: ruleInWords(units, check) })) };
    },
    billOfQuantities: async (design, _, context) => billOf(design, (await networkOf(context, design)).fromSi),
    billOfWorks: async (design, _, context) =>
      shownQuantities(design.quantities, (await networkOf(context, design)).fromSi),
    async verification(design, _, context) {
      const { smallestMargin: least, fire, secondStates = [], ...verdict } = design.verification;
      const { fromSi } = await networkOf(context, design);
      return {
        ...verdict,
        smallestMargin: least && convertFields(least, { margin: 'length' }, fromSi),
        atRest: verdict.atRest && convertRestCheck(verdict.atRest, fromSi),
        fire: fire && convertFields(fire, { margin: 'length' }, fromSi),
        secondStates: secondStates.map((state) => convertFields(state, SECOND_STATE, fromSi)),
      };
    },
    async checkedFor(design, _, context) {
      return design.period ? 'WHOLE_RUN' : steadyScopeOf((await networkOf(context, design)).operation);
    },
    async checks(design, _, context) {
      const { network, ...terms } = await problem(design, context);
      const { units, headLoss, operation } = network;
      // The sentences depend on no other list, so a page of designs opens no whole network.
      const [sources, leaks] = await Promise.all([
        listOf(context, network, 'sources'),
        listOf(context, network, 'leaks'),
      ]);
      return checksInWords(
        {
          ...terms,
          ...NO_ELEMENTS,
          units,
          headLoss,
          sources,
          operation: operation ? operationOf(operation, { leaks }) : undefined,
        },
        {
          ...design,
          shutOffs: design.shutOffs ?? undefined,
          period: design.period ? { ...design.period, junctions: [] } : undefined,
        },
      );
    },
    period: async (design, _, context) =>
      design.period && { ...design.period, designId: design.id, fromSi: (await networkOf(context, design)).fromSi },
    async links(design, args, context) {
      const network = await modelUnder(context, design);
      return storedPage(context, designLinks(args.role), design.id, args, (row) => ({ ...row, network }));
    },
    async sources(design, _, context) {
      const { fromSi } = await networkOf(context, design);
      return design.sources.map((source) => ({
        ...convertFields(source, DESIGNED_SOURCE, fromSi),
        sourceId: source.id,
      }));
    },
    async pumps(design, _, context) {
      const { fromSi } = await networkOf(context, design);
      return design.pumps.map((pump) => ({ ...convertDuties(pump, fromSi), pumpId: pump.id }));
    },
    states: (design, _, context) => statesOf(design, context),
    state: async (design, { loadingId }, context) =>
      (await statesOf(design, context)).find((state) => loadingId == null || state.loadingId === loadingId) ?? null,
    async bindingJunctions(design, args, context) {
      const { network } = await problem(design, context);
      const tolerance = converterOf(network).toSi('length', args.tolerance ?? undefined) ?? BINDING_MARGIN;
      return storedPage(context, bindingJunctions(tolerance), design.id, args, (row) => shownResult(network, row));
    },
    failureAnalyses: ({ id }, args, context) => storedPage(context, designAnalyses, id, args),
    comments: ({ id }, args, context) => storedPage(context, annotations.comments, id, args),
    downloadPath: ({ id }, { format, loadingId }) => downloadPath(globalId('Design', id), format, loadingId),
  },
  Redundancy: {
    unprotectedLinks: (redundancy, args) => fixedPage(exceptionsOf(redundancy), args),
    worstLink: (redundancy) => exceptionsOf(redundancy).at(0) ?? null,
  },
  DesignLink: {
    link: ({ network, linkId }) => findLink(network, linkId).then(found),
    segments: ({ segments, network }) => convertSegments(segments, network.fromSi),
    standbySegments: ({ standbySegments, network }) => convertSegments(standbySegments, network.fromSi),
    renewal: ({ renewal, network }) => (renewal ? convertRenewal(renewal, network.fromSi) : null),
  },
  Comment: { author, design: ({ designId }, _, context) => load(context, 'Design', designId) },
};
