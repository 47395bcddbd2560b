import type { ReactNode } from 'react';
import type { TermsFragment } from '../generated/graphql';
import { networkFacts, operationFacts } from '../network/element-facts';
import type { Junction, Network } from '../network/network';
import {
  counted,
  energyPriceIn,
  gradientIn,
  moneyIn,
  percent,
  quantity,
  type Measure,
  type Measures,
} from '../text/numbers';
import { SCOPES, SERVICE_PRESSURES } from '../text/words';
import { Facts } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { StorageSummary } from './StorageSummary';
import { ZONE_PRICE_NAMES, ZONE_PRICES } from './ZoneFields';

type LimitName = keyof NonNullable<TermsFragment['limits']>;

export function limitsIn({ head, velocity }: Measures): { name: LimitName; label: string; measure: Measure }[] {
  return [
    { name: 'minPressure', label: 'Minimum pressure', measure: head },
    { name: 'maxPressure', label: 'Maximum pressure', measure: head },
    { name: 'maxVelocity', label: 'Maximum velocity', measure: velocity },
    { name: 'maxGradient', label: 'Maximum gradient', measure: gradientIn(head) },
  ];
}

type FireField = keyof NonNullable<TermsFragment['fire']>;

export function fireFieldsIn({
  flow,
  head,
  velocity,
}: Measures): { name: FireField; label: string; measure: Measure }[] {
  return [
    { name: 'flow', label: 'Fire flow', measure: flow },
    { name: 'minPressure', label: 'Pressure in a fire', measure: head },
    { name: 'maxVelocity', label: 'Max velocity in a fire', measure: velocity },
    { name: 'maxGradient', label: 'Max gradient in a fire', measure: gradientIn(head) },
  ];
}

/** The fields of a form take heads. Here they are only read. */
const asShown = (measures: Measures, name: string, measure: Measure): Measure =>
  name.endsWith('Pressure') ? measures.pressure : measure;

function FireSummary({ network: { junctions, measures }, terms: { fire, loadings } }: Props): ReactNode {
  const ownCount = junctions.filter(({ fireFlow }) => fireFlow).length;
  if (!fire)
    return ownCount > 0 && <Notice tone="warning">Junctions have fire flows, but there is no fire to serve.</Notice>;
  const mayDraw = ({ fireFlow, demand, demands }: Junction): boolean =>
    fireFlow !== 0 &&
    (demand > 0 || Boolean(demands?.some(({ base }) => base > 0)) || Boolean(loadings[0]?.junctions.totalCount));
  const figures = fireFieldsIn(measures).map(
    ({ name, label, measure }) =>
      [label, typeof fire[name] === 'number' && quantity(fire[name], asShown(measures, name, measure))] as const,
  );
  return (
    <Section title="Fire at each hydrant">
      <Facts
        facts={{ ...Object.fromEntries(figures), 'With their own flow': ownCount > 0 && counted(ownCount, 'junction') }}
      />
      {ownCount === 0 && !(fire.flow > 0 && junctions.some(mayDraw)) && (
        <Notice tone="warning">The fire has no hydrant, so a design would serve none.</Notice>
      )}
    </Section>
  );
}

function Lacking({ isKept, children }: { isKept: boolean; children: string }): ReactNode {
  return isKept ? <p className="muted">Kept from the present version.</p> : <Notice tone="warning">{children}</Notice>;
}

function energyInWords({ energy, currency }: TermsFragment): string | undefined {
  if (!energy) return undefined;
  const price = quantity(energy.pricePerKilowattHour, energyPriceIn(currency));
  const tariffs = energy.useTariffs ? " or the model's tariffs," : '';
  return `${price}${tariffs} for ${counted(energy.years, 'year')}, discounted at ${percent(energy.discountRate)}`;
}

interface Props {
  network: Network;
  terms: TermsFragment;
  /** Those of the version being replaced, which fill in what `terms` lack. */
  kept?: TermsFragment;
}

export function ProblemSummary({ network, terms, kept }: Props): ReactNode {
  const { limits, catalogue, currency, checkedFor, servicePressure, shutOffs } = terms;
  const diameters = catalogue.map(({ diameter }) => diameter);
  const [least, most] = [Math.min(...diameters), Math.max(...diameters)].map((size) =>
    quantity(size, network.measures.diameter),
  );
  const reducerFacts = ZONE_PRICE_NAMES.map((name) => {
    const price = (terms.pressureZones ?? kept?.pressureZones)?.[name];
    return [ZONE_PRICES[name], typeof price === 'number' && quantity(price, moneyIn(currency))] as const;
  });
  const limitFacts = limitsIn(network.measures).map(
    ({ name, label, measure }) =>
      [
        label,
        typeof limits?.[name] === 'number' && quantity(limits[name], asShown(network.measures, name, measure)),
      ] as const,
  );
  return (
    <>
      <Section title="Network">
        <Facts facts={networkFacts(network)} />
      </Section>
      {network.operation && (
        <Section title="The model's run">
          <Facts facts={{ 'Designed for': SCOPES[checkedFor].name, ...operationFacts(network.operation) }} />
        </Section>
      )}
      <Section title="Limits">
        {limits ? (
          <Facts
            facts={{
              ...Object.fromEntries(limitFacts),
              'The minimum applies': typeof limits.minPressure === 'number' && SERVICE_PRESSURES[servicePressure],
              'Largest shut-off': shutOffs && quantity(shutOffs.maxDemand, network.measures.flow),
            }}
          />
        ) : (
          <Lacking isKept={Boolean(kept?.limits)}>A design needs a minimum pressure.</Lacking>
        )}
      </Section>
      <FireSummary network={network} terms={{ ...terms, fire: terms.fire ?? kept?.fire ?? null }} />
      <StorageSummary storage={terms.storage ?? kept?.storage} measures={network.measures} />
      <Section title="Prices">
        {catalogue.length > 0 ? (
          <Facts
            facts={{
              Catalogue: `${counted(catalogue.length, 'size')}, ${least} to ${most}`,
              'Pipe prices': catalogue.some(({ examplePrice }) => examplePrice) && "Examples, and no supplier's",
              Currency: currency ?? kept?.currency ?? `Not set, so ${moneyIn().unit}`,
              'Isolation valve':
                shutOffs &&
                (shutOffs.valvePrices.length > 0 ? 'By diameter' : quantity(shutOffs.valveCost, moneyIn(currency))),
              ...Object.fromEntries(reducerFacts),
              Energy: energyInWords(terms),
            }}
          />
        ) : (
          <Lacking isKept={Boolean(kept?.catalogue.length)}>A design needs pipe sizes and their prices.</Lacking>
        )}
      </Section>
    </>
  );
}
