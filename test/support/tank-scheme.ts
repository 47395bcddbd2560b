/** R fills the one tank that may stand, at A, which feeds B and C. Together they draw 4 L/s, or 345.6 m³ a day. */
export const tankScheme = (storage = {}, more = {}) => ({
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  limits: { minPressure: 7 },
  catalogue: [
    { diameter: 100, roughness: 140, cost: 10 },
    { diameter: 150, roughness: 140, cost: 20 },
  ],
  sources: [{ id: 'R', head: 140, x: 0, y: 0 }],
  junctions: [
    { id: 'A', elevation: 100, demand: 1, x: 500, y: 0 },
    { id: 'B', elevation: 100, demand: 2, tank: 'FORBIDDEN', x: 800, y: 100 },
    { id: 'C', elevation: 90, demand: 1, tank: 'FORBIDDEN', x: 1000, y: -100 },
  ],
  links: [
    { id: 'RA', from: 'R', to: 'A', length: 500 },
    { id: 'BA', from: 'B', to: 'A', length: 300 },
    { id: 'BC', from: 'B', to: 'C', length: 300 },
  ],
  storage: {
    ...{ fillHours: 12, drawHours: 6, daysOfDemand: 0.5, maxHeight: 20 },
    prices: [
      { volume: 0, cost: 0 },
      { volume: 500, cost: 50_000 },
    ],
    ...storage,
  },
  ...more,
});
