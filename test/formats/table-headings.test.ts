import { describe, expect, test } from '@jest/globals';
import { exportProblem } from '../../src/formats/export/export.js';
import { importCatalogue, importProblem } from '../../src/formats/import/import.js';
import { problemFromFile } from '../../src/formats/problem-file/problem-file.js';
import { imported, messagesOf } from '../support/files.ts';

const METRIC = { flow: 'LPS', length: 'M', diameter: 'MM' };
const NODES = 'ID,Elevation (m),Demand (L/s),Head (m)\nR,,,90\nA,40,2.5,\n';
const LINKS = 'ID,From,To,Length (m),Diameter (mm),Roughness\nP,R,A,700,150,120\n';
const NETWORK = {
  sources: [{ id: 'R', head: 90 }],
  junctions: [{ id: 'A', elevation: 40, demand: 2.5 }],
  links: [{ id: 'P', from: 'R', to: 'A', length: 700, existing: { diameter: 150, roughness: 120 } }],
};

/** A price list of one size, with a roughness added. */
async function price(headings, row) {
  const content = Buffer.from(`${headings};Roughness\n${row};140`);
  const { catalogue, warnings } = await importCatalogue({ name: 'p.csv', content }, METRIC);
  return { ...catalogue[0], alerts: warnings.flatMap(({ needsAction, message }) => (needsAction ? message : [])) };
}

describe('every word of a heading counts', () => {
  test.each([
    ['Price (6 m pipe)', 100],
    ['Price per 6m length', 100],
    ['Precio (€/tubo de 6 m)', 100],
    ['Prix HT (barre de 6 m)', 100],
    ['Preço (R$/barra 6 m)', 100],
    ['Rate (Rs) per 100 m coil', 6],
    ['Cost ($/20 ft stick)', 600 / 6.096],
    ["Cost per 20' joint", 600 / 6.096],
    ['Cost (USD/1000 m)', 0.6],
    ['Cost (1,000 Rs)', 600_000],
    ["Cost (Rs '000/m)", 600_000],
    ["Cost ('000)", 600_000],
    ['Cost (x1000)', 600_000],
    ['Cost in thousands', 600_000],
    ['Costo (miles de pesos por m)', 600_000],
    ['Coût (k€/km)', 600],
    ['Cost (kEUR/km)', 600],
    ['Cost (M€/km)', 600_000],
    ['Rate (Rs lakh/km)', 60_000],
    ['Cost (10³ VND per 6 m)', 100_000],
    ['Prix unitaire (FCFA/ml)', 600],
    ['Precio (S/./m)', 600],
    ['Cost (2024 USD, excl. VAT)', 600],
    ['Price EUR', 600],
    ['cost_per_m', 600],
  ])('600 under %j is %d a metre', async (heading, cost) => {
    expect((await price(`Bore (mm);${heading}`, '100;600')).cost).toBeCloseTo(cost, 6);
  });

  test.each([
    ['Bore;Price (per pipe)', '100;6', /for a piece of pipe/],
    ['Bore;Price (per kg)', '100;6', /not known for it: "per kg"/],
    ['Bore;Price (Rs) (old list)', '100;6', /not known for it: "Rs old list"/],
    ['Bore;Price (£m)', '100;6', /not known for it/],
    ['Bore;Price (per 1000)', '100;6', /not known for it/],
    ['Bore;Price;Length (m)', '100;6;6', /may be for a whole pipe/],
    ['Bore;Price;Unit', '100;6;kg', /"Unit" is "kg"/],
    ['Bore;Price (per m)', '100;6 $/ft', /is "6 \$\/ft"/],
    ['Bore;Laying cost', '100;6', /without the pipe's own price/],
    ['Bore (approx);Price', '100;6', /not known for it: "approx"/],
    ['Bore;Price', '100 kg;6', /is "100 kg"/],
    ['OD (mm);Price', '110;6', /"OD \(mm\)" is not the bore/],
    ['Diameter (outer, mm);Price', '110;6', /is not the bore/],
  ])('%j with %j is refused', (headings, row, cause) => expect(price(headings, row)).rejects.toThrow(cause));

  test.each([
    ['Repair hours (days)', /not known for it: "days"/],
    ['Minor loss (m)', /not known for it: "m"/],
  ])('a link has no %j', async (heading, cause) => {
    const links = `From,To,Length,${heading}\nR,A,5,2`;
    expect(await messagesOf({ 'n.csv': NODES, 'l.csv': links })).toEqual([expect.stringMatching(cause)]);
  });

  test('words after a name of text are named, and a percentage is a hundredth', async () => {
    const { links, warnings } = await imported({
      'n.csv': NODES,
      'l.csv': 'From (old),To,Length,Cost factor (%)\nR,A,5,150',
    });
    expect(links[0].costFactor).toBe(1.5);
    expect(warnings).toContain('"From (old)" is read as From, whatever "old" means.');
  });

  test('a row of units adds to the headings, and a title that may scale the prices needs action', async () => {
    const content = Buffer.from('Prices in thousands\nDia (m),Price (Rs),C\n,(per 6 m),\n0.1,600,140');
    const { catalogue, warnings } = await importCatalogue({ name: 'p.csv', content }, METRIC, { currency: 'INR' });
    expect(catalogue).toEqual([{ diameter: 100, cost: 100, roughness: 140 }]);
    expect(warnings).toMatchObject([{ needsAction: true, message: expect.stringContaining('"Prices in thousands"') }]);
  });
});

describe('price lists as suppliers write them', () => {
  test.each([
    ['Outside diameter (mm);Wall thickness (mm)', '110;10', 0],
    ['DE (mm);e (mm)', '110;10', 0],
    ['Ø ext. (mm);Épaisseur (mm)', '110;10', 0],
    ['Diámetro exterior;RDE', '110;11', 0],
    ['OD;SDR', '110;SDR 11', 0],
    ['OD (cm);Wall (mm)', '11;10', 0],
    ['Diameter (mm);ID (mm)', '110;90', 0],
    ['Size;I.D.', '110;90', 0],
    ['DN;Diâmetro interno (mm);Espessura', '110;90;3', 0],
    ['Diameter (inside)', '90', 0],
    ['Diameter', 'Ø 9 cm', 0],
    ['Diameter (mm);Wall (mm)', '110;10', 1],
    ['Size;SDR', '110;11', 1],
    ['Nominal diameter', '90', 1],
    ['Size', 'DN90', 1],
    ['Diameter (mm);s (mm)', '110;10', 1],
    ['Diameter (mm);Lining (mm)', '90;4', 1],
  ])('%j with %j is a bore of 90 mm', async (headings, row, alerts) => {
    const size = await price(`${headings};Price`, `${row};5`);
    expect([size.diameter, size.alerts.length]).toEqual([90, alerts]);
  });

  test.each([
    ['Supply cost;Laying cost', '12;8', 0],
    ['Fourniture (€/6 m);Pose (€/ml);Terrassement', '72;5;3', 0],
    ['Material cost;Installation;Total', '12;8;20', 0],
    ['Price (per pipe);Pipe length (m)', '120;6', 0],
    ['Price;Unit', '2000;100 m', 0],
    ['Price', 'Rs 20/m', 0],
    ['Price (EUR)', '6,0960 €/ft', 0],
    ['Material (per m);Laying & jointing (per m)', '12;8', 0],
    ['Supply and laying (Rs/m)', '20', 0],
    ['Material;Price;Laying', 'PE 100;12;8', 1],
    ['Price;Laying', '12;8', 1],
    ['Supply;Laying;Total', '12;3;20', 1],
    ['Price;Bedding cost', '20;3', 1],
  ])('%j with %j costs 20 a metre', async (headings, row, alerts) => {
    const size = await price(`Bore;${headings}`, `100;${row}`);
    expect([size.cost, size.alerts.length]).toEqual([20, alerts]);
  });

  test('cells may name their units, and inches may have fractions', async () => {
    const { units, links } = await imported({
      'n.csv': NODES,
      'l.csv': 'From;To;Length;Diameter;C\nR;A;1,2 km;2 1/2";120',
    });
    expect([units.diameter, links[0].length, links[0].existing.diameter]).toEqual(['IN', 1200, 2.5]);
  });
});

describe('other languages and tools', () => {
  test.each([
    [
      'Nodo;Elevación (msnm);Demanda base (lt/s);Nivel del agua',
      'Tramo;Desde;Hasta;Longitud;Diámetro interior;Coef. de rugosidad',
    ],
    ['Noeud;Cote du terrain;Consommation (l/s);Niveau d’eau', 'Tronçon;Nœud amont;Nœud aval;Longueur;Ø int.;Rugosité'],
    ['NO;COTA;VAZAO (L/S);CARGA HIDRAULICA', 'Trecho;Nó de montante;Nó de jusante;Extensão (m);DI (mm);Rugosidade'],
    ['Nodo;Quota;Domanda;Carico totale', 'Condotta;Nodo iniziale;Nodo finale;Lunghezza;Diametro;Scabrezza'],
    ['Knoten;Geländehöhe;Entnahme;Wasserspiegel', 'Leitung;Von;Nach;Länge;Innendurchmesser;Rauheit'],
  ])('%j', async (nodes, links) => {
    const all = `${nodes}\nR;;;90\nA;40;2,5;\n\n${links}\nP;R;A;700;150;120`;
    expect(await imported({ 'all.csv': all })).toMatchObject(NETWORK);
  });

  test('types, states and flags may be in those languages too', async () => {
    const { links, sources } = await imported({
      'n.csv': 'Nudo;Tipo;Cota;Demanda;Carga\nR;Depósito;;;90\nA;Conexión;40;1;',
      'l.csv': 'De;A;Longitud;Diámetro;C;Estado;Required\nR;A;5;90;120;Abierta;sí\nA;R;5;90;120;Cerrada;no',
    });
    expect([sources.length, links[0].required, links[1].closed]).toEqual([1, true, true]);
  });

  const FLEX = {
    'j.csv':
      'ID,Label,Is Active?,Elevation (m),Demand (L/s),Hydraulic Grade (m)\n7,A,True,40,2.5,(N/A)\n8,Old,False,1,1,(N/A)',
    'r.csv': 'ID,Label,Elevation (m),Flow (Out net) (L/s),Hydraulic Grade (m)\n6,R,90,(N/A),(N/A)',
    't.csv':
      'ID,Label,Elevation (Base) (m),Elevation (Minimum) (m),Elevation (Initial) (m),Diameter (m)\n5,T,70,71,74,9',
    'p.csv': `ID,Label,Length (Scaled) (m),Start Node,Stop Node,Diameter (mm),Hazen-Williams C,Has Check Valve?,Has User Defined Length?,Length (User Defined) (m)
      1,P,12,R,A,150,120,True,True,700
      2,Q,300,A,T,100,120,False,False,55`,
  };

  test("WaterGEMS's tables join by label, with the length that the model uses", async () => {
    expect(await imported(FLEX)).toMatchObject({
      sources: [...NETWORK.sources, { id: 'T', head: 74 }],
      junctions: NETWORK.junctions,
      links: [
        { ...NETWORK.links[0], checkValve: true },
        { id: 'Q', length: 300 },
      ],
    });
  });

  test('its pumps, which are nodes, are refused with a way out', async () => {
    const pumps = 'ID,Label,Elevation (m),Pump Definition\n9,PMP-1,3,Duty';
    expect(await messagesOf({ ...FLEX, 'u.csv': pumps })).toEqual([expect.stringContaining('EPANET file')]);
  });
});

describe('sources and junctions', () => {
  test('a node that looks like a junction but has a head needs action', async () => {
    const content = Buffer.from(`${NODES}G,30,0,80\n${LINKS}Q,A,G,5,90,120`);
    const alerts = (await importProblem([{ name: 'n.csv', content }])).warnings.filter(
      (warning) => warning.needsAction,
    );
    expect(alerts).toMatchObject([{ line: 4, message: expect.stringContaining('"G" has a head') }]);
  });

  test('a junction by type keeps its place, and its head is not read', async () => {
    const nodes = 'ID,Type,Elevation,Demand,Head\nR,source,,,90\nA,junction,40,2.5,88';
    expect(await imported({ 'n.csv': nodes, 'l.csv': LINKS })).toMatchObject(NETWORK);
  });

  test('a misspelt type is the only fault', async () => {
    const nodes = 'ID,Type,Elevation,Demand,Head\nR,tnak,,,90\nA,juncton,40,2.5,';
    expect((await messagesOf({ 'n.csv': nodes, 'l.csv': LINKS })).join('\n')).toMatch(
      /^(.*must be source or junction.*\n?)+$/,
    );
  });
});

describe('pumps and valves', () => {
  const ends = (id, to) => ({ id, from: 'A', to });
  const problem = problemFromFile({
    units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
    ...NETWORK,
    junctions: [...'ABCDEFGH'].map((id) => ({ id, elevation: 1, demand: 1 })),
    pumps: [
      {
        ...ends('U1', 'B'),
        curve: [
          { flow: 0, head: 50.125 },
          { flow: 10.125, head: 45 },
          { flow: 20, head: 30 },
        ],
        speed: 0.9,
      },
      { ...ends('U2', 'B'), power: 7.5, closed: true },
      { ...ends('U3', 'C'), site: { efficiency: 0.7, costPerKilowatt: 900, maxHead: 60 } },
    ],
    valves: [
      { ...ends('V1', 'D'), type: 'PRV', diameter: 4, setting: 30.125, minorLoss: 2 },
      { ...ends('V2', 'E'), type: 'FCV', diameter: 4, setting: 5, status: 'OPEN' },
      { ...ends('V3', 'F'), type: 'TCV', diameter: 4, setting: 12 },
      {
        ...ends('V4', 'G'),
        type: 'GPV',
        diameter: 4,
        curve: [
          { flow: 0, head: 0 },
          { flow: 9, head: 3 },
        ],
      },
      { ...ends('V5', 'H'), type: 'PBV', diameter: 4, setting: 3 },
    ],
  });

  test.each([[['XLSX']], [['NODES_CSV', 'LINKS_CSV']]])('come back from %j', async (formats) => {
    const files = await Promise.all(formats.map((format) => exportProblem(problem, format)));
    const { pumps, valves } = (await importProblem(files)).problem;
    expect({ pumps, valves }).toEqual({ pumps: problem.pumps, valves: problem.valves });
  });

  test('may share a table with the pipes, each setting in its own unit', async () => {
    const { links, pumps, valves } = await imported({
      'n.csv': `${NODES}B,1,1,\nC,1,1,\nD,1,1,`,
      'l.csv': `ID,Type,From,To,Length (m),Diameter (mm),C,Flow (m3/h),Head (m),Setting
        P,pipe,R,A,700,150,120,,,
        U,Pump,A,B,,,,36,25,
        V,prv,A,C,,100,,,,98.0665 kPa
        W,FCV,A,D,,100,,,,18 m3/h`,
    });
    expect({ links, pumps, valves }).toMatchObject({
      links: NETWORK.links,
      pumps: [{ id: 'U', curve: [{ flow: 10, head: 25 }] }],
      valves: [
        { type: 'PRV', setting: 10 },
        { type: 'FCV', setting: 5 },
      ],
    });
  });

  test('a curve may have decimal commas', async () => {
    const { pumps } = await imported({
      'n.csv': NODES,
      'l.csv': LINKS,
      'u.csv': 'Bomba;De;A;Caudal;Altura\nU;R;A;2,5;30',
    });
    expect(pumps[0].curve).toEqual([{ flow: 2.5, head: 30 }]);
  });

  test('a curve with a head too few is one fault', async () => {
    const pumps = 'Pump,From,To,Curve flow,Curve head\nU,R,A,0 5 9,40 30';
    expect(await messagesOf({ 'n.csv': NODES, 'l.csv': LINKS, 'u.csv': pumps })).toEqual([
      expect.stringContaining('u.csv, line 2: A curve needs as many heads as flows'),
    ]);
  });
});
