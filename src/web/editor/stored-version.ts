// A scenario's version, loaded as the editor needs it.
import { loadOnce } from '../client/cache';
import { found } from '../client/errors';
import { allNodes } from '../client/queries';
import { request } from '../client/request';
import {
  ControlsDocument,
  JunctionDetailPageDocument,
  LeaksDocument,
  LinkDetailPageDocument,
  RulesDocument,
  ScenarioDocument,
  SourceDetailPageDocument,
  type VersionFragment,
} from '../generated/graphql';
import { heightAt } from '../network/backdrop';
import { byId, loadNetwork, type Network } from '../network/network';
import { loadingJunctions } from '../scenario/loading-junctions';
import { withElements, type Draft, type DraftNode } from './model/draft';
import { inOwnUnit } from './model/measuring';
import type { Dependants } from './model/saving';

export interface StoredVersion {
  version: VersionFragment;
  base: Draft;
  dependants: Dependants;
}

async function loadDraft({ networkVersion: { id }, problem }: VersionFragment): Promise<Draft> {
  const [network, sources, junctions, links] = await Promise.all([
    loadNetwork(id),
    allNodes(SourceDetailPageDocument, { id }, ({ networkVersion }) => networkVersion?.model.sources),
    allNodes(JunctionDetailPageDocument, { id }, ({ networkVersion }) => networkVersion?.model.junctions),
    allNodes(LinkDetailPageDocument, { id }, ({ networkVersion }) => networkVersion?.model.links),
  ]);
  const nodes = [...sources, ...junctions].map(({ x, ...details }): DraftNode => {
    const node = found(network.nodes.get(details.id), 'node');
    return { ...node, ...details, isLaidOut: x !== node.position.x };
  });
  const linkDetails = byId(links, (link) => link.id);
  const isSchematic = nodes.every(({ isLaidOut }) => isLaidOut);
  const usual = network.links.find(({ existing }) => existing)?.existing ?? problem.catalogue.at(0);
  return withElements(
    {
      ...network,
      ground: isSchematic ? { aspect: network.ground.aspect } : network.ground,
      storedIds: new Set([...network.nodes.keys(), ...network.edges.keys()]),
      usualRoughness: usual?.roughness,
      terrainAt(place) {
        const metres = network.backdrop?.terrain && heightAt(network.backdrop.terrain, place);
        return metres === undefined ? undefined : inOwnUnit(network, metres);
      },
    },
    [...nodes, ...network.links.map((link) => ({ ...link, ...linkDetails.get(link.id) }))],
  );
}

async function loadOrders(id: string, { operation }: Network): Promise<Omit<Dependants, 'loadings'>> {
  if (!operation) return { controls: [], rules: [], leaks: [] };
  const [controls, rules, leaks] = await Promise.all([
    allNodes(ControlsDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.controls),
    allNodes(RulesDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.rules),
    allNodes(LeaksDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.leaks),
  ]);
  return {
    leaks,
    controls: controls.map(({ number, node, link }) => ({ number, nodeIds: node ? [node] : [], edgeIds: [link] })),
    rules: rules.map(({ conditions, actions, elseActions, ...rule }) => {
      const idsOf = (object: string): string[] =>
        conditions.flatMap((condition) => (condition.object === object ? (condition.id ?? []) : []));
      const ordered = [...actions, ...(elseActions ?? [])].map(({ link }) => link);
      return { id: rule.id, nodeIds: idsOf('NODE'), edgeIds: [...idsOf('LINK'), ...ordered] };
    }),
  };
}

/** The scenario's version of that number, or its latest. */
export async function loadVersion(scenarioId: string, number?: number): Promise<StoredVersion> {
  const variables = { id: scenarioId, number, isNumbered: number !== undefined };
  const scenario = found((await request(ScenarioDocument, variables)).scenario, 'scenario');
  const version = number === undefined ? scenario.latestVersion : found(scenario.version, 'version');
  return loadOnce(['edited version', version.id], async () => {
    const base = await loadDraft(version);
    const loadings = await Promise.all(
      version.problem.loadings.map(async ({ id, junctions }) => ({
        id,
        junctions: junctions.totalCount > 0 ? await loadingJunctions(version.id, id) : [],
      })),
    );
    return { version, base, dependants: { loadings, ...(await loadOrders(version.networkVersion.id, base)) } };
  });
}
