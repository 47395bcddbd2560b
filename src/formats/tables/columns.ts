// The columns of each kind of table, for reading and for writing.
import type { Measure } from './measures.js';
import { headingName } from './table.js';
import { TRANSLATED_HEADINGS } from './translations.js';

export interface Column {
  heading: string;
  type: 'text' | 'flag' | 'number' | 'numbers';
  measure?: Measure;
  /** Other headings that mean the same, as plain names. */
  aliases: string[];
  /** Words after the name that change nothing, such as the K of a minor loss. */
  harmless?: RegExp;
  /** For a flag whose "no" differs from an empty cell. */
  isKeptWhenFalse?: boolean;
  /** For a column whose measure depends on the cells before it in its row. */
  measureFor?: (values: Record<string, unknown>) => Measure;
}

export const SAY_WHAT_IT_MEANS = 'You can say what a heading means, or that it is to be ignored (--column).';

/** `concept` is the key of its translations, where that is not its heading. */
function column(heading: string, type: Column['type'] | Measure, aliases = '', concept = heading): Column {
  const isType = type === 'text' || type === 'flag' || type === 'number' || type === 'numbers';
  return {
    heading,
    aliases: [...aliases.split(' ').filter(Boolean), ...(TRANSLATED_HEADINGS[concept] ?? [])],
    ...(isType ? { type } : { type: 'number', measure: type }),
    ...(type === 'flag' && { harmless: /^(y(es)?|true|1) ?\/ ?(no?|false|0)$/i }),
  };
}

const hours = (heading: string, aliases?: string): Column => ({
  ...column(heading, 'number', aliases),
  harmless: /^(h|hrs?|hours)$/i,
});
const list = (each: Column): Column => ({ ...each, type: 'numbers' });
const coordinate = (heading: string, aliases: string): Column => ({
  ...column(heading, 'number', aliases),
  harmless: /^(m|ft|°|deg|degrees|dd|utm|wgs ?84)$/i,
});
/** Each of the nouns as a price: `Laying`, `Laying cost`, `Cost of laying`. */
const pricesOf = (nouns: string): string => nouns.replace(/\w+/g, '$&cost $&price $&rate cost$& price$& rate$&');

/** What a valve's setting measures, by its type. */
export const VALVE_SETTINGS = new Map<string, Measure>([
  ['PRV', 'pressure'],
  ['PSV', 'pressure'],
  ['PBV', 'pressure'],
  ['FCV', 'flow'],
  ['TCV', 'ratio'],
  ['GPV', 'ratio'],
]);

const SUPPLY_AND_LAYING =
  'supplyandlaying supplyandlay supplyandinstall supplyandinstallation suministroeinstalacion fournitureetpose fornecimentoeassentamento';
const DIAMETERS = 'diameter pipediameter diam dia nominaldiameter nominalsize nominalbore dn pipedn nb nps';
/** Beside any of these, a plain diameter is not the bore. */
const BORE_PARTS = {
  innerDiameter: column(
    'Inner diameter',
    'diameter',
    'internaldiameter insidediameter interiordiameter innerdia internaldia insidedia intdia intdiameter bore innerbore inside inner internal',
  ),
  outerDiameter: column(
    'Outer diameter',
    'diameter',
    'outsidediameter externaldiameter exteriordiameter outerdia outsidedia externaldia extdia extdiameter od diameterod sizeod pipeod dnod outside outer external',
  ),
  wall: column('Wall thickness', 'diameter', 'thickness minwallthickness minimumwallthickness minwall wallthk thk wt'),
  sdr: { ...column('SDR', 'number', 'dr rde dimensionratio standarddimensionratio'), harmless: /^(s?dr|rde)$/i },
};
const minPressure = column('Min pressure', 'pressure', 'minimumpressure pmin minpress minimumnodepressure');
const maxPressure = column('Max pressure', 'pressure', 'maximumpressure pmax maxpress maximumpipepressure');
const maxVelocity = column('Max velocity', 'velocity', 'maximumvelocity maximumwaterspeed');
const maxGradient = column('Max gradient', 'gradient', 'maximumgradient');
const fireFlow = column('Fire flow', 'flow', 'firedemand neededfireflow requiredfireflow fireflowneeded');
const roughness = column(
  'Roughness',
  'roughness',
  'roughnessc c hwc cfactor hazenwilliamsc existingroughness roughnesscoefficient hazenwilliams darcyweisbache',
);
const ENDS = {
  from: column('From', 'text', 'fromnode fromnodeid fromid startnode start node1 upstreamnode'),
  to: column('To', 'text', 'tonode tonodeid toid endnode stopnode end node2 downstreamnode'),
};
const status = column('Status', 'text', 'statusinitial');
const minorLoss = {
  ...column('Minor loss', 'number', 'minorlosscoefficient minorlosscoefficientlocal'),
  harmless: /^k$/i,
};
const curveFlow = list(column('Curve flow', 'flow', 'flow flows designflow dutyflow ratedflow discharge q'));

export const COLUMNS = {
  nodes: {
    id: column('ID', 'text', 'nodeid node junctionid junction sourceid source name label', 'Node ID'),
    type: column('Type', 'text', 'kind nodetype'),
    elevation: column(
      'Elevation',
      'length',
      'elev groundelevation groundlevel z altitude nodeelevation junctionelevation elevationbase',
    ),
    demand: column('Demand', 'flow', 'basedemand nodaldemand waterdemand nodedemand junctiondemand consumption'),
    head: column('Head', 'length', 'totalhead sourcehead waterlevel elevationinitial'),
    minPressure,
    maxPressure,
    fireFlow,
    newTank: column('New tank', 'text'),
    raiseCost: column('Raise cost', 'perLength'),
    maxSupply: column('Max supply', 'flow', 'maximumsupply'),
    x: coordinate('X', 'xcoord xcoordinate easting longitude lon lng'),
    y: coordinate('Y', 'ycoord ycoordinate northing latitude lat'),
  },
  links: {
    id: column('ID', 'text', 'linkid link pipeid pipe name label', 'Link ID'),
    ...ENDS,
    length: column('Length', 'length', 'pipelength len'),
    drawnLength: column('Scaled length', 'length', 'lengthscaled'),
    ownLength: column('User-defined length', 'length', 'lengthuserdefined'),
    hasOwnLength: { ...column('Has user-defined length', 'flag'), isKeptWhenFalse: true },
    diameter: column('Existing diameter', 'diameter', DIAMETERS, 'Diameter'),
    ...BORE_PARTS,
    roughness,
    allowParallel: column('Allow parallel', 'flag', 'parallelallowed parallel'),
    allowReplace: column('Allow replace', 'flag', 'allowreplacement replacementallowed'),
    allowLining: column('Allow lining', 'flag', 'liningallowed'),
    required: column('Required', 'flag'),
    forbidden: column('Forbidden', 'flag'),
    closed: column('Closed', 'flag'),
    checkValve: column('Check valve', 'flag', 'cv hascheckvalve'),
    status,
    minorLoss,
    allowedDiameters: list(column('Allowed diameters', 'diameter')),
    costFactor: column('Cost factor', 'ratio'),
    breakRate: column('Break rate', 'perLength'),
    breakRateFactor: column('Break rate factor', 'number'),
    repairHours: hours('Repair hours'),
    isolationValves: column('Isolation valves', 'text', 'valveends'),
    tag: column('Tag', 'text'),
  },
  pumps: {
    id: column('ID', 'text', 'pumpid pump linkid link name label', 'Pump ID'),
    ...ENDS,
    curveFlow,
    curveHead: list(
      column('Curve head', 'pressure', 'head heads pumphead designhead dutyhead ratedhead totalhead tdh'),
    ),
    power: column('Power', 'power'),
    speed: column('Speed', 'ratio', 'relativespeed'),
    efficiency: column('Efficiency', 'ratio'),
    costPerKilowatt: column('Cost per kW', 'number'),
    maxHead: column('Max head', 'pressure', 'maximumhead'),
    minPower: column('Min power', 'power', 'minimumpower'),
    closed: column('Closed', 'flag'),
    status,
  },
  valves: {
    id: column('ID', 'text', 'valveid valve linkid link name label', 'Valve ID'),
    ...ENDS,
    type: column('Valve type', 'text', 'type kind linktype', 'Type'),
    diameter: column('Diameter', 'diameter', 'existingdiameter diam dia size'),
    setting: {
      ...column('Setting', 'pressure', 'valvesetting setpoint'),
      measureFor: ({ type }) => VALVE_SETTINGS.get(String(type).toUpperCase()) ?? 'pressure',
    },
    curveFlow: { ...curveFlow, aliases: [] },
    curveHead: list(column('Curve head loss', 'pressure')),
    minorLoss,
    status,
  },
  prices: {
    ...BORE_PARTS,
    outerDiameter: { ...BORE_PARTS.outerDiameter, aliases: [...BORE_PARTS.outerDiameter.aliases, 'de', 'da'] },
    wall: { ...BORE_PARTS.wall, aliases: [...BORE_PARTS.wall.aliases, 'e', 's', 't', 'en', 'emin', 'ep', 'esp'] },
    diameter: column('Diameter', 'diameter', `${DIAMETERS} size pipesize`),
    cost: column('Cost', 'perLength', 'price unitcost unitprice unitrate rate'),
    totalCost: column(
      'Total cost',
      'perLength',
      `${pricesOf(`total installed laid ${SUPPLY_AND_LAYING}`)} total ${SUPPLY_AND_LAYING}`,
    ),
    supplyCost: column('Supply cost', 'perLength', `${pricesOf('supply material materials pipe purchase')} supply`),
    layingCost: column(
      'Laying cost',
      'perLength',
      `${pricesOf('laying installation install labour labor layingandjointing')} layingandjointing laying installation labour labor`,
    ),
    earthworksCost: column(
      'Earthworks cost',
      'perLength',
      `${pricesOf('excavation trench trenching earthwork')} excavation trenching earthworks`,
    ),
    fittingsCost: column('Fittings cost', 'perLength', pricesOf('fittings jointing')),
    transportCost: column('Transport cost', 'perLength', `${pricesOf('transport delivery')} transport`),
    pricedPer: column('Priced per', 'text', 'unit per uom'),
    stockLength: column('Pipe length', 'length', 'length standardlength coillength', 'Length'),
    roughness,
    name: column('Name', 'text', 'description designation product productname'),
    material: column('Material', 'text', 'pipematerial materials materiau materiale werkstoff'),
    maxPressure: {
      ...maxPressure,
      aliases: [...maxPressure.aliases, 'workingpressure', 'maxworkingpressure', 'maximumworkingpressure'],
    },
    pressureClass: {
      ...column('Pressure class', 'text', 'pn class classe clase nominalpressure pressurerating rating druckstufe pfa'),
      harmless: /^(bars?|psi|m|ft|[km]pa|kgf?\/cm2)$/i,
    },
    examplePrice: column('Is example', 'flag'),
    liningCost: column('Lining cost', 'perLength', pricesOf('lining relining cleaningandlining')),
    linedRoughness: column('Lined roughness', 'roughness', 'liningroughness roughnessafterlining'),
  },
  tankPrices: {
    tankVolume: column('Tank volume', 'capacity', 'tankcapacity'),
    tankCost: { ...column('Tank cost', 'number', 'tankprice'), harmless: /^([A-Z]{3}|Rs|\p{Sc})$/u },
  },
  loadings: {
    id: column('Loading', 'text', 'loadingid loadcase'),
    demandFactor: column('Demand factor', 'ratio', 'demandmultiplier peakfactor'),
    hoursPerYear: hours('Hours per year', 'hoursayear'),
    junction: column('Junction', 'text', 'junctionid node nodeid'),
    demand: column('Demand', 'flow'),
    extraDemand: column('Extra demand', 'flow', 'addeddemand'),
    minPressure,
    maxPressure,
    maxVelocity,
    maxGradient,
  },
  hydrants: { id: column('Junction', 'text', 'junctionid node nodeid hydrant', 'Node ID'), fireFlow },
  isolationValves: {
    link: column('Link', 'text', 'linkid linkname pipe pipeid'),
    node: column('Node', 'text', 'nodeid nodename junction junctionid'),
  },
  /** Written down the sheet, with one setting a row. */
  settings: {
    name: column('Name', 'text', 'networkname'),
    currency: column('Currency', 'text'),
    minPressure,
    maxPressure,
    maxVelocity,
    maxGradient,
    fireFlow,
    firePressure: column('Fire pressure', 'pressure', 'fireminpressure'),
    fireVelocity: column('Fire max velocity', 'velocity'),
    fireGradient: column('Fire max gradient', 'gradient'),
    maxShutOff: column('Max shut-off demand', 'flow', 'maxshutoff'),
    valveCost: column('Valve cost', 'number', 'valveprice'),
    reducingValveCost: column('Reducing valve cost', 'number', 'prvcost'),
    breakTankCost: column('Break tank cost', 'number', 'breakpressuretankcost'),
    serviceValveCost: column('Service valve cost', 'number'),
    fillHours: hours('Fill hours'),
    drawHours: hours('Draw hours'),
    daysOfDemand: column('Days of demand', 'number'),
    maxTankHeight: column('Max tank height', 'length'),
    heightSurcharge: column('Tank height surcharge', 'perLength'),
    formula: column('Head loss formula', 'text', 'headloss formula'),
    coefficient: column('Hazen-Williams coefficient', 'number'),
    diameterExponent: column('Diameter exponent', 'number'),
    relativeViscosity: column('Relative viscosity', 'number'),
  },
} as const satisfies Record<string, Record<string, Column>>;

/** Of a map's buildings. A point with a head is a source. */
export const BUILDING_COLUMNS = {
  people: column(
    'People',
    'number',
    'population pop persons residents inhabitants occupants einwohner habitants habitantes',
  ),
  households: column('Households', 'number', 'dwellings families haushalte menages viviendas'),
  demand: COLUMNS.nodes.demand,
  head: COLUMNS.nodes.head,
} as const satisfies Record<string, Column>;

export type TableKind = keyof typeof COLUMNS;
export type Columns = Record<string, Column>;

export const EDGE_KINDS = ['links', 'pumps', 'valves'] as const;
/** The parts that add up to the price of laid pipe. */
export const COST_PARTS = ['supplyCost', 'layingCost', 'earthworksCost', 'fittingsCost', 'transportCost'];

export interface Heading {
  text: string;
  name: string;
  /** Every word after the name. */
  unit?: string;
  /** Those words are not understood. */
  isDoubtful?: boolean;
  /** The user said what it means. */
  isChosen?: boolean;
  isIgnored?: boolean;
}

const NAMES = new WeakMap<Column, string[]>();

/** The plain names of a column, the most exact first. */
export function namesOf(field: string, column: Column): string[] {
  const names = NAMES.get(column) ?? [headingName(column.heading), ...column.aliases, headingName(field)];
  NAMES.set(column, names);
  return names;
}
