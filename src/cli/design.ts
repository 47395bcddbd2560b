import { Command } from 'commander';
import { basename } from 'node:path';
import { DEFAULT_OPTIONS, OPTION_CHOICES, type DesignOptions } from '../core/search/options.js';
import type { DesignOutcome } from '../core/network/design.js';
import { CURE_KINDS, type Cure, type CureKind } from '../core/network/explanation.js';
import type { Problem } from '../core/network/problem.js';
import type { PressureUnit } from '../core/network/units.js';
import { EXPORT_FORMATS, PROBLEM_FORMATS } from '../formats/export/export-formats.js';
import { BUILD_RULES } from '../formats/results/result-quantities.js';
import { converterOf, convertFields, withPressureUnit } from '../formats/shared/units.js';
import { ENGINE_VERSION } from '../version.js';
import { designInThread, designThread } from './support/design-in-thread.js';
import type { DesignJob } from './support/design-thread.js';
import { choice, count, number, pressureUnit, repeated } from './support/flags.js';
import { FILES_HELP, withImportFlags, type ImportFlags } from './support/import-flags.js';
import { EXIT, print, printFaults } from './support/terminal.js';

interface Flags extends ImportFlags, Partial<Omit<DesignOptions, 'timeLimitSeconds' | 'startTree'>> {
  timeLimit?: number;
  startTree?: string;
  threads?: number;
  json?: boolean;
  out?: string[];
  title?: string;
  loading?: string;
  cure?: CureKind;
  cured?: string;
  pressureUnit?: PressureUnit;
}

export function designCommand(): Command {
  const command = new Command('design')
    .description('Design the least-cost network')
    .argument('<files...>', FILES_HELP)
    .optionsGroup('Designing (the first choice is the default):')
    .addOption(choice('--method <name>', 'our strongest, or as published', OPTION_CHOICES.method))
    .addOption(choice('--layout <rule>', 'choose among the links, or only size them all', OPTION_CHOICES.layout))
    .addOption(choice('--sizing <rule>', 'several sizes along a link, or one', OPTION_CHOICES.sizing))
    .addOption(choice('--redundancy <level>', 'after a link fails', OPTION_CHOICES.redundancy))
    .option('--failure-demand <share>', `of demand to meet after a failure (${DEFAULT_OPTIONS.failureDemand})`, number)
    .option('--parallel-links', 'lay a standby pipe where no other route exists')
    .addOption(choice('--source-allocation <name>', 'for the thesis method', OPTION_CHOICES.sourceAllocation))
    .option('--start-tree <file>', 'start from the tree of an earlier --json result')
    .option('--no-search-layout', 'size the start tree as it is')
    .option('--time-limit <seconds>', 'return the best design so far by then', number)
    .option('--seed <number>', `of the search (${DEFAULT_OPTIONS.seed})`, number)
    .option('--threads <count>', 'for the layout search (every core)', count)
    .optionsGroup('Building (0 turns a rule off):')
    .option('--buildable', 'keep all these rules, at the values in brackets unless given')
    .option('--min-segment-length <length>', 'shortest segment of a split link (30 m, 100 ft)', number)
    .option('--segment-rounding <length>', 'joints fall on multiples of this (6 m, 20 ft)', number)
    .option('--min-diameter <diameter>', 'narrowest new pipe (50 mm, 2 in)', number)
    .option('--design-velocity <speed>', 'greatest velocity in new pipe, where it can be kept (2 m/s, 7 ft/s)', number)
    .option('--taper', 'no wider pipe downstream of a narrower on a branch')
    .option('--no-taper', 'leave that rule out of --buildable')
    .option('--max-sizes <count>', 'most sizes of new pipe (6)', number)
    .optionsGroup('Where there is no design:')
    .addOption(choice('--cure <kind>', 'make the cure of this kind, and design again', CURE_KINDS))
    .option('--cured <file>', 'write the problem with that cure made')
    .optionsGroup('Results:')
    .addOption(pressureUnit())
    .option('--json', 'print the design as JSON')
    .option(
      '-o, --out <file>',
      'write .pdf, .dxf, .inp, .xlsx, .csv, .geojson, .gpkg, .kml, .svg, .json or .problem.json; repeatable',
      repeated,
    )
    .option('--title <text>', "the design's name, in the files that are written")
    .option('--loading <id>', 'the steady loading that an EPANET file or a map shows (the whole model, or the first)');
  return withImportFlags(command).action((files: string[], flags: Flags) => {
    if (flags.cured && !flags.cure) command.error('error: --cured needs --cure, to say which');
    return runDesign(files, flags);
  });
}

const writers = (): Promise<typeof import('../formats/export/export.js')> => import('../formats/export/export.js');

async function runDesign(files: string[], flags: Flags): Promise<void> {
  const thread = designThread();
  const { readFiles } = await import('./support/read.js');
  const { targetsOf, writeTargets } = await import('./support/write.js');
  const targets = await targetsOf(flags.out ?? [], EXPORT_FORMATS, files);
  const curedTargets = await targetsOf(flags.cured ? [flags.cured] : [], PROBLEM_FORMATS, files);
  const { problem: given, backdrop } = await readFiles(files, flags);
  // Refused now, and not after the search.
  const loadingId = flags.loading === undefined ? undefined : (await writers()).chosenLoading(given, flags.loading);

  const job = { problem: given, options: await optionsOf(flags, given), threads: flags.threads };
  // What writes the result loads while the other thread searches.
  const [first, { exportDesign, exportProblem }, { designWarnings, outcomeJson, outcomeText }] = await Promise.all([
    designInThread(thread, job),
    writers(),
    import('./support/design-report.js'),
  ]);
  const { problem, options, outcome, cure } = await withCure(job, first, flags.cure);
  if (cure) await writeTargets(curedTargets, (format) => exportProblem(problem, format));
  const { pressureUnit } = flags;
  print(
    flags.json
      ? outcomeJson(problem, outcome, cure)
      : outcomeText(withPressureUnit(problem, pressureUnit), outcome, cure),
  );
  const { design } = outcome;
  if (design) printFaults('warning', designWarnings(problem, design));
  const origin = {
    files: files.map((file) => basename(file)),
    options,
    stopReason: outcome.stopReason,
    createdAt: new Date(),
    engineVersion: ENGINE_VERSION,
  };
  const shown = { loadingId, pressureUnit, title: flags.title, backdrop, origin };
  if (design) return writeTargets(targets, (format) => exportDesign(problem, design, format, shown));
  if (flags.json) process.stderr.write('No feasible design was found.\n');
  process.exitCode = EXIT.noDesign;
}

type Job = Omit<DesignJob, 'stop'>;

/** Where there is no design but a cure of this kind, the job with it made and that job's outcome. */
async function withCure(
  job: Job,
  outcome: DesignOutcome,
  kind?: CureKind,
): Promise<Job & { outcome: DesignOutcome; cure?: Cure }> {
  const cure = outcome.diagnosis?.cures.find((each) => each.kind === kind);
  if (!cure && kind)
    process.stderr.write(outcome.design ? 'No cure was needed.\n' : 'No cure of that kind was found.\n');
  if (!cure) return { ...job, outcome };
  const { applyCure } = await import('../core/explanation/cures/changes.js');
  const cured = { ...job, ...applyCure(job.problem, job.options, cure) };
  return { ...cured, cure, outcome: await designInThread(designThread(), cured) };
}

async function optionsOf(flags: Flags, problem: Problem): Promise<Partial<DesignOptions>> {
  const { readResult } = await import('./support/read.js');
  const { treeFromFile } = await import('../formats/results/read-design.js');
  const { method, layout, sizing, redundancy, failureDemand, parallelLinks, sourceAllocation, seed, searchLayout } =
    flags;
  const { buildable, minSegmentLength, segmentRounding, minDiameter, designVelocity, taper, maxSizes } = flags;
  const rules = { buildable, minSegmentLength, segmentRounding, minDiameter, designVelocity, taper, maxSizes };
  return {
    ...{ method, layout, sizing, redundancy, failureDemand, parallelLinks, sourceAllocation, seed, searchLayout },
    ...convertFields(rules, BUILD_RULES, converterOf(problem).toSi),
    timeLimitSeconds: flags.timeLimit,
    startTree: flags.startTree === undefined ? undefined : await readResult(flags.startTree, treeFromFile),
  };
}
