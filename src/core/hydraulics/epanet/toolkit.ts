// The EPANET toolkit, called in its WebAssembly build.
import * as epanetJs from 'epanet-js';

// The package's declarations do not resolve under Node's module rules, so what we use of it is declared here.
export const NodeProperty = { Elevation: 0, BaseDemand: 1, Emitter: 3, Demand: 9, Head: 10, FullDemand: 32 } as const;
export const LinkProperty = {
  Diameter: 0,
  Length: 1,
  Roughness: 2,
  MinorLoss: 3,
  InitialStatus: 4,
  Flow: 8,
  Velocity: 9,
  HeadLoss: 10,
  Status: 11,
  Setting: 12,
  Energy: 13,
  State: 16,
} as const;
export const Option = {
  Trials: 0,
  Accuracy: 1,
  EmitterExponent: 3,
  HeadError: 5,
  HeadLossFormula: 7,
  SpecificGravity: 12,
  Viscosity: 13,
  ExtraTrials: 14,
  DampLimit: 17,
  PressureUnits: 25,
} as const;
const CountType = { NodeCount: 0, LinkCount: 2 };
const LinkType = { CVPipe: 0, Pipe: 1 };
const InitHydOption = { NoSave: 0, InitFlow: 10 };
const ITERATIONS = 0;
/** In bytes, with the zero that ends it. */
const LONGEST_ID = 32;

export type NodeProperty = (typeof NodeProperty)[keyof typeof NodeProperty];
type LinkProperty = (typeof LinkProperty)[keyof typeof LinkProperty];
type Option = (typeof Option)[keyof typeof Option];

interface Workspace {
  instance: Engine;
  version: number;
  loadModule(): Promise<void>;
  writeFile(name: string, text: string): void;
  readFile(name: string): string;
  getError(code: number): string;
}
const { Workspace } = epanetJs as unknown as { Workspace: new () => Workspace };

type Call = (...args: number[]) => number;
type Engine = Record<`_EN_${string}`, Call> & {
  _malloc: Call;
  allocateUTF8: (text: string) => number;
  UTF8ToString: (pointer: number) => string;
  _free: Call;
  HEAP32: Int32Array;
  HEAPF64: Float64Array;
};

const FIRST_ERROR_CODE = 100;
const UNBALANCED_WARNING = 1;

/** Opens a project on an engine that is loaded already. The one before it must have been closed. */
export type OpenProject = (inp: string) => Toolkit;

export class RefusedNetwork extends Error {
  constructor(readonly report: string) {
    super(`EPANET refused the network. ${(report.match(/Error \d+:.*/g) ?? []).slice(0, 3).join(' ')}`);
  }
}

/**
 * One open EPANET project, indexed from 0. It calls the engine directly, because the package's own wrapper prints
 * warnings, hides their codes and is many times slower for each call.
 */
export class Toolkit {
  private readonly engine: Engine;
  private readonly project: number;
  private readonly output: number;
  private readonly allocated: number[] = [];
  readonly nodeCount: number;
  readonly linkCount: number;

  /** Each project has its own engine, which the garbage collector frees with it. */
  static async open(inp: string): Promise<Toolkit> {
    return (await Toolkit.loader())(inp);
  }

  static async loader(): Promise<OpenProject> {
    const workspace = new Workspace();
    await workspace.loadModule();
    return (inp) => new Toolkit(workspace, inp);
  }

  private constructor(
    private readonly workspace: Workspace,
    inp: string,
  ) {
    const engine = (this.engine = workspace.instance);
    const cell = this.kept(engine._malloc(4));
    const integer = (code: number): number => (this.check(code), engine.HEAP32[cell / 4]);
    this.project = integer(engine._EN_createproject(cell));
    workspace.writeFile('network.inp', inp);
    const files = ['network.inp', 'network.rpt', ''].map((name) => this.kept(engine.allocateUTF8(name)));
    const opened = engine._EN_open(this.project, ...files);
    if (opened >= FIRST_ERROR_CODE) this.refuse();
    this.nodeCount = integer(engine._EN_getcount(this.project, CountType.NodeCount, cell));
    this.linkCount = integer(engine._EN_getcount(this.project, CountType.LinkCount, cell));
    this.output = this.kept(engine._malloc(Math.max(LONGEST_ID, 8 * this.nodeCount, 8 * this.linkCount)));
    if (engine._EN_openH(this.project) >= FIRST_ERROR_CODE) this.refuse();
    // Only now, or the report would not say why a network is refused.
    this.check(engine._EN_setreport(this.project, this.kept(engine.allocateUTF8('MESSAGES NO'))));
  }

  get version(): string {
    const { version } = this.workspace;
    return [Math.floor(version / 10_000), Math.floor(version / 100) % 100, version % 100].join('.');
  }

  setOption(option: Option, value: number): void {
    this.check(this.engine._EN_setoption(this.project, option, value));
  }

  setNode(node: number, property: NodeProperty, value: number): void {
    this.check(this.engine._EN_setnodevalue(this.project, node + 1, property, value));
  }

  setLink(link: number, property: LinkProperty, value: number): void {
    this.check(this.engine._EN_setlinkvalue(this.project, link + 1, property, value));
  }

  /** EPANET lets nobody close a pipe while it has a check valve. */
  setCheckValves(links: number[], fitted: boolean): void {
    if (links.length === 0) return;
    const { engine, project, output } = this;
    this.check(engine._EN_closeH(project));
    for (const link of links) {
      engine.HEAP32[output / 4] = link + 1;
      this.check(engine._EN_setlinktype(project, output, fitted ? LinkType.CVPipe : LinkType.Pipe, 0));
    }
    this.check(engine._EN_openH(project));
  }

  /** Restores every link's initial status and setting. */
  reset(keepFlows = false): void {
    this.check(this.engine._EN_initH(this.project, keepFlows ? InitHydOption.NoSave : InitHydOption.InitFlow));
  }

  /** False where EPANET finds no solution. */
  run(): boolean {
    const code = this.engine._EN_runH(this.project, this.output);
    if (code === UNBALANCED_WARNING || code >= FIRST_ERROR_CODE) return false;
    // Only the last of several warnings is returned, so the count of trials has to tell.
    this.engine._EN_getstatistic(this.project, ITERATIONS, this.output);
    this.engine._EN_getoption(this.project, Option.Trials, this.output + 8);
    const [used, allowed] = this.values(2);
    return used <= allowed;
  }

  /** Solves the present step of a run, settled or not. False where the equations cannot be solved at all. */
  runStep(): boolean {
    return this.engine._EN_runH(this.project, this.output) < FIRST_ERROR_CODE;
  }

  ids(kind: 'node' | 'link'): string[] {
    return Array.from({ length: kind === 'node' ? this.nodeCount : this.linkCount }, (_, index) => {
      this.call(`get${kind}id`, index + 1, this.output);
      return this.engine.UTF8ToString(this.output);
    });
  }

  /** Needed only where the engine is to open another project. */
  close(): void {
    this.engine._EN_closeH(this.project);
    this.engine._EN_deleteproject(this.project);
    for (const pointer of this.allocated) this.engine._free(pointer);
  }

  /** Valid until the next call. */
  nodeValues(property: NodeProperty): Float64Array {
    this.check(this.engine._EN_getnodevalues(this.project, property, this.output));
    return this.values(this.nodeCount);
  }

  /** Valid until the next call. */
  linkValues(property: LinkProperty): Float64Array {
    this.check(this.engine._EN_getlinkvalues(this.project, property, this.output));
    return this.values(this.linkCount);
  }

  /** Any other toolkit function, by its name after `EN_` and with EPANET's own indices, which start at 1. */
  call(name: string, ...args: number[]): void {
    this.check(this.engine[`_EN_${name}`](this.project, ...args));
  }

  /** A call whose last argument receives a whole number. */
  integer(name: string, ...args: number[]): number {
    this.call(name, ...args, this.output);
    return this.engine.HEAP32[this.output / 4];
  }

  /** A call whose last one or two arguments receive real numbers. */
  reals(name: string, count: 1 | 2, ...args: number[]): number[] {
    this.call(name, ...args, ...[this.output, this.output + 8].slice(0, count));
    return [...this.values(count)];
  }

  private kept(pointer: number): number {
    this.allocated.push(pointer);
    return pointer;
  }

  private values(count: number): Float64Array {
    return this.engine.HEAPF64.subarray(this.output / 8, this.output / 8 + count);
  }

  private check(code: number): void {
    if (code >= FIRST_ERROR_CODE) throw new Error(`EPANET: ${this.workspace.getError(code)}`);
  }

  private refuse(): never {
    this.engine._EN_close(this.project);
    throw new RefusedNetwork(this.workspace.readFile('network.rpt'));
  }
}
