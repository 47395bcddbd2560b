// A trust region with a radius for each decision variable, which shrinks when it swings back and grows while it presses on.

const LONGEST_RADIUS = 3;

export class TrustRegion {
  private readonly known = new Map<number, { radius: number; direction: number }>();

  constructor(private readonly first: number) {}

  of(key: number): number {
    return this.known.get(key)?.radius ?? this.first;
  }

  /** `change` is in units of radius. */
  record(key: number, change: number): void {
    const { radius, direction } = this.known.get(key) ?? { radius: this.first, direction: 0 };
    const isFullStep = Math.abs(change) > 0.99 * radius;
    const factor = direction * change < 0 ? (Math.abs(change) > 0.2 * radius ? 0.4 : 1) : isFullStep ? 1.25 : 1;
    this.known.set(key, { radius: Math.min(LONGEST_RADIUS, radius * factor), direction: Math.sign(change) });
  }
}
