import type { ReactNode } from 'react';
import type { BuiltLinkFragment, CostFragment } from '../generated/graphql';
import { JUNCTION_ID, LINK_ID } from '../map/selection';
import { Equipment } from '../network/Equipment';
import { byId, type Device, type Edge, type Source } from '../network/network';
import { changeIn, COUNT, counted, HOURS, moneyIn, POWER, sum } from '../text/numbers';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { reducerItems } from './reducers';
import { RENEWALS } from './renewals';
import { classInWords, pipesInWords, type Design, type Results } from './results';
import { tankInWords } from './tank-zones';

export const COST_PARTS: [part: Exclude<keyof CostFragment, 'total'>, label: string][] = [
  ['pipes', 'New pipe'],
  ['sourceRaising', 'Raising sources'],
  ['pumpCapital', 'Building pumps'],
  ['pumpEnergy', 'Pumping energy, present value'],
  ['isolationValves', 'Isolation valves'],
  ['tanks', 'New tanks'],
  ['reducers', 'Reducers'],
];

interface Props {
  design: Design;
  results: Results;
}

export function roleOf({ role, segments, renewal }: BuiltLinkFragment, edge: Edge | undefined): string {
  if (renewal) return RENEWALS[renewal.kind].name;
  if (edge?.kind === 'link' && edge.existing) return segments.length > 0 ? 'Paralleled' : 'Existing';
  return role === 'LOOP' ? 'Loop' : 'Tree';
}

export function PipeSchedule({ design, results: { network, built, flows, valves } }: Props): ReactNode {
  const { measures, edges } = network;
  const rows = [...built.values()].map((link) => ({
    link,
    edge: edges.get(link.linkId),
    state: flows.get(link.linkId),
  }));
  return (
    <PagedTable
      label="Pipe schedule"
      rows={rows}
      columns={[
        { ...LINK_ID, value: ({ link }) => link.linkId },
        { header: 'From', value: ({ edge }) => edge?.from },
        { header: 'To', value: ({ edge }) => edge?.to },
        { header: 'Role', value: ({ link, edge }) => roleOf(link, edge) },
        network.links.some(({ existing }) => existing) && {
          header: 'Existing',
          measure: measures.diameter,
          value: ({ edge }) => (edge?.kind === 'link' ? edge.existing?.diameter : undefined),
        },
        {
          header: 'New pipe',
          layout: 'wrap',
          cell: ({ link }) => pipesInWords(link.segments, link.standbySegments, link.renewal, measures) ?? '–',
          value: ({ link }) => (link.renewal ?? link).segments.at(0)?.diameter,
        },
        network.links.some(({ given }) => given) && {
          header: 'In the model',
          measure: measures.diameter,
          value: ({ edge }) => (edge?.kind === 'link' ? edge.given?.diameter : undefined),
        },
        valves.size > 0 && {
          header: 'New valves',
          measure: COUNT,
          value: ({ link }) => valves.get(link.linkId)?.length,
        },
        { header: 'Flow', measure: measures.flow, value: ({ state }) => state?.flow },
        { header: 'Velocity', measure: measures.velocity, value: ({ state }) => state?.velocity },
        { header: 'Head loss', measure: measures.head, value: ({ state }) => state?.headLoss },
        { header: 'Cost', measure: moneyIn(design.currency), value: ({ link }) => link.cost },
      ]}
    />
  );
}

export function JunctionResults({ results: { network, junctions, moment } }: Pick<Props, 'results'>): ReactNode {
  const { head, pressure, flow } = network.measures;
  const rows = network.junctions.map((junction) => ({
    ...junction,
    state: junctions.get(junction.id),
    summary: moment?.period.junctions.get(junction.id),
  }));
  return (
    <PagedTable
      label="Junctions"
      rows={rows}
      columns={[
        { ...JUNCTION_ID, value: ({ id }) => id },
        { header: 'Demand', measure: flow, value: ({ state }) => state?.demand },
        { header: 'Elevation', measure: head, value: ({ elevation }) => elevation },
        { header: 'Head', measure: head, value: ({ state }) => state?.head },
        { header: 'Pressure', measure: pressure, value: ({ state }) => state?.pressure },
        { header: 'Margin', measure: pressure, value: ({ state }) => state?.margin },
        Boolean(moment) && {
          header: 'Least pressure',
          measure: pressure,
          value: ({ summary }) => summary?.leastPressure,
        },
        Boolean(moment) && { header: 'Least at', measure: HOURS, value: ({ summary }) => summary?.hours },
      ]}
    />
  );
}

export function EquipmentResults({ design, results: { network, sources, flows } }: Props): ReactNode {
  const { head, flow } = network.measures;
  const money = moneyIn(design.currency);
  const raised = byId(design.sources, ({ sourceId }) => sourceId);
  const sites = byId(design.pumps, ({ pumpId }) => pumpId);
  const isRaised = design.sources.some(({ raise }) => raise > 0);
  function levelOf({ id, tank }: Source): number | undefined {
    const state = sources.get(id);
    return state && tank ? state.head - tank.elevation : undefined;
  }
  function headChange({ id }: Device): number | undefined {
    const state = flows.get(id);
    return state && -state.headLoss;
  }
  return (
    <Equipment
      network={{ ...network, devices: network.devices.filter(({ id }) => sites.get(id)?.power !== 0) }}
      sourceColumns={[
        { header: 'Head', measure: head, value: ({ id }) => sources.get(id)?.head },
        network.sources.some(({ tank }) => tank) && { header: 'Level', measure: head, value: levelOf },
        { header: 'Supplies', measure: flow, value: ({ id }) => sources.get(id)?.outflow },
        isRaised && { header: 'Raised by', measure: head, value: ({ id }) => raised.get(id)?.raise },
        isRaised && { header: 'Cost', measure: money, value: ({ id }) => raised.get(id)?.cost },
      ]}
      deviceColumns={[
        { header: 'Flow', measure: flow, value: ({ id }) => flows.get(id)?.flow },
        { header: 'Change in head', measure: changeIn(head), value: headChange },
        sites.size > 0 && { header: 'Greatest power', measure: POWER, value: ({ id }) => sites.get(id)?.power },
      ]}
    />
  );
}

export function BillOfQuantities({
  design: { billOfWorks: pipes, cost, currency, shutOffs, hasExamplePrices },
  results,
}: Props): ReactNode {
  const { diameter, length } = results.network.measures;
  const rows: { item: string; sold?: string; diameter?: number; length?: number; cost: number }[] = [
    ...pipes.map((pipe) => ({
      item: pipe.renewal ? RENEWALS[pipe.renewal].item : hasExamplePrices ? 'New pipe, at example prices' : 'New pipe',
      sold: classInWords(pipe, results.network.measures),
      ...pipe,
    })),
    ...reducerItems(results),
    ...[...results.tanks.at.values()].map((tank) => ({
      item: `Tank at ${tank.junctionId}: ${tankInWords(tank, results.network.measures)}`,
      cost: tank.cost,
    })),
    ...COST_PARTS.filter(([part]) => !['pipes', 'tanks', 'reducers'].includes(part) && cost[part] !== 0).map(
      ([part, item]) => ({
        item: part === 'isolationValves' ? counted(shutOffs?.valveCount ?? 0, 'isolation valve') : item,
        cost: cost[part],
      }),
    ),
  ];
  return (
    <Table
      label="Bill of quantities"
      empty={<Empty title="Nothing to build">The existing network meets every limit.</Empty>}
      rows={rows}
      columns={[
        { header: 'Item', value: ({ item }) => item, total: 'Total' },
        rows.some(({ sold }) => sold) && { header: 'Class', value: ({ sold }) => sold },
        { header: 'Diameter', measure: diameter, value: (row) => row.diameter },
        { header: 'Length', measure: length, value: (row) => row.length, total: sum(pipes, (pipe) => pipe.length) },
        { header: 'Cost', measure: moneyIn(currency), value: (row) => row.cost, total: cost.total },
      ]}
    />
  );
}
