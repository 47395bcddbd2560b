import { useMemo, type ReactNode } from 'react';
import { classesOf, withJunctionsMarked } from '../map/classes';
import { ElementLink } from '../map/selection';
import { COLORS, type Marker, type Theme } from '../map/symbols';
import { FAULTS, measureOfFault } from '../network/faults';
import { moneyIn, quantity, type Measure, type Measures } from '../text/numbers';
import type { FactList } from '../ui/facts';
import { Section } from '../ui/Page';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { useAddress } from '../ui/use-address';
import type { Design, Results } from './results';

interface Props {
  design: Design;
  results: Results;
}

export const DRIVERS_TAB = { id: 'drivers', label: 'Cost drivers' };
const BINDING: Marker = { shape: 'diamond', color: COLORS.vermilion, radius: 6 };

function priceOf(currency: Design['currency'], { unit, factor = 1 }: Measure): Measure {
  return { unit: `${moneyIn(currency).unit} per ${unit}`, decimals: 0, factor: 1 / factor };
}

/** Prices that would all round to a few whole units get decimals. */
function pricesIn({ currency, cost }: Design, { pressure, flow }: Measures): Record<'pressure' | 'demand', Measure> {
  const decimals = cost.total < 1e4 ? 2 : 0;
  return { pressure: { ...priceOf(currency, pressure), decimals }, demand: { ...priceOf(currency, flow), decimals } };
}

export function priceFacts(design: Design, { junctions, network }: Results, id: string): FactList {
  const { pressurePrice, demandPrice } = junctions.get(id) ?? {};
  if (typeof demandPrice !== 'number') return {};
  const { pressure, demand } = pricesIn(design, network.measures);
  return {
    'More pressure costs': quantity(pressurePrice, pressure),
    'More demand costs': quantity(demandPrice, demand),
  };
}

/** While their tab is open, the page's map shows the prices. */
export function usePriceTheme({ design, results }: Props, base: Theme): Theme {
  const isOpen = useAddress()[0].tab === DRIVERS_TAB.id;
  return useMemo(() => {
    const { junctions, network } = results;
    const prices = [...junctions.values()].flatMap(({ demandPrice }) => demandPrice ?? []);
    if (!isOpen || prices.length === 0) return base;
    const classes = classesOf(prices);
    const binding = new Set(
      design.costDrivers?.limits.flatMap(({ kind, elementId }) => (kind === 'MIN_PRESSURE' ? elementId : [])),
    );
    const markerOf = (id: string): Marker | undefined => {
      const { pressurePrice, demandPrice } = junctions.get(id) ?? {};
      if (pressurePrice || binding.has(id)) return BINDING;
      return typeof demandPrice === 'number' ? classes.markerOf(demandPrice) : undefined;
    };
    return withJunctionsMarked(base, markerOf, [
      { title: `More demand costs (${pricesIn(design, network.measures).demand.unit})`, entries: classes.entries },
      { title: 'Pressure', entries: [['Its minimum holds the cost up', BINDING]] },
    ]);
  }, [base, design, results, isOpen]);
}

function Limits({ design, results: { network } }: Props): ReactNode {
  const { costDrivers, currency, states } = design;
  const limits = costDrivers?.limits ?? [];
  const { decimals } = pricesIn(design, network.measures).pressure;
  return (
    <PagedTable
      label="Limits that hold the cost up"
      rows={limits}
      empty={<Empty title="No limit holds the cost up" />}
      columns={[
        { header: 'Limit', value: ({ kind }) => FAULTS[kind].limit },
        {
          header: 'At',
          value: ({ elementId }) => elementId,
          cell: ({ kind, elementId }) => <ElementLink kind={FAULTS[kind].at ?? 'node'} id={elementId} />,
        },
        states.length > 1 && { header: 'Loading', value: ({ loadingId }) => loadingId },
        limits.some((limit) => limit.failedLinkId) && { header: 'Failed link', value: (limit) => limit.failedLinkId },
        limits.some((limit) => limit.hydrantId) && { header: 'Fire at', value: (limit) => limit.hydrantId },
        {
          header: 'Easing it saves',
          layout: 'end',
          value: ({ price }) => price,
          cell: ({ kind, price }) =>
            quantity(price, { ...priceOf(currency, measureOfFault(kind, network.measures)), decimals }),
        },
      ]}
    />
  );
}

function JunctionPrices({ design, results: { junctions, network } }: Props): ReactNode {
  const { pressure, demand } = pricesIn(design, network.measures);
  const rows = useMemo(
    () => [...junctions.values()].sort((a, b) => (b.demandPrice ?? 0) - (a.demandPrice ?? 0)),
    [junctions],
  );
  return (
    <PagedTable
      label="Prices at junctions"
      rows={rows}
      columns={[
        { header: 'Junction', value: (row) => row.junctionId, show: (id) => <ElementLink kind="node" id={id} /> },
        { header: 'More demand', measure: demand, value: (row) => row.demandPrice },
        { header: 'More pressure', measure: pressure, value: (row) => row.pressurePrice },
      ]}
    />
  );
}

export function CostDrivers(props: Props): ReactNode {
  const { lowerBound, costDrivers } = props.design;
  if (!lowerBound?.notes.length || !costDrivers)
    return (
      <Empty title="There are no prices for this design">
        {lowerBound ? 'It costs nothing.' : 'It is older than they are. Run it again to have them.'}
      </Empty>
    );
  return (
    <div className="stack padded">
      <Section title="How low the cost could go">
        <p>{lowerBound.notes.join(' ')}</p>
      </Section>
      <Section title="What holds it up">
        <p>{costDrivers.notes.join(' ')}</p>
      </Section>
      {costDrivers.limits.length > 0 && <Limits {...props} />}
      {typeof costDrivers.pressurePrice === 'number' && (
        <Section title="Where more demand is dearest">
          <JunctionPrices {...props} />
        </Section>
      )}
    </div>
  );
}
