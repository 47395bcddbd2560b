import type { ReactNode } from 'react';
import { ElementLink, SelectionHeader } from '../map/selection';
import { deviceSetting } from '../network/devices';
import { elementFacts, titleOf } from '../network/element-facts';
import type { Edge, NetworkNode } from '../network/network';
import { rangeInWords } from '../network/tanks';
import { ENERGY, HOURS, moneyIn, POWER, quantity } from '../text/numbers';
import { elapsed, runTime } from '../text/run-times';
import { Facts, type FactList } from '../ui/facts';
import { priceFacts } from './cost-drivers';
import { zoneFacts } from './reducers';
import { segmentsInWords, type Design, type Results } from './results';
import { roleOf } from './tables';
import { tankFacts } from './tanks';

/** What the whole run comes to at the element. */
function periodFacts({ id, kind }: NetworkNode | Edge, { moment, network }: Results): FactList {
  if (!moment) return {};
  const { junctions, tanks, pumps } = moment.period;
  const { head, pressure } = network.measures;
  const junction = kind === 'junction' && junctions.get(id);
  const tank = kind === 'source' && tanks.get(id);
  const pump = kind === 'pump' && pumps.get(id);
  const reached = (value: number, hours: number, measure = head): ReactNode => (
    <>
      {quantity(value, measure)} at{' '}
      <ElementLink kind="node" id={id} hours={hours}>
        {elapsed(hours)}
      </ElementLink>
    </>
  );
  return {
    'Least pressure': junction && reached(junction.leastPressure, junction.hours, pressure),
    'Lowest level': tank && reached(tank.lowestLevel, tank.lowestHours),
    'Comes back to': tank && reached(tank.refilledLevel, tank.refilledHours),
    'Must come back to': tank && quantity(tank.requiredLevel, head),
    'Runs for': pump && quantity(pump.runningHours, HOURS),
    'Energy over the run': pump && quantity(pump.kilowattHours, ENERGY),
  };
}

function nodeFacts(node: NetworkNode, design: Design, results: Results): FactList {
  const { head, pressure, flow } = results.network.measures;
  if (node.kind === 'source') {
    const state = results.sources.get(node.id);
    const isFilling = node.tank && state && state.outflow < 0;
    const raised = design.sources.find(({ sourceId, raise }) => sourceId === node.id && raise > 0);
    return {
      Head: quantity(state?.head, head),
      Level: node.tank && state && quantity(state.head - node.tank.elevation, head),
      'Range of levels': node.tank && rangeInWords(node.tank, results.network.measures),
      'Raised by': raised && `${quantity(raised.raise, head)} for ${quantity(raised.cost, moneyIn(design.currency))}`,
      [isFilling ? 'Fills at' : 'Supplies']: quantity(isFilling ? -state.outflow : state?.outflow, flow),
    };
  }
  const state = results.junctions.get(node.id);
  return {
    Demand: quantity(state?.demand, flow),
    Elevation: quantity(node.elevation, head),
    Head: quantity(state?.head, head),
    Pressure: quantity(state?.pressure, pressure),
    'Above its minimum': quantity(state?.margin, pressure),
    ...priceFacts(design, results, node.id),
  };
}

function edgeFacts(edge: Edge, design: Design, { network, built, flows, moment }: Results): FactList {
  const { measures } = network;
  const money = moneyIn(design.currency);
  const [link, state] = [built.get(edge.id), flows.get(edge.id)];
  const pump = design.pumps.find(({ pumpId }) => pumpId === edge.id);
  const isForward = (state?.flow ?? 0) >= 0;
  return {
    ...elementFacts(edge, network),
    ...(edge.kind === 'link' && { State: link ? roleOf(link, edge) : edge.existing ? 'Existing' : 'Not built' }),
    // A control may have changed it since.
    ...(moment && edge.kind !== 'link' && { Setting: undefined, 'At the start': deviceSetting(edge, measures) }),
    'New pipe': link && segmentsInWords((link.renewal?.kind === 'REPLACED' ? link.renewal : link).segments, measures),
    'Standby pipe': link && segmentsInWords(link.standbySegments, measures),
    'Greatest power': pump && quantity(pump.power, POWER),
    Cost: pump ? quantity(pump.capitalCost, money) : link && link.cost > 0 && quantity(link.cost, money),
    'Energy, present value': pump && quantity(pump.energyCost, money),
    Flow: state && `${quantity(Math.abs(state.flow), measures.flow)} towards ${isForward ? edge.to : edge.from}`,
    Velocity: state && edge.kind !== 'pump' && quantity(state.velocity, measures.velocity),
    [edge.kind === 'pump' ? 'Head added' : 'Head loss']: state && quantity(Math.abs(state.headLoss), measures.head),
  };
}

export function ElementPanel({
  element,
  design,
  results,
}: {
  element: NetworkNode | Edge;
  design: Design;
  results: Results;
}): ReactNode {
  const { moment, network } = results;
  const facts = {
    Time: moment && runTime(moment.period.hours[moment.step], network.operation?.times),
    ...('line' in element ? edgeFacts(element, design, results) : nodeFacts(element, design, results)),
    ...periodFacts(element, results),
    ...zoneFacts(element, results),
    ...tankFacts(element, design, results),
  };
  return (
    <div className="stack tight">
      <SelectionHeader title={titleOf(element)} />
      <Facts facts={facts} />
    </div>
  );
}
