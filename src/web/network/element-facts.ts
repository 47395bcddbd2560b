import type { Selection } from '../map/geometry';
import { bare, counted, quantity, RATIO, sum } from '../text/numbers';
import { duration, runTime, timeOfDay } from '../text/run-times';
import { capitalised, FORMULAS } from '../text/words';
import type { FactList } from '../ui/facts';
import { deviceSetting, deviceType } from './devices';
import { stateInWords } from './input-theme';
import { valvedNodes } from './isolation-valves';
import type { Edge, Network, NetworkNode, Operation } from './network';
import { tankFacts } from './tanks';

export function selectedIn(
  { nodes, edges }: Network,
  selection: Selection | undefined,
): NetworkNode | Edge | undefined {
  return selection && (selection.kind === 'node' ? nodes : edges).get(selection.id);
}

export const titleOf = (element: NetworkNode | Edge): string =>
  `${element.kind === 'source' && element.tank ? 'Tank' : capitalised(element.kind)} ${element.id}`;

/** What the inputs say of one element. */
export function elementFacts(element: NetworkNode | Edge, { measures }: Network): FactList {
  const { length, head, diameter, flow, roughness } = measures;
  switch (element.kind) {
    case 'source':
      return {
        Head: quantity(element.head, head),
        'Head pattern': element.headPattern,
        ...tankFacts(element, measures),
        'May be raised': typeof element.raiseCost === 'number' ? 'Yes' : 'No',
        'Greatest supply': typeof element.maxSupply === 'number' && quantity(element.maxSupply, flow),
      };
    case 'junction':
      return {
        Elevation: quantity(element.elevation, head),
        Demand: quantity(element.demand, flow),
        'Own minimum pressure':
          typeof element.minPressure === 'number' && quantity(element.minPressure, measures.pressure),
        'Own fire flow': typeof element.fireFlow === 'number' && quantity(element.fireFlow, flow),
      };
    case 'link':
      return {
        Ends: `${element.from} to ${element.to}`,
        Length: quantity(element.length, length),
        State: stateInWords(element),
        'Existing pipe':
          element.existing && `${quantity(element.existing.diameter, diameter)}${element.closed ? ', shut' : ''}`,
        'Size in the model': element.given && quantity(element.given.diameter, diameter),
        [`Roughness (${roughness.unit})`]:
          (element.existing ?? element.given) && bare((element.existing ?? element.given)?.roughness, roughness),
        Shut: !element.existing && element.closed && 'Until a control or rule opens it',
        'Price factor': typeof element.costFactor === 'number' && quantity(element.costFactor, RATIO),
        'Must be built': element.required && 'Yes',
        'Check valve': element.checkValve && 'Yes',
        'Valves beside': valvedNodes(element).join(' and ') || undefined,
        Tag: element.tag,
      };
    default:
      return {
        Ends: `${element.from} to ${element.to}`,
        Type: deviceType(element),
        Setting: deviceSetting(element, measures),
        'Speed pattern': element.kind === 'pump' && element.speedPattern,
        Diameter: element.kind === 'valve' && quantity(element.diameter, diameter),
      };
  }
}

export function networkFacts({ sources, junctions, links, devices, measures, headLoss, operation }: Network): FactList {
  const extent = (some: typeof links): string | false =>
    some.length > 0 &&
    `${counted(some.length, 'link')}, ${quantity(
      sum(some, ({ length }) => length),
      { ...measures.length, decimals: 0 },
    )}`;
  const tanks = sources.filter(({ tank }) => tank).length;
  return {
    Nodes: [
      counted(sources.length - tanks, 'source'),
      tanks > 0 && counted(tanks, 'tank'),
      counted(junctions.length, 'junction'),
    ]
      .filter(Boolean)
      .join(', '),
    'To design': extent(links.filter(({ existing }) => !existing)),
    Existing: extent(links.filter(({ existing }) => existing)),
    'Pumps and valves': devices.length > 0 && devices.length,
    [operation?.times.duration && typeof operation.momentHours !== 'number' ? 'Demand at the start' : 'Total demand']:
      quantity(
        sum(junctions, ({ demand }) => demand),
        measures.flow,
      ),
    'Head loss':
      FORMULAS[headLoss.formula] + ((headLoss.coefficient ?? headLoss.diameterExponent) ? ', own constants' : ''),
  };
}

export function operationFacts(operation: Operation): FactList {
  const { times, momentHours, demandMultiplier, patterns, controls, rules } = operation;
  const isSteady = times.duration === 0;
  return {
    Duration: isSteady ? 'One steady state' : duration(times.duration),
    'The moment': typeof momentHours === 'number' && runTime(momentHours, times),
    'Starts at': !isSteady && timeOfDay(times.startClockTime ?? 0),
    'Hydraulic step': !isSteady && duration(times.hydraulicStep),
    'Pattern step': !isSteady && duration(times.patternStep),
    'Patterns start at': times.patternStart ? duration(times.patternStart) : undefined,
    'Demand multiplier': (demandMultiplier ?? 1) !== 1 && quantity(demandMultiplier, RATIO),
    'Operated by': [
      counted(patterns.totalCount, 'pattern'),
      counted(controls.totalCount, 'control'),
      counted(rules.totalCount, 'rule'),
    ].join(', '),
  };
}
