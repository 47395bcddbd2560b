// A model with every section that EPANET has, and EPANET's own run of a file.
import { expect } from '@jest/globals';
import { Project, Workspace } from 'epanet-js';

const SYSTEMS = {
  LPS: { flow: 1, length: 1, diameter: 1, pressure: 1, power: 'HEAD lift' },
  CMH: { flow: 3.6, length: 1, diameter: 1, pressure: 1, power: 'HEAD lift' },
  GPM: { flow: 16, length: 3.25, diameter: 0.04, pressure: 1.4, power: 'POWER 4' },
};

/** By section. `perMetre` is about how many of the file's unit of pressure make a metre. */
export function wholeModel(flowUnit = 'LPS', options = [], perMetre = SYSTEMS[flowUnit].pressure) {
  const { flow, length, diameter, power } = SYSTEMS[flowUnit];
  const [q, m, mm, p, m3] = [flow, length, diameter, perMetre, length ** 3].map(
    (by) => (value) => +(value * by).toFixed(5),
  );
  const pipe = (ends, metres, size, rest = '') => `${ends} ${m(metres)} ${mm(size)} 120 ${rest}`;
  return {
    TITLE: ['Two zones', 'with a second line'],
    JUNCTIONS: [
      ';Lower zone',
      `A ${m(10)} 0 ;Pump house`,
      `B ${m(12)} ${q(5)}`,
      `C ${m(14)} ${q(99)} trade`,
      `D ${m(11)} ${q(2)} trade`,
      `E ${m(2)} ${q(1.5)}`,
      `F ${m(13)} ${q(1)}`,
      `G ${m(9)} ${q(0.5)}`,
    ],
    RESERVOIRS: [
      `R ${m(20)} tide`,
      '[TANKS]',
      `T ${m(50)} ${m(3)} ${m(0.5)} ${m(6)} ${m(9)} ${m3(20)}`,
      `Cone ${m(51)} ${m(1)} 0 ${m(3)} ${m(5)} 0 cone YES`,
    ],
    PIPES: [
      pipe('P1 A B', 400, 200, '1.5 Open ;Rising main'),
      pipe('P2 B C', 500, 150),
      pipe('P3 C T', 200, 150),
      pipe('P4 B D', 300, 100),
      pipe('P5 D C', 300, 100, '0 Closed'),
      pipe('P6 C Cone', 300, 80),
      pipe('P7 B F', 900, 50, '0 CV'),
      pipe('P8 C G', 700, 50),
    ],
    PUMPS: ['U R A HEAD lift', `Spare R A ${power} PATTERN spare`],
    VALVES: [`V D E ${mm(80)} PRV ${p(25)} 0.2`, `Meter C F ${mm(50)} FCV ${q(0.4)}`, `Loss D G ${mm(50)} GPV loss`],
    TAGS: ['NODE B school', 'LINK U duty', 'LINK P2 iron'],
    DEMANDS: [`C ${q(3)} day ;Homes`, `C ${q(2)} trade ;Shops`],
    STATUS: ['U 0.95', 'Meter Open'],
    PATTERNS: [
      ';Households',
      'day 0.5 0.8 1.6 1.2 1.5 0.6',
      'trade 0 1 2 1',
      'tide 1 1.05 0.9',
      'spare 0 0 0.8 0',
      'tariff 0.5 1.5',
      'dose 1 2',
    ],
    CURVES: [
      ';PUMP: As tested',
      `lift 0 ${m(60)}`,
      `lift ${q(28)} ${m(48)}`,
      `lift ${q(50)} ${m(22)}`,
      `cone 0 0`,
      `cone ${m(2)} ${m3(15)}`,
      `cone ${m(4)} ${m3(70)}`,
      `loss 0 0`,
      `loss ${q(5)} ${m(8)}`,
      `worn ${q(5)} 40`,
      `worn ${q(25)} 70`,
      'unused 1 2',
    ],
    CONTROLS: [
      `LINK U CLOSED IF NODE T ABOVE ${m(5.5)} ;Float switch`,
      `LINK U 1.05 IF NODE T BELOW ${m(2)}`,
      `LINK P5 OPEN IF NODE D BELOW ${p(41)}`,
      'LINK P5 0 AT CLOCKTIME 11:30 PM',
      `LINK V ${p(18)} AT TIME 90 MIN`,
      `LINK Meter ${q(0.3)} AT TIME 4:15`,
      'LINK P8 CLOSED AT TIME 0',
      'LINK P8 OPEN AT TIME 3.5',
      'LINK P2 CLOSED AT TIME 2 DISABLED',
    ],
    RULES: [
      'RULE Night',
      'IF SYSTEM CLOCKTIME >= 10 PM',
      'OR SYSTEM CLOCKTIME < 5:30 AM',
      `AND JUNCTION B PRESSURE ABOVE ${p(38)}`,
      `THEN VALVE V SETTING IS ${p(12)}`,
      'AND VALVE Loss STATUS IS CLOSED',
      'ELSE VALVE Loss STATUS IS OPEN',
      'PRIORITY 2',
      'RULE Day',
      `IF VALVE V SETTING < ${p(15)}`,
      `AND SYSTEM DEMAND > ${q(12)}`,
      'AND PIPE P8 STATUS NOT CLOSED',
      `THEN VALVE V SETTING = ${p(30)}`,
      'PRIORITY 1',
      'RULE Filling',
      'IF TANK T FILLTIME < 1.5',
      `AND LINK P1 FLOW > ${q(15)}`,
      `AND TANK T LEVEL > ${m(4)}`,
      `AND NODE Cone HEAD > ${m(52)}`,
      'THEN PUMP U SETTING IS 0.9',
      'RULE Off',
      'IF SYSTEM TIME > 1',
      'THEN PIPE P3 STATUS IS CLOSED',
      'DISABLED',
    ],
    ENERGY: [
      'GLOBAL EFFIC 65',
      'GLOBAL PRICE 0.2',
      'GLOBAL PATTERN tariff',
      'PUMP U EFFIC worn',
      'PUMP Spare PRICE 0.3',
      'DEMAND CHARGE 4',
    ],
    EMITTERS: [`B ${q(0.05)}`],
    LEAKAGE: ['P2 1.5 0.01'],
    QUALITY: ['T 0.4'],
    SOURCES: ['R CONCEN 1.2 dose'],
    REACTIONS: ['GLOBAL BULK -0.5', 'WALL P2 -0.1', 'TANK T -0.2'],
    MIXING: ['T FIFO'],
    TIMES: [
      'DURATION 2 DAYS',
      'HYDRAULIC TIMESTEP 0:40',
      'QUALITY TIMESTEP 0:03',
      'PATTERN TIMESTEP 3',
      'PATTERN START 1:00',
      'REPORT TIMESTEP 2',
      'RULE TIMESTEP 0:05',
      'START CLOCKTIME 6 AM',
    ],
    REPORT: ['NODES B T', 'LINKS P2 U', 'PAGE 50'],
    OPTIONS: [
      `UNITS ${flowUnit}`,
      'PATTERN day',
      'DEMAND MULTIPLIER 1.1',
      'EMITTER EXPONENT 0.6',
      'QUALITY Chlorine mg/L',
      'TRIALS 150',
      'ACCURACY 0.00001',
      'UNBALANCED CONTINUE 5',
      ...options,
    ],
    COORDINATES: ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'R', 'T', 'Cone'].map((id, at) => `${id} ${10 * at} ${at % 3}`),
    VERTICES: ['P1 5 7'],
    LABELS: ['1 2 "Pump house" A'],
    BACKDROP: ['UNITS METERS', 'FILE plan.bmp'],
  };
}

/** At each hydraulic step, by id: heads and water quality at nodes, and flows and power in links. With the trials that it took. */
export async function epanetRun(text) {
  const [NODES, LINKS, HEAD, QUALITY, FLOW, ENERGY, TRIALS] = [0, 2, 10, 12, 8, 13, 0];
  const workspace = new Workspace();
  await workspace.loadModule();
  workspace.writeFile('in.inp', text);
  const model = new Project(workspace);
  model.open('in.inp', 'out.rpt', 'out.bin');
  const indices = (kind) => Array.from({ length: model.getCount(kind) }, (_, index) => index + 1);
  const nodes = (code) =>
    Object.fromEntries(indices(NODES).map((at) => [model.getNodeId(at), model.getNodeValue(at, code)]));
  const links = (code) =>
    Object.fromEntries(indices(LINKS).map((at) => [model.getLinkId(at), model.getLinkValue(at, code)]));
  const [steps, warn] = [[], console.warn];
  console.warn = () => {};
  try {
    model.openH();
    model.initH(0);
    model.openQ();
    model.initQ(0);
    // Starting the quality moves the reporting times, which EPANET's own hydraulic pass never sees.
    model.initH(0);
    do {
      const seconds = model.runH();
      model.runQ();
      steps.push({
        seconds,
        trials: model.getStatistic(TRIALS),
        heads: nodes(HEAD),
        quality: nodes(QUALITY),
        flows: links(FLOW),
        power: links(ENERGY),
      });
    } while (model.nextH() + model.nextQ() > 0);
  } finally {
    console.warn = warn;
  }
  return steps;
}

/** Compares what the first model has. Returns its steps. */
export async function expectSameRun(original, written, kinds = ['heads', 'quality', 'flows', 'power']) {
  const [expected, actual] = [await epanetRun(original), await epanetRun(written)];
  expect(actual.map(({ seconds }) => seconds)).toEqual(expected.map(({ seconds }) => seconds));
  const differences = expected.flatMap((step, at) =>
    kinds.flatMap((kind) =>
      Object.entries(step[kind]).flatMap(([id, value]) =>
        Math.abs(actual[at][kind][id] - value) < 0.002
          ? []
          : [{ seconds: step.seconds, kind, id, value, actual: actual[at][kind][id] }],
      ),
    ),
  );
  expect(differences.slice(0, 3)).toEqual([]);
  return expected;
}
