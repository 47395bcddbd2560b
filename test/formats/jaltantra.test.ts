import { utils, write } from '@e965/xlsx';
import { expect, test } from '@jest/globals';
import { design } from '../../src/index.js';
import { imported, messagesOf } from '../support/files.ts';

const SETTINGS = {
  'Minimum Node Pressure': 7,
  "Default Pipe Roughness 'C'": 140,
  'Maximum Pipe Pressure': 160,
  'Number of Supply Hours': 12,
  'Source Node ID': 1,
  'Source Elevation': 88,
  'Source Head': 90,
};
const TANKS = {
  'ESR Enabled': true,
  'Secondary Supply Hours': 6,
  'ESR Capacity Factor': 0.5,
  'Maximum ESR Height': 20,
  'Allow ESRs at zero demand nodes': false,
  'Nodes that must have ESRs': '2',
  'Nodes that must not have ESRs': '4;1',
};
const PUMPS = {
  'Pump Enabled': true,
  'Minimum Pump Size': 1,
  'Pump Efficiency': 70,
  'Capital Cost per kW': 300,
  'Energy Cost per kWh': 0.5,
  'Design Lifetime': 10,
  'Discount Rate': 7,
  'Inflation Rate': 5,
  'Pipes that must not have Pumps': '2;3',
};

/** Source 1, then 2, 3 and 4 in a line. Pipe 1 is listed against its flow. */
function sheet({
  tanks = {},
  pumps = {},
  manual = [],
  valves = [[3, 5]],
  prices = [
    [0, 50_000, 0, 2],
    [50_000, 100_000, 120_000, 1],
    [200_000, 400_000, 300_000, 0.5],
  ],
  path = '_p~iF~ps|U_ulLnnqC',
} = {}) {
  const settings = (values) => Object.entries(values).map(([name, value]) => [name, null, null, value]);
  const rows = [
    ...settings(SETTINGS),
    ...[['NODE DATA'], ['Node ID', 'Elevation', 'Demand'], [2, 100, 1], [3, 90], [4, 70, 2]],
    ...[['PIPE DATA'], ['Pipe ID', 'Start Node', 'End Node', 'Length'], [1, 2, 1, 500], [2, 2, 3, 300], [3, 3, 4, 300]],
    ...[['COMMERCIAL PIPE DATA'], ['Diameter', 'Roughness', 'Cost'], [100, null, 10]],
    ...[['ESR GENERAL DATA'], ...settings({ ...TANKS, ...tanks })],
    ...[['ESR COST DATA'], ['Minimum Capacity', 'Maximum Capacity', 'Base Cost', 'Unit Cost'], ...prices],
    ...[['PUMP GENERAL DATA'], ...settings({ ...PUMPS, ...pumps })],
    ...[['MANUAL PUMPS DATA'], ['Pipe ID', 'Pump Power'], ...manual],
    ...[['VALVES DATA'], ['Pipe ID', 'Valve Setting'], ...valves],
    ...[
      ['MAP NODE DATA'],
      ['Node ID', 'Latitude', 'Longitude'],
      [1, 38, -120],
      [2, 38.1, -120],
      [3, 38.2, -120],
      [4, 38.3, -120],
    ],
    ...[['MAP PIPE DATA'], ['Origin ID', 'Destination ID', 'Length', 'Encoded Path'], [3, 2, 300, path]],
  ];
  return {
    'input.xls': write(utils.book_new(utils.aoa_to_sheet(rows), 'General'), { type: 'buffer', bookType: 'biff8' }),
  };
}

test('tanks, pumps, valves and the map are all read', async () => {
  const read = await imported(sheet({ manual: [[2, 4]] }));
  expect(read).toMatchObject({
    limits: { maxPressure: 160 },
    map: { crs: { epsg: 4326 } },
    storage: { fillHours: 12, drawHours: 6, daysOfDemand: 0.5, maxHeight: 20 },
    pumps: [
      { id: '1_pump', from: '1', to: '1_head', site: { efficiency: 0.7, costPerKilowatt: 300, minPower: 1 } },
      { id: '2_pump', from: '2', to: '2_head', power: 2.8 },
    ],
    valves: [{ id: '3_valve', type: 'PBV', from: '3_foot', to: '4', setting: 5 }],
    links: [
      { from: '2', to: '1_head' },
      // The first two points of the example in the format's own description.
      {
        from: '2_head',
        to: '3',
        vertices: [
          { x: -120.95, y: 40.7 },
          { x: -120.2, y: 38.5 },
        ],
      },
      { from: '3', to: '3_foot' },
    ],
  });
  expect(read.junctions.map(({ id, elevation, demand, tank }) => [id, elevation, demand, tank]).join(' ')).toBe(
    '2,100,1,REQUIRED 3,90,0,FORBIDDEN 4,70,2,FORBIDDEN 1_head,88,0,FORBIDDEN 2_head,100,0,FORBIDDEN 3_foot,70,0,FORBIDDEN',
  );
  // A step at 50 m³, and from 100 to 200 the price of 200.
  expect(read.storage.prices.map(({ volume, cost }) => `${volume}:${cost / 1000}`).join(' ')).toBe(
    '0:0 50:100 50:120 100:170 100:300 200:300 400:400',
  );
});

test.each([
  [true, 7, 5],
  [false, 7, 5],
  [true, 3, 8],
  [true, 4, 4],
])(
  "energy is priced by JalTantra's sum, with tanks %s, %d%% discount and %d%% inflation",
  async (hasTanks, discount, inflation) => {
    const { problem } = await imported(
      sheet({ tanks: { 'ESR Enabled': hasTanks }, pumps: { 'Discount Rate': discount, 'Inflation Rate': inflation } }),
    );
    const { design: found } = await design(problem, { layout: 'KEEP', redundancy: 'NONE' }, { threads: 1 });
    const [{ power, duties }] = found.pumps;
    const years = Array.from({ length: 10 }, (_, year) => ((100 + inflation) / (100 + discount)) ** year);
    expect(duties[0].flow).toBeCloseTo(0.006, 6);
    expect(power).toBeGreaterThan(1);
    expect(found.cost.pumpEnergy).toBeCloseTo(power * 12 * 365 * 0.5 * years.reduce((sum, share) => sum + share), 4);
  },
);

test.each([
  [{ tanks: { 'Nodes that must have ESRs': '9' } }, 'Nodes that must have ESRs names 9, which is none.'],
  [{ tanks: { 'Nodes that must have ESRs': '4' } }, 'Node 4 both must and must not have an ESR.'],
  [{ tanks: { 'Secondary Supply Hours': 0 } }, 'Secondary Supply Hours must be above 0.'],
  [{ prices: [] }, 'ESRs are enabled, but have no ESR COST DATA.'],
  [
    {
      prices: [
        [0, 9, 0, 1],
        [5, 20, 0, 1],
      ],
    },
    "Minimum Capacity lies within another row's range.",
  ],
  [{ pumps: { 'Pump Efficiency': 0 } }, 'Pump Efficiency must be above 0.'],
  [{ valves: [[8, 5]] }, 'Pipe ID is 8, which is no pipe.'],
])('%j is refused at its line', async (parts, message) => {
  expect(await messagesOf(sheet(parts))).toEqual([expect.stringMatching(new RegExp(`line \\d+: ${message}$`))]);
});

test('a damaged path leaves its pipe straight, and says so', async () => {
  const { links, warnings } = await imported(sheet({ path: '_p~iF~ps|' }));
  expect([links[1].vertices, warnings]).toEqual([undefined, expect.stringContaining('Encoded Path is damaged')]);
});
