import type { ReactNode } from 'react';
import type { TermsFragment } from '../generated/graphql';
import { JUNCTION_ID, LINK_ID } from '../map/selection';
import { Equipment } from '../network/Equipment';
import { stateInWords } from '../network/input-theme';
import type { Network } from '../network/network';
import { shapeInWords, startLevelOf } from '../network/tanks';
import { changeIn, priceIn, quantity, RATIO, type Measures } from '../text/numbers';
import { listed } from '../text/words';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { Table } from '../ui/Table';
import { categoriesInWords, usePatterns, type StoredNetwork } from './patterns';

interface Props {
  network: Network;
  terms: TermsFragment;
}

export function EquipmentTables({ network, terms: { currency } }: Props): ReactNode {
  const { head, flow } = network.measures;
  const hasTanks = network.sources.some(({ tank }) => tank);
  return (
    <Equipment
      network={network}
      sourceColumns={[
        { header: 'Head', measure: head, value: (source) => source.head },
        network.sources.some(({ headPattern }) => headPattern) && {
          header: 'Head pattern',
          value: ({ headPattern }) => headPattern,
        },
        hasTanks && { header: 'Tank', value: ({ tank }) => tank && shapeInWords(tank, network.measures) },
        hasTanks && { header: 'Start level', measure: head, value: startLevelOf },
        hasTanks && { header: 'Empty at', measure: head, value: ({ tank }) => tank?.minLevel },
        hasTanks && { header: 'Full at', measure: head, value: ({ tank }) => tank?.maxLevel },
        { header: 'Greatest supply', measure: flow, value: ({ maxSupply }) => maxSupply },
        { header: 'Price of raising', measure: priceIn(currency, head), value: ({ raiseCost }) => raiseCost },
      ]}
    />
  );
}

export function JunctionTable(stored: StoredNetwork): ReactNode {
  const { junctions, measures } = stored.network;
  const patterns = usePatterns(stored);
  return (
    <PagedTable
      label="Junctions"
      rows={junctions}
      columns={[
        { ...JUNCTION_ID, value: ({ id }) => id },
        { header: 'Elevation', measure: measures.head, value: ({ elevation }) => elevation },
        { header: 'Demand', measure: measures.flow, value: ({ demand }) => demand },
        junctions.some(({ demands }) => demands?.length) && {
          header: 'Demand categories',
          layout: 'wrap',
          value: (junction) => categoriesInWords(junction, stored.network, patterns),
        },
        { header: 'Own minimum pressure', measure: measures.pressure, value: ({ minPressure }) => minPressure },
        junctions.some(({ fireFlow }) => typeof fireFlow === 'number') && {
          header: 'Own fire flow',
          measure: measures.flow,
          value: ({ fireFlow }) => fireFlow,
        },
      ]}
    />
  );
}

export function LinkTable({ network: { links, measures } }: Pick<Props, 'network'>): ReactNode {
  return (
    <PagedTable
      label="Links"
      rows={links}
      columns={[
        { ...LINK_ID, value: ({ id }) => id },
        { header: 'From', value: ({ from }) => from },
        { header: 'To', value: ({ to }) => to },
        { header: 'State', value: (link) => stateInWords(link) + (link.closed ? ', shut' : '') },
        { header: 'Tag', value: ({ tag }) => tag },
        { header: 'Length', measure: measures.length, value: ({ length }) => length },
        { header: 'Existing diameter', measure: measures.diameter, value: ({ existing }) => existing?.diameter },
        links.some(({ given }) => given) && {
          header: 'Size in the model',
          measure: measures.diameter,
          value: ({ given }) => given?.diameter,
        },
      ]}
    />
  );
}

interface PriceProps extends Pick<TermsFragment, 'catalogue' | 'currency'> {
  label?: string;
  measures: Pick<Network['measures'], 'diameter' | 'roughness' | 'length'>;
}

export function PriceTable({ catalogue, currency, measures, label = 'Prices' }: PriceProps): ReactNode {
  return (
    <Table
      label={label}
      rows={catalogue}
      empty={<Empty title="No prices">Edit the scenario to add pipe sizes and prices.</Empty>}
      columns={[
        catalogue.some(({ name }) => name) && { header: 'Name', value: ({ name }) => name },
        catalogue.some(({ material }) => material) && { header: 'Material', value: ({ material }) => material },
        { header: 'Diameter', measure: measures.diameter, value: ({ diameter }) => diameter },
        { header: 'Roughness', measure: measures.roughness, value: ({ roughness }) => roughness },
        catalogue.some(({ maxPressure }) => maxPressure) && {
          header: 'Working pressure',
          measure: measures.length,
          value: ({ maxPressure }) => maxPressure,
        },
        { header: 'Price', measure: priceIn(currency, measures.length), value: ({ cost }) => cost },
        catalogue.some(({ examplePrice }) => examplePrice) && {
          header: 'Price is',
          value: ({ examplePrice }) => (examplePrice ? 'An example' : 'Your own'),
        },
      ]}
    />
  );
}

/** Such as "J4 (+15.00 L/s, at least 7.00 m)". */
function exceptionsInWords(
  { junctions }: TermsFragment['loadings'][number],
  { flow, pressure }: Measures,
): string | undefined {
  const named = junctions.nodes.map(({ id, demand, extraDemand, minPressure }) => {
    const changes = [
      typeof demand === 'number' && quantity(demand, flow),
      typeof extraDemand === 'number' && quantity(extraDemand, changeIn(flow)),
      typeof minPressure === 'number' && `at least ${quantity(minPressure, pressure)}`,
    ].filter(Boolean);
    return changes.length > 0 ? `${id} (${changes.join(', ')})` : id;
  });
  return listed(named, junctions.totalCount) || undefined;
}

export function LoadingTable({ network: { measures }, terms: { loadings, limits, checkedFor } }: Props): ReactNode {
  return (
    <PagedTable
      label="Loadings"
      rows={loadings}
      empty={
        <Empty title={checkedFor === 'WHOLE_RUN' ? 'No loadings beside the run' : 'One loading'}>
          Designs meet the junctions' own demands. Edit the scenario to add others, such as a peak or the night.
        </Empty>
      }
      columns={[
        { header: 'Loading', value: ({ id }) => id },
        { header: 'Demand factor', measure: RATIO, value: ({ demandFactor }) => demandFactor ?? 1 },
        { header: 'Duration', measure: { unit: 'h/year', decimals: 0 }, value: ({ hoursPerYear }) => hoursPerYear },
        {
          header: 'Minimum pressure',
          measure: measures.pressure,
          value: ({ minPressure }) => minPressure ?? limits?.minPressure,
        },
        { header: 'Junctions that differ', layout: 'wrap', value: (loading) => exceptionsInWords(loading, measures) },
      ]}
    />
  );
}
