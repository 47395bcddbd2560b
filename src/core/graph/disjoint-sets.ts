// Union-find over the numbers below `count`.

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = Int32Array.from({ length: count }, (_, member) => member);
  }

  /** The least member of the set. */
  find(member: number): number {
    while (this.parent[member] !== member) member = this.parent[member] = this.parent[this.parent[member]];
    return member;
  }

  /** False where the two were in one set already. */
  join(a: number, b: number): boolean {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    this.parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
    return rootA !== rootB;
  }
}
