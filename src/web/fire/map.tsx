import { useMemo, type ReactNode } from 'react';
import { ElementLink, useSelection } from '../map/selection';
import type { Theme } from '../map/symbols';
import type { Network } from '../network/network';
import { quantity } from '../text/numbers';
import { Facts } from '../ui/facts';
import { Section } from '../ui/Page';
import { useHydrantsOnShow, type Subject } from './analyses';
import { fireTheme } from './fire-theme';

/** While the tab of fire flows is open, the page's map shows them. */
export function useFireTheme(subject: Subject, network: Network, base: Theme): Theme {
  const hydrants = useHydrantsOnShow(subject);
  return useMemo(() => (hydrants ? fireTheme(base, network, hydrants) : base), [base, network, hydrants]);
}

export function SelectedHydrant({ subject, network }: { subject: Subject; network: Network }): ReactNode {
  const [selection] = useSelection();
  const hydrant = useHydrantsOnShow(subject)?.find(({ junctionId }) => junctionId === selection?.id);
  if (!hydrant || selection?.kind !== 'node') return null;
  const { availableFlow, requiredFlow, limitingJunctionId, flowingPressure } = hydrant;
  const { flow, pressure } = network.measures;
  return (
    <Section title="Fire flow">
      <Facts
        facts={{
          Available: quantity(availableFlow, flow),
          Required: requiredFlow && quantity(requiredFlow, flow),
          'Limited by': limitingJunctionId && <ElementLink kind="node" id={limitingJunctionId} />,
          'Flowing pressure': quantity(flowingPressure, pressure),
        }}
      />
    </Section>
  );
}
