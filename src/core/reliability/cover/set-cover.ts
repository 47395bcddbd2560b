// A choice of routes such that every exposed link has one round it. A link is paid for once, however many use it.
import FlatQueue from 'flatqueue';
import type { Budget } from '../../search/budget.js';
import { LinearProgram } from '../../sizing/linear-program.js';
import type { Route } from './routes.js';

/** Bounds the work whatever the machine's speed. */
const NODE_LIMIT = 200;

export class SetCover {
  readonly chosen = new Set<Route>();
  /** By edge: how many chosen routes go round it, and how many run along it. */
  private readonly covered: Int32Array;
  private readonly used: Int32Array;

  constructor(
    private readonly routes: Route[],
    private readonly costs: Float64Array,
  ) {
    [this.covered, this.used] = [0, 1].map(() => new Int32Array(costs.length));
  }

  links(): number[] {
    return [...new Set([...this.chosen].flatMap((route) => route.links))];
  }

  add(route: Route): void {
    this.chosen.add(route);
    this.count(route, 1);
  }

  /** Adds routes by least price for each link newly covered, and then drops those that turn out not to be needed. */
  completeGreedily(): void {
    const priceOf = (route: Route): number => this.addedCost(route) / this.newlyCovered(route).length;
    const queue = new FlatQueue<Route>();
    for (const route of this.routes) if (this.newlyCovered(route).length > 0) queue.push(route, priceOf(route));
    for (let route = queue.pop(); route; route = queue.pop()) {
      if (this.newlyCovered(route).length === 0) continue;
      if (priceOf(route) > (queue.peekValue() ?? Infinity)) queue.push(route, priceOf(route));
      else this.add(route);
    }
    const costOf = (route: Route): number => route.links.reduce((sum, link) => sum + this.costs[link], 0);
    for (const route of [...this.chosen].sort((a, b) => costOf(b) - costOf(a))) {
      if (route.covers.every((link) => this.covered[link] > 1)) this.remove(route);
    }
  }

  /** Replaces some of the chosen routes by the cheapest that do their work, as an integer program. */
  async replace(old: Route[], budget: Budget): Promise<void> {
    for (const route of old) this.remove(route);
    const useful = this.routes.filter((route) => this.newlyCovered(route).length > 0);
    const { program, start } = this.programOf(useful, new Set(old));
    const solution = await program.solve({ budget, start, nodeLimit: NODE_LIMIT });
    const oldCost = this.addedCost({ links: [...new Set(old.flatMap((route) => route.links))] });
    const isBetter = solution !== undefined && solution.objective < oldCost;
    for (const route of isBetter ? useful.filter((_, column) => solution.values[column] > 0.5) : old) this.add(route);
  }

  /** The routes are its first columns. */
  private programOf(routes: Route[], old: Set<Route>): { program: LinearProgram; start: number[] } {
    const program = new LinearProgram();
    const start = routes.map((route) => Number(old.has(route)));
    const rows = new Map<number, number[]>();
    routes.forEach((route, column) => {
      program.addColumn(route.links.length === 1 ? this.addedCost(route) : 0, 0, 1, true);
      for (const link of this.newlyCovered(route)) (rows.get(link) ?? rows.set(link, []).get(link))?.push(column);
    });
    for (const columns of rows.values()) program.addRow(1, Infinity, columns, Array<number>(columns.length).fill(1));

    const linkColumns = new Map<number, number>();
    routes.forEach(({ links }, column) => {
      if (links.length === 1) return;
      for (const link of links) {
        const linkColumn = linkColumns.get(link) ?? program.addColumn(this.addedCost({ links: [link] }), 0, 1);
        linkColumns.set(link, linkColumn);
        start[linkColumn] = Math.max(start.at(linkColumn) ?? 0, start[column]);
        program.addRow(0, Infinity, [linkColumn, column], [1, -1]);
      }
    });
    return { program, start };
  }

  private newlyCovered(route: Route): number[] {
    return route.covers.filter((link) => this.covered[link] === 0);
  }

  private addedCost({ links }: Pick<Route, 'links'>): number {
    return links.reduce((sum, link) => sum + (this.used[link] > 0 ? 0 : this.costs[link]), 0);
  }

  private remove(route: Route): void {
    this.chosen.delete(route);
    this.count(route, -1);
  }

  private count({ covers, links }: Route, change: number): void {
    for (const link of covers) this.covered[link] += change;
    for (const link of links) this.used[link] += change;
  }
}
