// Small seeded EPANET files that between them use every section, option and unit of the format.
import { Random } from '../../src/core/search/random.js';

/** In a litre a second. */
const FLOWS = {
  ...{ CFS: 0.0353, GPM: 15.85, MGD: 0.0228, IMGD: 0.019, AFD: 0.07 },
  ...{ LPS: 1, LPM: 60, MLD: 0.0864, CMH: 3.6, CMD: 86.4, CMS: 0.001 },
};
/** In a metre of water. */
const PRESSURES = { PSI: 1.42, KPA: 9.8, METERS: 1, BAR: 0.098, FEET: 3.28 };
const VALVE_TYPES = ['PRV', 'PSV', 'PBV', 'FCV', 'TCV', 'GPV', 'PCV'];

export function randomModel(seed) {
  const random = new Random(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const chance = (share) => random.fraction() < share;
  const maybe = (share, text) => (chance(share) ? text : '');
  const ranged = (unit) => (least, most) => +(unit * (least + (most - least) * random.fraction())).toPrecision(5);

  const flowUnit = pick(Object.keys(FLOWS));
  const isMetric = Object.keys(FLOWS).indexOf(flowUnit) >= 5;
  const pressureUnit = maybe(0.5, pick(Object.keys(PRESSURES)));
  const formula = pick(['H-W', 'D-W', 'C-M']);
  const metre = isMetric ? 1 : 3.28;
  const pressureOfMetre = PRESSURES[pressureUnit || (isMetric ? 'METERS' : 'PSI')];
  const units = [1, FLOWS[flowUnit], metre, metre ** 3, isMetric ? 1 : 0.04, pressureOfMetre];
  const [number, flow, length, volume, bore, pressure] = units.map(ranged);
  const roughness = () => ({ 'H-W': number(90, 145), 'D-W': number(0.01, 2), 'C-M': number(0.009, 0.015) })[formula];

  const sections = {};
  const add = (section, ...rows) => (sections[section] ??= []).push(...rows.filter(Boolean));
  const patterns = [pick(['1', 'usual']), 'day'];
  for (const id of patterns)
    for (let row = random.below(2); row >= 0; row--)
      add('PATTERNS', `${id} ${number(0.3, 1.6)} ${number(0.3, 1.6)} ${maybe(0.5, pick([0, 1]))}`);
  add('PATTERNS', `slight ${number(0.95, 1.05)} ${number(0.95, 1.05)} ${number(0.95, 1.05)}`, 'duty 1 0.9 0 1.1');

  // A tree of open pipes feeds every demand, so that whatever is switched leaves the model solvable.
  const junctions = Array.from({ length: 3 + random.below(4) }, (_, at) => `J${at}`);
  const [pipes, switched] = [[], []];
  const addPipe = (from, to, status = '') => {
    const id = `P${pipes.length}`;
    const ends = status === 'CV' || chance(0.5) ? `${from} ${to}` : `${to} ${from}`;
    const rest = chance(0.5) ? `${number(0, 8)} ${status}` : status;
    add('PIPES', `${id} ${ends} ${length(80, 700)} ${bore(100, 200)} ${roughness()} ${rest}`);
    if (chance(0.15))
      add('LEAKAGE', `${id} ${pick([0, number(1, 10) / metre])} ${pick([0, number(0.01, 0.1) / metre])}`);
    pipes.push(id);
    return id;
  };
  const addJunction = (id, demand = '') => add('JUNCTIONS', `${id} ${length(5, 25)} ${demand}`);
  const demand = () => `${chance(0.1) ? flow(-1, 0) : flow(0.5, 4)} ${maybe(0.5, pick(patterns))}`;
  add('RESERVOIRS', `R ${length(62, 70)} ${maybe(0.3, 'slight')}`);
  junctions.forEach((id, at) => {
    addJunction(id, maybe(0.85, demand()));
    addPipe(at === 0 ? 'R' : junctions[random.below(at)], id);
    if (chance(0.25)) add('DEMANDS', `${id} ${demand()} ;Homes`, maybe(0.5, `${id} ${demand()}`));
    if (chance(0.2)) add('EMITTERS', `${id} ${flow(0.02, 0.1)}`);
  });
  if (chance(0.3)) {
    add('JUNCTIONS', `Hill ${length(60, 80)}`);
    add('EMITTERS', `Hill ${flow(0.1, 0.5)}`);
    addPipe(pick(junctions), 'Hill');
  }
  const twoJunctions = () => {
    const from = pick(junctions);
    return [from, pick(junctions.filter((id) => id !== from))];
  };
  for (let count = random.below(3); count > 0; count--) {
    const status = pick(['', 'Open', 'Closed', 'CV']);
    const id = addPipe(...twoJunctions(), status);
    if (status !== 'CV') switched.push({ id, kind: 'PIPE' });
  }

  const tanks = ['T0', 'T1'].slice(0, random.below(3));
  for (const id of tanks) {
    const [least, most] = [pick([0, length(0.2, 1)]), length(5, 6)];
    const curve = maybe(0.3, `${id}-shape`);
    if (curve)
      add(
        'CURVES',
        `${curve} 0 0`,
        `${curve} ${length(2, 3)} ${volume(100, 200)}`,
        `${curve} ${length(7, 8)} ${volume(600, 900)}`,
      );
    const level = pick([least, most, length(2, 4), length(2, 4)]);
    const last = chance(0.3) ? `${curve || '*'} ${pick(['YES', 'NO'])}` : curve;
    add(
      'TANKS',
      `${id} ${length(56, 64)} ${level} ${least} ${most} ${length(8, 16)} ${pick([0, volume(5, 20)])} ${last}`,
    );
    addPipe(pick(junctions), id);
    add('MIXING', maybe(0.5, `${id} ${pick(['MIXED', 'FIFO', 'LIFO', '2COMP 0.4'])}`));
  }

  for (const id of ['U0', 'U1'].slice(0, random.below(3))) {
    add('RESERVOIRS', `${id}-well ${length(10, 40)}`);
    const points = pick([
      [[flow(5, 12), length(45, 60)]],
      [
        [0, length(70, 80)],
        [flow(5, 8), length(55, 65)],
        [flow(12, 16), length(25, 40)],
      ],
      [
        [flow(1, 2), length(75, 80)],
        [flow(5, 8), length(55, 65)],
        [flow(12, 16), length(35, 45)],
      ],
      [
        [0, length(75, 80)],
        [flow(3, 4), length(68, 72)],
        [flow(6, 8), length(55, 60)],
        [flow(9, 12), length(40, 50)],
      ],
    ]);
    // EPANET 2.3.5 misreads a power in kilowatts, and we do not follow it there.
    const isPowered = !isMetric && chance(0.3);
    if (!isPowered) add('CURVES', ...points.map((point) => `${id}-lift ${point.join(' ')}`));
    const drive = isPowered ? `POWER ${number(2, 6)}` : `HEAD ${id}-lift`;
    add(
      'PUMPS',
      `${id} ${id}-well ${pick(junctions)} ${drive} ${maybe(0.3, `SPEED ${number(0.9, 1.2)}`)} ${maybe(0.25, 'PATTERN duty')}`,
    );
    switched.push({ id, kind: 'PUMP', setting: () => pick([0, number(0.9, 1.2), number(0.9, 1.2)]) });
    if (chance(0.4)) {
      add('CURVES', `${id}-worn ${flow(1, 3)} 40`, `${id}-worn ${flow(9, 12)} 75`);
      add('ENERGY', `PUMP ${id} EFFIC ${id}-worn`);
    }
    add('ENERGY', maybe(0.3, `PUMP ${id} PRICE 0.3`), maybe(0.3, `PUMP ${id} PATTERN day`));
  }

  for (const id of ['V0', 'V1'].slice(0, random.below(3))) {
    const type = pick(VALVE_TYPES);
    const setting = {
      PRV: () => pressure(20, 55),
      PSV: () => pressure(20, 55),
      PBV: () => pressure(0.2, 3),
      FCV: () => flow(0.2, 3),
      TCV: () => number(1, 200),
      PCV: () => number(5, 90),
    }[type];
    const curve = type === 'GPV' || (type === 'PCV' && chance(0.5)) ? `${id}-loss` : '';
    const points =
      type === 'GPV'
        ? ['0 0', `${flow(2, 3)} ${length(0.5, 1)}`, `${flow(8, 9)} ${length(5, 8)}`]
        : ['0 0', `50 ${number(10, 40)}`, '100 100'];
    if (curve) add('CURVES', ...points.map((point) => `${curve} ${point}`));
    const rest = type === 'PCV' ? `${number(1, 5)} ${curve}` : maybe(0.5, number(0, 5));
    add('VALVES', `${id} ${id}-in ${id}-out ${bore(60, 120)} ${type} ${setting?.() ?? curve} ${rest}`);
    const [from, to] = twoJunctions();
    addJunction(`${id}-in`);
    addJunction(`${id}-out`, maybe(0.5, demand()));
    addPipe(chance(0.5) ? 'R' : from, `${id}-in`);
    addPipe(`${id}-out`, to);
    switched.push({ id, kind: 'VALVE', setting, type });
  }

  const stateOf = ({ setting }) => (setting && chance(0.5) ? setting() : pick(['OPEN', 'CLOSED']));
  const time = () => pick([`${random.below(9)}`, `${random.below(9)}:${10 + random.below(50)}`, '2.5']);
  const clock = () => pick([`${1 + random.below(12)} ${pick(['AM', 'PM'])}`, `${random.below(24)}:30`, '12:15 AM']);
  const side = () => pick(['ABOVE', 'BELOW']);
  const relation = () => pick(['<', '<=', '>', '>=', 'ABOVE', 'BELOW']);
  const trigger = ({ type }) =>
    pick([
      `AT TIME ${pick([time(), '95 MIN', '0.125 DAYS'])}`,
      `AT CLOCKTIME ${clock()}`,
      // EPANET leaves a positional valve's loss as it was when a pressure moves the valve.
      type === 'PCV' ? 'AT TIME 0' : `IF NODE ${pick(junctions)} ${side()} ${pressure(35, 60)}`,
      ...tanks.map((id) => `IF NODE ${id} ${side()} ${length(1.5, 4.5)}`),
    ]);
  const condition = () =>
    pick([
      `SYSTEM TIME ${relation()} ${time()}`,
      `SYSTEM CLOCKTIME ${relation()} ${clock()}`,
      `SYSTEM DEMAND ${relation()} ${flow(3, 15)}`,
      `JUNCTION ${pick(junctions)} ${pick([`PRESSURE ${relation()} ${pressure(35, 60)}`, `DEMAND ${relation()} ${flow(1, 3)}`])}`,
      `NODE ${pick(junctions)} ${pick(['HEAD', 'GRADE'])} ${relation()} ${length(58, 68)}`,
      `LINK ${pick(pipes)} FLOW ${relation()} ${flow(1, 8)}`,
      ...tanks.map(
        (id) =>
          `TANK ${id} ${pick([`LEVEL ${relation()} ${length(1.5, 4.5)}`, `${pick(['FILLTIME', 'DRAINTIME'])} ${relation()} ${number(1, 9)}`])}`,
      ),
      ...switched.map(({ id, kind, setting }) =>
        setting && chance(0.5)
          ? `${kind} ${id} SETTING ${relation()} ${setting()}`
          : `${kind} ${id} STATUS ${pick(['IS', 'NOT'])} ${pick(['OPEN', 'CLOSED', 'ACTIVE'])}`,
      ),
    ]);
  const action = (link) => {
    const state = stateOf(link);
    return `${link.kind} ${link.id} ${typeof state === 'number' ? 'SETTING' : 'STATUS'} IS ${state}`;
  };
  for (const link of switched) {
    add('STATUS', maybe(0.3, `${link.id} ${stateOf(link)}`));
    for (let count = random.below(3); count > 0; count--)
      add('CONTROLS', `LINK ${link.id} ${stateOf(link)} ${trigger(link)} ${maybe(0.1, 'DISABLED')}`);
    if (!chance(0.35)) continue;
    add('RULES', `RULE For-${link.id}`, `IF ${condition()}`, maybe(0.4, `${pick(['AND', 'OR'])} ${condition()}`));
    add(
      'RULES',
      `THEN ${action(link)}`,
      maybe(0.3, `AND ${action(pick(switched))}`),
      maybe(0.4, `ELSE ${action(link)}`),
    );
    add('RULES', maybe(0.5, `PRIORITY ${random.below(4)}`), maybe(0.1, 'DISABLED'));
  }

  const some = (section, share, rows) => add(section, ...rows.filter(() => chance(share)));
  const isPressureDriven = chance(0.15);
  add('OPTIONS', pressureUnit && `PRESSURE ${pressureUnit}`, 'ACCURACY 0.00001', 'TRIALS 200');
  some('OPTIONS', 0.3, [
    `SPECIFIC GRAVITY ${number(0.9, 1.2)}`,
    `VISCOSITY ${pick([number(0.7, 1.6), 1.3e-6 * metre ** 2])}`,
    `PATTERN ${pick([...patterns, 'none'])}`,
    `DEMAND MULTIPLIER ${number(0.5, 1.5)}`,
    `EMITTER EXPONENT ${number(0.4, 1.1)}`,
    `BACKFLOW ALLOWED ${pick(['NO', 'NO', 'YES'])}`,
    `UNBALANCED ${pick(['STOP', 'CONTINUE', 'CONTINUE 10'])}`,
    `HEADERROR ${length(0.0001, 0.001)}`,
    `FLOWCHANGE ${flow(0.001, 0.01)}`,
    'CHECKFREQ 3',
    'MAXCHECK 14',
    'DAMPLIMIT 0.01',
    `QUALITY ${pick(['AGE', 'TRACE R', 'Chlorine mg/L'])}`,
    'DIFFUSIVITY 1.2',
    'TOLERANCE 0.005',
  ]);
  if (isPressureDriven)
    add(
      'OPTIONS',
      'DEMAND MODEL PDA',
      `MINIMUM PRESSURE ${pressure(0, 20)}`,
      `REQUIRED PRESSURE ${pressure(40, 60)}`,
      maybe(0.5, 'PRESSURE EXPONENT 0.7'),
    );
  add('OPTIONS', `UNITS ${flowUnit}`, `HEADLOSS ${formula}`);
  add('TIMES', `DURATION ${pick(['0', '8', '9:30', '0.5 DAYS', '600 MIN'])}`);
  some('TIMES', 0.4, [
    `HYDRAULIC TIMESTEP ${pick(['0:40', '2', '1800 SEC'])}`,
    `PATTERN TIMESTEP ${pick(['2', '1:30', '3 HOURS'])}`,
    `PATTERN START ${time()}`,
    `REPORT TIMESTEP ${pick(['2', '0:45'])}`,
    'REPORT START 1:10',
    'RULE TIMESTEP 0:10',
    'QUALITY TIMESTEP 0:10',
    `START CLOCKTIME ${clock()}`,
    'STATISTIC AVERAGE',
  ]);
  some('ENERGY', 0.3, ['GLOBAL EFFIC 62', 'GLOBAL PRICE 0.2', 'GLOBAL PATTERN day', 'DEMAND CHARGE 3']);
  some('QUALITY', 0.5, ['R 1', 'J1 0.4']);
  some('SOURCES', 0.3, [`J0 ${pick(['CONCEN', 'MASS', 'SETPOINT', 'FLOWPACED'])} 1.2 day`]);
  some('REACTIONS', 0.3, ['ORDER BULK 1', 'GLOBAL BULK -0.5', 'GLOBAL WALL -0.1', 'BULK P1 -1', 'WALL P0 -0.2']);
  some('TITLE', 0.5, [`Model ${seed}`]);
  some('TAGS', 0.5, ['NODE J0 school', 'LINK P0 iron']);
  some('REPORT', 0.3, ['NODES J0 J1', 'LINKS ALL', 'ENERGY YES']);
  some(
    'COORDINATES',
    0.8,
    [...junctions, 'R'].map((id, at) => `${id} ${at} ${at * at}`),
  );
  some('VERTICES', 0.3, ['P1 3 4']);
  some('LABELS', 0.3, ['1 2 "The works" R']);
  some('BACKDROP', 0.3, ['UNITS NONE']);

  // EPANET wants nodes before the links that name them, and links before what works them.
  const first = ['TITLE', 'JUNCTIONS', 'RESERVOIRS', 'TANKS', 'PIPES', 'PUMPS', 'VALVES'];
  const names = [...new Set([...first, ...Object.keys(sections)])];
  const text = names.map((name) => `[${name}]\n${(sections[name] ?? []).join('\n')}\n`).join('');
  return { text, isPressureDriven, metres: isMetric ? 1 : 0.3048 };
}
