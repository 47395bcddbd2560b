/** A `NetworkInput` of so many junctions, for tests and benchmarks. Each hangs from the one of half its number. */
export function typedNetwork(count) {
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  return {
    units: { flow: 'LPS', length: 'M', diameter: 'MM' },
    sources: [{ id: 'N0', head: 100, x: 0, y: 0 }],
    junctions: numbers.map((n) => ({ id: `N${n}`, elevation: 10, demand: 0.01, x: n % 200, y: Math.floor(n / 200) })),
    links: numbers.map((n) => ({ id: `L${n}`, from: `N${n >> 1}`, to: `N${n}`, length: 100 })),
  };
}
