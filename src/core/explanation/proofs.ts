// What shows, before any search, that no design exists. Only bridges have known flows, so no loss is counted in a loop:
// there the widest pipes everywhere need not give a junction its highest head.
import { NONE } from '../graph/graph.js';
import { HEAD_TOLERANCE, LIMIT_TOLERANCE } from '../hydraulics/verify.js';
import type { Proof } from '../network/explanation.js';
import type { Model } from '../network/model.js';
import { LinkWays } from './link-ways.js';
import { momentsOf, type Moment, type Subject } from './moments.js';
import { addsHead, flowsOf, mayGainHead, requiredHead, type Part, type PartFlows } from './parts.js';

const WORST_FIRST: Proof['kind'][] = ['SUPPLY', 'STATIC_HEAD', 'LINK_CAPACITY', 'WIDEST_PIPES'];
/** In cubic metres a second: more than the final check lets pass. */
const FLOW_NOISE = 1e-6;

type Finding = Pick<Proof, 'kind' | 'id' | 'needed' | 'available'>;

/** Worst first. */
export function proofsOf(subject: Subject, parts: Part[]): Proof[] {
  const { model } = subject;
  const proofs = momentsOf(subject).flatMap((moment) => {
    const { loadingId, inFire, hours } = moment;
    const flows = flowsOf(parts, moment);
    const findings = [...lackOfSupply(model, parts, moment, flows), ...lackOfHead(model, parts, moment, flows)];
    return findings.map((finding) => ({
      ...finding,
      loadingId,
      ...(inFire && { inFire }),
      ...(hours !== undefined && { hours }),
    }));
  });
  const lack = ({ needed, available }: Proof): number => needed - available;
  return proofs.sort((a, b) => WORST_FIRST.indexOf(a.kind) - WORST_FIRST.indexOf(b.kind) || lack(b) - lack(a));
}

function lackOfSupply({ problem }: Model, parts: Part[], { inFire }: Moment, { inflows }: PartFlows): Finding[] {
  return parts.flatMap(({ bridge, entries }, index): Finding[] => {
    if (bridge !== NONE || inFire) return [];
    const available = entries.reduce((sum, source) => sum + (problem.sources[source].maxSupply ?? Infinity), 0);
    const isShort = inflows[index] > available * (1 + LIMIT_TOLERANCE) + entries.length * FLOW_NOISE;
    return isShort ? [{ kind: 'SUPPLY', id: problem.sources[entries[0]].id, needed: inflows[index], available }] : [];
  });
}

function lackOfHead(model: Model, parts: Part[], moment: Moment, flows: PartFlows): Finding[] {
  const { problem, graph } = model;
  const ways = new LinkWays(model, moment);
  // By node: the highest head with no loss and no pump, and the highest of all.
  const [still, highest] = [new Float64Array(graph.nodeCount), new Float64Array(graph.nodeCount)];
  problem.sources.forEach(({ raiseCost }, source) => {
    still[source] = highest[source] = raiseCost === undefined ? moment.sourceHeads[source] : Infinity;
  });

  const findings: Finding[] = [];
  const check = (node: number, flow: number): void => {
    const required = requiredHead(moment, node, flow);
    if (highest[node] >= required) return;
    const { id, elevation } = problem.junctions[node - graph.sourceCount];
    const [kind, head] =
      still[node] < required ? (['STATIC_HEAD', still] as const) : (['WIDEST_PIPES', highest] as const);
    findings.push({ kind, id, needed: required + HEAD_TOLERANCE - elevation, available: head[node] - elevation });
  };
  parts.forEach((part, index) => {
    const { bridge, parent, entries, others } = part;
    if (bridge !== NONE) {
      const [[entry], flow] = [entries, flows.inflows[index]];
      const passages = ways.passages(bridge, entry, flow);
      if (passages?.length === 0) {
        const available = Math.max(...ways.of(bridge).map(({ capacity }) => capacity)) / (1 + LIMIT_TOLERANCE);
        findings.push({ kind: 'LINK_CAPACITY', id: graph.edges[bridge].id, needed: flow, available });
      }
      still[entry] = passages && !addsHead(model, bridge) ? still[parent] : Infinity;
      const drop = passages?.length ? Math.min(...passages.map((each) => each.drop)) : 0;
      highest[entry] = passages ? highest[parent] - drop : Infinity;
      check(entry, flow);
    }
    for (const heads of [still, highest]) {
      const top = mayGainHead(model, part, flows) ? Infinity : Math.max(...entries.map((entry) => heads[entry]));
      for (const node of others) heads[node] = top;
    }
    for (const node of others) check(node, flows.offtakes[node]);
  });
  return findings;
}
