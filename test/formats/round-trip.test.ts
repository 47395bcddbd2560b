import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { InputError } from '../../src/core/network/fault.js';
import { FLOW_UNITS } from '../../src/core/network/units.js';
import { exportProblem } from '../../src/formats/export/export.js';
import { problemFileFaults, problemFromFile } from '../../src/formats/problem-file/problem-file.js';
import { imported } from '../support/files.ts';

const SEED = 7;
const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const text = fc
  .array(fc.constantFrom(...'aB7é管 ;,"\'=+-@<&[#~.\\😀', 'a long stretch of an id'), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join('').trim())
  .filter((id) => id !== '');

/** A tree of nodes with awkward ids, and a few more links. */
const problemFiles = fc
  .record({
    flow: fc.constantFrom(...Object.keys(FLOW_UNITS)),
    formula: fc.constantFrom('HAZEN_WILLIAMS', 'DARCY_WEISBACH', 'CHEZY_MANNING'),
    ids: fc.uniqueArray(text, { minLength: 3, maxLength: 6 }),
    nodes: fc.array(fc.record({ elevation: hundredths(-50, 2000), demand: hundredths(-1, 9) }), {
      minLength: 6,
      maxLength: 6,
    }),
    pipes: fc.array(
      fc.tuple(
        hundredths(1, 5000),
        some({
          existing: fc.record({ diameter: hundredths(2, 900), roughness: hundredths(1, 150) }),
          checkValve: fc.constant(true),
          minorLoss: hundredths(1, 9),
          tag: text,
        }),
      ),
      { minLength: 6, maxLength: 6 },
    ),
  })
  .map(({ flow, formula, ids, nodes, pipes }) => {
    const isMetric = /^(L|ML|CM)/.test(flow);
    const ends = (id, from, to) => ({ id, from: ids[from], to: ids[to] });
    return {
      units: { flow, length: isMetric ? 'M' : 'FT', diameter: isMetric ? 'MM' : 'IN' },
      headLoss: { formula },
      catalogue: [{ diameter: 12, cost: 1234.5, roughness: 1.5 }],
      limits: { minPressure: 14.5, maxVelocity: 2.125 },
      sources: [{ id: ids[0], head: 2100.25, x: 1000, y: 0 }],
      junctions: ids.slice(1).map((id, at) => ({ id, ...nodes[at], x: 1100 + 50 * at, y: at % 2 })),
      links: [
        ...ids.slice(1).map((id, at) => ({ ...ends(id, at >> 1, at + 1), length: pipes[at][0], ...pipes[at][1] })),
        { ...ends('shut', 2, 0), length: 5, existing: { diameter: 6, roughness: 2 }, closed: true },
      ],
      pumps: [{ ...ends('pump', 0, 1), curve: [{ flow: 3, head: 20.5 }], speed: 0.9 }],
      valves: [{ ...ends('valve', 1, 2), type: 'PRV', diameter: 8, setting: 31.5 }],
    };
  });

const NETWORK = ['units', 'headLoss', 'sources', 'junctions', 'links'];
const KEPT = {
  JSON: [...NETWORK, 'pumps', 'valves', 'catalogue', 'limits'],
  GEOJSON: [...NETWORK, 'pumps', 'valves', 'catalogue', 'limits'],
  INP: [...NETWORK, 'pumps', 'valves'],
  XLSX: [...NETWORK, 'catalogue', 'limits'],
  'NODES_CSV LINKS_CSV PRICES_CSV SETTINGS_CSV': [...NETWORK, 'catalogue', 'limits'],
};

async function written(file, formats) {
  const files = await Promise.all(formats.split(' ').map((format) => exportProblem(problemFromFile(file), format)));
  return Object.fromEntries(files.map(({ name, content }) => [name, content]));
}

describe.each(Object.entries(KEPT))('%s', (formats, parts) => {
  test('export then import keeps a network', async () => {
    const keepsNetwork = async (file) => {
      const again = await imported(await written(file, formats));
      for (const part of parts) expect(again[part]).toEqual(file[part]);
    };
    await fc.assert(fc.asyncProperty(problemFiles, keepsNetwork), { seed: SEED, numRuns: 20 });
  });

  test('a damaged file imports or gives clear faults', async () => {
    const files = await written(fc.sample(problemFiles, { seed: SEED, numRuns: 1 })[0], formats);
    const junk = fc.oneof(
      fc.constantFrom('', '\n', ' ', '"', ',', '-', '0', '[', 'NaN', '1e999', '\0').map((piece) => Buffer.from(piece)),
      fc.uint8Array({ maxLength: 3 }),
    );
    const damage = fc.record({
      name: fc.constantFrom(...Object.keys(files)),
      at: fc.noBias(fc.nat(999)),
      cut: fc.constantFrom(0, 1, 4, 30, 1e6),
      junk,
    });
    const isHandled = async ({ name, at, cut, junk }) => {
      const start = Math.floor((files[name].length * at) / 1000);
      const damaged = Buffer.concat([files[name].subarray(0, start), junk, files[name].subarray(start + cut)]);
      const error = await imported({ ...files, [name]: damaged }).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error && !(error instanceof InputError)) throw error;
      for (const { message } of error?.faults ?? [])
        expect(message).not.toMatch(/\[object|Cannot read|not a function|\n/);
    };
    await fc.assert(fc.asyncProperty(damage, isHandled), { seed: SEED, numRuns: 60 });
  });
});

test('any value in any field of a problem file gives faults, never a crash', () => {
  const [file] = fc.sample(problemFiles, { seed: SEED, numRuns: 1 });
  file.loadings = [{ id: 'fire', junctions: [{ id: file.junctions[0].id, extraDemand: 1 }] }];
  const pathsOf = (value) =>
    Object.entries(value).flatMap(([key, inner]) => [
      [key],
      ...(typeof inner === 'object' ? pathsOf(inner).map((path) => [key, ...path]) : []),
    ]);
  for (const path of pathsOf(file)) {
    for (const wrong of [null, NaN, [[]], { toString: 1, valueOf: 1 }]) {
      const copy = JSON.parse(JSON.stringify(file));
      path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = wrong;
      expect([path, problemFileFaults(copy).length > 0]).toEqual([path, true]);
    }
  }
});
