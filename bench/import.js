// Shows that importing takes time and memory in proportion to the network. Each import has a process of its own.
// Usage: npm run bench -- import [JSON|EPANET|CSV|XLSX|GeoJSON ...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportProblem } from '../dist/formats/export/export.js';
import { importProblem } from '../dist/formats/import/import.js';
import { nodePositions } from '../dist/formats/map/positions.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const KINDS = {
  JSON: ['JSON'],
  EPANET: ['INP'],
  CSV: ['NODES_CSV', 'LINKS_CSV'],
  XLSX: ['XLSX'],
  GeoJSON: ['GEOJSON'],
};
const JUNCTIONS = [10_000, 100_000];
const MEGABYTE = 2 ** 20;

/** Processor time, which other work on the machine does not stretch. */
async function seconds(work) {
  const started = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1e6;
}

async function importFolder(folder) {
  const files = readdirSync(folder).map((name) => ({ name, content: readFileSync(join(folder, name)) }));
  const time = await seconds(() => importProblem(files));
  const size = files.reduce((sum, { content }) => sum + content.length, 0) / MEGABYTE;
  return { size, time, memory: process.resourceUsage().maxRSS / 1024 };
}

/** Streets that do not name their ends, so that they have to be snapped. */
const withoutEnds = (content) =>
  Buffer.from(content)
    .toString()
    .replace(/"from":"\w+","to":"\w+",/g, '');

async function measure(problem, formats) {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-bench-'));
  try {
    for (const format of formats) {
      const { name, content } = await exportProblem(problem, format);
      writeFileSync(join(folder, name), format === 'GEOJSON' ? withoutEnds(content) : content);
    }
    return JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--child', folder], { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare(kinds) {
  const towns = JUNCTIONS.map((count) => town(count));
  const rows = [];
  for (const kind of kinds) {
    const [small, large] = [await measure(towns[0], KINDS[kind]), await measure(towns[1], KINDS[kind])];
    const [few, many] = JUNCTIONS.map((count) => `CPU seconds, ${count.toLocaleString('en')} junctions`);
    rows.push({
      Format: kind,
      [few]: small.time,
      [many]: large.time,
      Ratio: large.time / small.time,
      'File (MB)': large.size,
      'Peak memory (MB)': large.memory,
    });
  }
  const unplaced = (nodes) => nodes.map(({ id }) => ({ id }));
  const [first] = towns;
  const layout = await seconds(() =>
    nodePositions({ ...first, sources: unplaced(first.sources), junctions: unplaced(first.junctions) }),
  );
  console.log(
    `${markdownTable(rows)}\n\nAutomatic layout of ${JUNCTIONS[0]} junctions: ${layout.toFixed(2)} s\n${hardware()}`,
  );
}

const args = process.argv.slice(2);
if (args[0] === '--child') console.log(JSON.stringify(await importFolder(args[1])));
else await compare(args.length > 0 ? args : Object.keys(KINDS));
