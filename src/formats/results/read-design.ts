// Reads back what `design --json` wrote.
import { z } from 'zod';
import { InputError, type Fault } from '../../core/network/fault.js';
import { entryFor } from '../../core/network/pipe-classes.js';
import type { Plan, Segment } from '../../core/network/plan.js';
import type { Link, Problem } from '../../core/network/problem.js';
import type { PlannedTank } from '../../core/network/storage.js';
import { faultAt, quoted, type Report } from '../../core/network/validation/place.js';
import { fieldFaults } from '../problem-file/field-faults.js';
import { notNegative, positive } from '../problem-file/fields.js';
import { unitsSchema } from '../problem-file/schema.js';
import { boundedFaults } from '../shared/limits.js';
import { convertFields, unitConverter } from '../shared/units.js';
import { convertDuties } from './result-quantities.js';

/** How far a link's segments may differ from its length, as a share of it. */
const LENGTH_TOLERANCE = 1e-4;

const id = z.string();
const pipeClass = { name: id.optional(), material: id.optional(), maxPressure: positive.optional() };
const run = z
  .array(z.object({ diameter: positive, length: positive, roughness: notNegative.optional(), ...pipeClass }))
  .default([]);
const reducer = z.object({
  kind: z.enum(['REDUCING_VALVE', 'BREAK_TANK', 'SERVICE_VALVE']),
  junctionId: id,
  linkId: id.optional(),
  feeds: z.enum(['LINK', 'JUNCTION', 'USERS']),
  setting: z.number(),
});
const renewal = z.object({ kind: z.enum(['REPLACED', 'LINED']), segments: run }).optional();
const duty = z.object({ loadingId: id, flow: z.number(), head: notNegative });
const designSchema = z.object({
  units: unitsSchema.optional(),
  links: z.array(z.object({ id, role: z.string().optional(), segments: run, standbySegments: run, renewal })),
  sources: z.array(z.object({ id, head: z.number() })).default([]),
  pumps: z.array(z.object({ id, duties: z.array(duty) })).default([]),
  tanks: z
    .array(z.object({ junction: id, height: notNegative, volume: notNegative, outlets: z.array(id).default([]) }))
    .optional(),
  reducers: z.array(reducer).optional(),
  isolationValves: z
    .array(z.object({ linkId: id, nodeId: id, pipe: z.enum(['EXISTING', 'NEW', 'STANDBY']) }))
    .optional(),
});

function parsed(json: unknown): z.infer<typeof designSchema> {
  const { data } = designSchema.safeParse(json);
  if (!data) throw new InputError(boundedFaults(fieldFaults(designSchema, json ?? null, json ?? {})));
  return data;
}

/** The links of a design's tree, to start another search from. */
export function treeFromFile(json: unknown): string[] {
  return parsed(json).links.flatMap(({ id, role, segments }) =>
    (role ? role === 'TREE' : segments.length > 0) ? id : [],
  );
}

/** What a design builds, in SI. A segment without a roughness takes the catalogue's. */
export function planFromFile(problem: Problem, json: unknown): Plan {
  const file = parsed(json);
  const { toSi } = unitConverter(file.units ?? problem.units, problem.headLoss.formula);
  const faults: Fault[] = [];
  const report: Report = (code, path, complaint) => faults.push(faultAt(file, code, path, complaint));
  for (const list of ['links', 'sources', 'pumps'] as const) {
    const unused = new Set(problem[list].map((entry) => entry.id));
    file[list].forEach(
      (entry, at) =>
        unused.delete(entry.id) || report('UNKNOWN_ID', [list, at], 'is not in the problem, or is listed twice.'),
    );
  }
  const linkById = new Map(problem.links.map((link) => [link.id, link]));
  const links = file.links.map((entry, index) => {
    const read = (given: z.infer<typeof run>, ...field: string[]): Segment[] => {
      const laid = given.map(({ roughness, ...rest }) => {
        const segment = convertFields(rest, { diameter: 'diameter', length: 'length', maxPressure: 'length' }, toSi);
        return { ...segment, roughness: toSi('roughness', roughness) ?? entryFor(problem, segment)?.roughness ?? NaN };
      });
      const complaint = complaintAbout(laid, linkById.get(entry.id));
      if (complaint) report('INVALID_VALUE', ['links', index, ...field], complaint);
      return laid;
    };
    const [segments, standbySegments] = (['segments', 'standbySegments'] as const).map((field) =>
      read(entry[field], field),
    );
    if (!entry.renewal) return { id: entry.id, segments, standbySegments };
    const complaint = complaintAboutRenewal(entry.renewal, segments, linkById.get(entry.id));
    if (complaint) report('INVALID_VALUE', ['links', index, 'renewal'], complaint);
    const renewed = { kind: entry.renewal.kind, segments: read(entry.renewal.segments, 'renewal', 'segments') };
    return { id: entry.id, segments, standbySegments, renewal: renewed };
  });
  const { isolationValves, tanks } = file;
  checkTanks(problem, tanks ?? [], report);
  isolationValves?.forEach(({ linkId, nodeId }, at) => {
    const link = linkById.get(linkId);
    if (link?.from !== nodeId && link?.to !== nodeId)
      report('UNKNOWN_ID', ['isolationValves', at], "is not at an end of one of the problem's links.");
  });
  const junctionIds = new Set(file.reducers && problem.junctions.map((junction) => junction.id));
  file.reducers?.forEach(({ linkId = '', junctionId, feeds }, at) => {
    const link = linkById.get(linkId);
    if (!junctionIds.has(junctionId) || (feeds !== 'USERS' && link?.from !== junctionId && link?.to !== junctionId))
      report('UNKNOWN_ID', ['reducers', at], "is not at one of the problem's junctions, at an end of its link.");
  });
  if (faults.length > 0) throw new InputError(boundedFaults(faults));
  return {
    links,
    ...(file.reducers && { reducers: file.reducers.map((each) => convertFields(each, { setting: 'length' }, toSi)) }),
    ...(isolationValves && { isolationValves }),
    ...(tanks && { tanks: tanks.map((tank) => convertFields(tank, { height: 'length', volume: 'capacity' }, toSi)) }),
    sources: file.sources.map((source) => convertFields(source, { head: 'length' }, toSi)),
    pumps: file.pumps.map((pump) => convertDuties(pump, toSi)),
  };
}

function checkTanks({ storage, junctions, links, pumps, valves }: Problem, tanks: PlannedTank[], report: Report): void {
  if (tanks.length === 0) return;
  if (!storage) return report('INVALID_VALUE', ['tanks'], 'need a problem with storage, which gives their hours.');
  const unused = new Set(junctions.map((junction) => junction.id));
  const edges = new Map([...links, ...pumps, ...valves].map((edge) => [edge.id, edge]));
  tanks.forEach(({ junction, outlets }, at) => {
    if (!unused.delete(junction))
      return report('UNKNOWN_ID', ['tanks', at, 'junction'], 'is not in the problem, or has a tank already.');
    for (const outlet of outlets) {
      const edge = edges.get(outlet);
      if (edge?.from !== junction && edge?.to !== junction)
        report('UNKNOWN_ID', ['tanks', at, 'outlets'], `name ${quoted(outlet)}, which does not end at its junction.`);
    }
  });
}

function complaintAboutRenewal(
  { kind, segments }: NonNullable<z.infer<typeof renewal>>,
  parallel: Segment[],
  link: Link | undefined,
): string | undefined {
  if (link && !link.existing) return 'applies only to an existing pipe.';
  if (parallel.length > 0) return 'cannot stand beside a parallel pipe.';
  if (segments.length === 0) return 'has no segments.';
  const lacksRoughness = kind === 'LINED' && segments.some(({ roughness }) => roughness === undefined);
  return lacksRoughness ? 'needs the roughness of the lined pipe.' : undefined;
}

function complaintAbout(segments: Segment[], link: Link | undefined): string | undefined {
  if (!link || segments.length === 0) return undefined;
  if (segments.some(({ roughness }) => Number.isNaN(roughness))) return 'have a size that is not in the catalogue.';
  const laid = segments.reduce((sum, segment) => sum + segment.length, 0);
  return Math.abs(laid - link.length) > LENGTH_TOLERANCE * link.length
    ? "do not add up to the link's length."
    : undefined;
}
