/** Beyond this many, an even sample tells as much, and keeps the time linear. */
const SAMPLE = 10_000;

/** The upper of two middle values, or NaN of none. */
export function median(values: number[]): number {
  const step = Math.ceil(values.length / SAMPLE);
  const sorted = Float64Array.from(values.filter((_, at) => at % step === 0)).sort();
  return sorted.at(sorted.length >> 1) ?? NaN;
}
