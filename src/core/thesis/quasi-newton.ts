// Search directions for the LP gradient method. They are ours and not the thesis's.

const MEMORY = 8;

export function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, index) => sum + value * b[index], 0);
}

function plus(a: number[], factor: number, b: number[]): number[] {
  return a.map((value, index) => value + factor * b[index]);
}

/** Search directions by limited-memory BFGS. */
export class QuasiNewton {
  private history: { move: number[]; change: number[] }[] = [];
  private last: { point: number[]; gradient: number[] } | undefined;

  /** Without it a direction is only the negative gradient, and its length means nothing. */
  get hasMemory(): boolean {
    return this.history.length > 0;
  }

  forget(): void {
    this.history = [];
    this.last = undefined;
  }

  directionAt(point: number[], gradient: number[]): number[] {
    if (this.last) {
      const [move, change] = [plus(point, -1, this.last.point), plus(gradient, -1, this.last.gradient)];
      if (dot(move, change) > 0) this.history = [{ move, change }, ...this.history].slice(0, MEMORY);
    }
    this.last = { point, gradient };

    let direction = gradient.map((slope) => -slope);
    const weights = this.history.map(({ move, change }) => {
      const weight = dot(move, direction) / dot(move, change);
      direction = plus(direction, -weight, change);
      return weight;
    });
    if (!this.hasMemory) return direction;
    const [latest] = this.history;
    const scale = dot(latest.move, latest.change) / dot(latest.change, latest.change);
    return this.history.reduceRight(
      (sum, { move, change }, index) => plus(sum, weights[index] - dot(change, sum) / dot(move, change), move),
      direction.map((value) => value * scale),
    );
  }
}
