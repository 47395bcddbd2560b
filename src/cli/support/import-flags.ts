import { InvalidArgumentError, type Command } from 'commander';
import type { HeadLossFormula, Limits, PressureZones } from '../../core/network/problem.js';
import type { TankPrice } from '../../core/network/storage.js';
import { DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, type Units } from '../../core/network/units.js';
import type { ColumnMeaning, ImportOptions, LinkSelection } from '../../formats/shared/import-options.js';
import { STARTER_LISTS } from '../../formats/shared/starter-prices.js';
import { MAP_DEFAULTS, type MapSource, type RoadCostFactors } from '../../formats/shared/map-options.js';
import { choice, number } from './flags.js';

export interface ImportFlags
  extends
    Partial<Limits>,
    PressureZones,
    Omit<
      ImportOptions,
      | 'limits'
      | 'headLoss'
      | 'units'
      | 'catalogue'
      | 'linings'
      | 'energy'
      | 'fire'
      | 'shutOffs'
      | 'storage'
      | 'pressureZones'
      | 'columns'
    > {
  column?: ColumnMeaning[];
  source?: MapSource[];
  roadCost?: Partial<RoadCostFactors>;
  fireFlow?: number;
  firePressure?: number;
  maxShutOff?: number;
  valveCost?: number;
  fillHours?: number;
  drawHours?: number;
  daysOfDemand?: number;
  maxTankHeight?: number;
  tankCostPerHeight?: number;
  tankPrices?: TankPrice[];
  energyPrice?: number;
  energyYears?: number;
  discountRate?: number;
  headLoss?: HeadLossFormula;
  hwCoefficient?: number;
  hwExponent?: number;
  flowUnit?: Units['flow'];
  lengthUnit?: Units['length'];
  diameterUnit?: Units['diameter'];
}

export const FILES_HELP =
  'a problem file, an EPANET model, a workbook, CSV tables, GIS layers, or a map with its terrain';

const ROAD_KINDS = Object.keys(MAP_DEFAULTS.roadCostFactors);

export function withImportFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the files (numbers are in the network's units):")
    .option('--min-pressure <head>', 'least pressure head at a junction', number)
    .addOption(
      choice('--service-pressure <where>', 'where it applies (in an EPANET model, the first)', [
        'WHERE_DRAWN',
        'EVERYWHERE',
      ]),
    )
    .addOption(choice('--starter-prices <material>', 'a price list of true bores and example prices', STARTER_LISTS))
    .option('--max-pressure <head>', 'greatest pressure head', number)
    .option('--max-velocity <speed>', 'greatest velocity', number)
    .option('--max-gradient <ratio>', 'greatest head loss per length', number)
    .option('--fire-flow <flow>', 'a fire that draws this at each hydrant in turn', number)
    .option('--fire-pressure <head>', 'least pressure head during a fire (14 m)', number)
    .option('--max-shut-off <flow>', 'place isolation valves so that no shut-off takes more demand', number)
    .option('--valve-cost <price>', 'of one isolation valve', number)
    .option('--reducing-valve-cost <price>', 'of one on a link; has the design place pressure zones', number)
    .option('--break-tank-cost <price>', 'of a break-pressure tank', number)
    .option('--service-valve-cost <price>', "of reducing the pressure for one junction's users alone", number)
    .option('--fill-hours <hours>', "new tanks: a day's water reaches them in these", number)
    .option('--draw-hours <hours>', 'and the users in these', number)
    .option('--days-of-demand <days>', 'the least that a new tank holds', number)
    .option('--max-tank-height <length>', "of a new tank's floor above its junction", number)
    .option('--tank-prices <volume:cost,...>', 'in cubic metres, or US gallons with feet; smallest first', tankPrices)
    .option('--tank-cost-per-height <share>', "of a tank's price, which each unit of height adds", number)
    .option('--to-design <pipes>', 'pipes to design afresh: all, tag:A,B or id:1,2', selection)
    .option('--keep-existing <pipes>', 'exceptions to --to-design', selection)
    .option('--allow-parallel <pipes>', 'existing pipes that may get a parallel pipe', selection)
    .option('--allow-replace <pipes>', 'existing pipes that a new pipe may replace', selection)
    .option('--allow-lining <pipes>', 'existing pipes that may be cleaned and lined', selection)
    .option('--time-hours <hours>', 'take one moment of an EPANET model, in place of its whole run', number)
    .option('--energy-price <price>', "of a kilowatt-hour; puts pumping into the cost (the model's prices)", number)
    .option('--energy-years <years>', 'of pumping to put into the cost (20)', number)
    .option('--discount-rate <fraction>', 'a year, for the present value of energy (0.05)', number)
    .addOption(choice('--head-loss <formula>', 'formula', ['HAZEN_WILLIAMS', 'DARCY_WEISBACH', 'CHEZY_MANNING']))
    .option('--hw-coefficient <number>', 'Hazen-Williams coefficient, in SI', number)
    .option('--hw-exponent <number>', 'Hazen-Williams exponent of the diameter', number)
    .addOption(choice('--flow-unit <unit>', 'where a heading names none', Object.keys(FLOW_UNITS)))
    .addOption(choice('--length-unit <unit>', 'where a heading names none', Object.keys(LENGTH_UNITS)))
    .addOption(choice('--diameter-unit <unit>', 'where a heading names none', Object.keys(DIAMETER_UNITS)))
    .option(
      '--column <heading=meaning>',
      'what a column holds, as "Q=demand (L/s)" or "Notes=ignore"; repeatable',
      meaning,
    )
    .addOption(choice('--decimal-separator <mark>', 'in tables', ['POINT', 'COMMA']))
    .option('--encoding <name>', 'of text that is not Unicode, such as windows-1250')
    .addOption(choice('--coordinates <kind>', 'of GeoJSON', ['GEOGRAPHIC', 'PROJECTED']))
    .option('--snap-tolerance <length>', "within which a line's end joins a node (0.5 m)", number)
    .option('--name <text>', "the problem's name")
    .option('--currency <code>', 'of the prices, such as EUR')
    .optionsGroup('Making a problem of a map:')
    .option('--source <x,y,head>', "in the streets' coordinates; +20 is a height above the ground; repeatable", source)
    .option('--people-per-building <count>', `where no column says (${MAP_DEFAULTS.peoplePerBuilding})`, number)
    .option('--litres-per-person <litres>', `a day (${MAP_DEFAULTS.litresPerPerson})`, number)
    .option('--peak-factor <factor>', `the design flow over the day's mean (${MAP_DEFAULTS.peakFactor})`, number)
    .option('--skip-outbuildings', 'give no demand to garages, sheds and the like')
    .option(
      '--max-service-length <length>',
      `of a building from its street (${MAP_DEFAULTS.maxServiceLength} m)`,
      number,
    )
    .option('--road-cost <kind=factor,...>', `multiples of the prices, for ${ROAD_KINDS.join(', ')} (1)`, roadCost)
    .option('--crs <system>', 'of a network, layers and terrain that name none, such as EPSG:32640')
    .addOption(choice('--terrain-unit <unit>', "of the terrain's heights", Object.keys(LENGTH_UNITS)));
}

function source(text: string, earlier: MapSource[] = []): MapSource[] {
  const parts = text.split(',');
  if (parts.length !== 3) throw new InvalidArgumentError('It must be X,Y,HEAD or X,Y,+HEIGHT.');
  const [x, y, level] = parts.map(number);
  return [...earlier, parts[2].trim().startsWith('+') ? { x, y, height: level } : { x, y, head: level }];
}

function roadCost(text: string, earlier: Partial<RoadCostFactors> = {}): Partial<RoadCostFactors> {
  const factors = text.split(',').map((pair) => {
    const [kind, factor = ''] = pair.trim().toLowerCase().split('=');
    if (ROAD_KINDS.includes(kind)) return [kind, number(factor)] as const;
    throw new InvalidArgumentError(`It must be as in main=1.5,bridge=3, of ${ROAD_KINDS.join(', ')}.`);
  });
  return { ...earlier, ...Object.fromEntries(factors) };
}

function selection(text: string, earlier: LinkSelection = {}): LinkSelection {
  if (text === 'all') return { ...earlier, all: true };
  const [, kind, names] = /^(tag|id):(.+)$/.exec(text) ?? [];
  if (!kind) throw new InvalidArgumentError('It must be all, tag:A,B or id:1,2.');
  const field = kind === 'tag' ? 'tags' : 'ids';
  return { ...earlier, [field]: [...(earlier[field] ?? []), ...names.split(',')] };
}

function tankPrices(text: string): TankPrice[] {
  return text.split(',').map((pair) => {
    const parts = pair.split(':');
    if (parts.length !== 2) throw new InvalidArgumentError('It must be pairs such as 0:0,50:9000,200:20000.');
    return { volume: number(parts[0]), cost: number(parts[1]) };
  });
}

function meaning(text: string, earlier: ColumnMeaning[] = []): ColumnMeaning[] {
  const [, heading, name, unit] = /^(.+)=([^=(]+?)\s*(?:\((.*)\))?\s*$/.exec(text) ?? [];
  if (!heading) throw new InvalidArgumentError('It must be HEADING=MEANING or "HEADING=MEANING (UNIT)".');
  return [...earlier, { heading, meaning: name, unit }];
}

export function importOptionsOf(flags: ImportFlags): ImportOptions {
  const { name, currency, toDesign, keepExisting, allowParallel, allowReplace, allowLining, timeHours } = flags;
  const { encoding, decimalSeparator, coordinates, snapTolerance, servicePressure } = flags;
  const { minPressure, maxPressure, maxVelocity, maxGradient } = flags;
  const { peoplePerBuilding, litresPerPerson, peakFactor, skipOutbuildings, maxServiceLength, crs, terrainUnit } =
    flags;
  return {
    ...{ peoplePerBuilding, litresPerPerson, peakFactor, skipOutbuildings, maxServiceLength, crs, terrainUnit },
    sources: flags.source,
    roadCostFactors: flags.roadCost,
    ...{ name, currency, toDesign, keepExisting, allowParallel, allowReplace, allowLining, timeHours },
    ...{ encoding, decimalSeparator, coordinates, snapTolerance, servicePressure },
    starterPrices: flags.starterPrices,
    columns: flags.column,
    energy: { pricePerKilowattHour: flags.energyPrice, years: flags.energyYears, discountRate: flags.discountRate },
    shutOffs: { maxDemand: flags.maxShutOff, valveCost: flags.valveCost },
    pressureZones: {
      reducingValveCost: flags.reducingValveCost,
      breakTankCost: flags.breakTankCost,
      serviceValveCost: flags.serviceValveCost,
    },
    storage: {
      fillHours: flags.fillHours,
      drawHours: flags.drawHours,
      daysOfDemand: flags.daysOfDemand,
      maxHeight: flags.maxTankHeight,
      prices: flags.tankPrices,
      costPerHeight: flags.tankCostPerHeight,
    },
    fire: { flow: flags.fireFlow, minPressure: flags.firePressure },
    limits: { minPressure, maxPressure, maxVelocity, maxGradient },
    headLoss: { formula: flags.headLoss, coefficient: flags.hwCoefficient, diameterExponent: flags.hwExponent },
    units: { flow: flags.flowUnit, length: flags.lengthUnit, diameter: flags.diameterUnit },
  };
}
