import { useState, type ReactNode } from 'react';
import type {
  DesignFilterChoicesQuery,
  DesignMethod,
  DesignOrderInput,
  DesignsQueryVariables,
} from '../generated/graphql';
import { startOfDay } from '../text/dates';
import { METHODS } from '../text/words';
import { Button } from '../ui/Button';
import { fieldPropsFor } from '../ui/field-props';
import { Field, NumberField, SelectField, type Options } from '../ui/fields';
import { commaSeparated } from '../ui/form-values';
import { useAddress } from '../ui/use-address';

const FILTERS = ['scenario', 'author', 'method', 'labels', 'from', 'to', 'maxCost'] as const;
const ORDERS: Record<string, DesignOrderInput | undefined> = {
  oldest: { field: 'CREATED_AT', direction: 'ASC' },
  cheapest: { field: 'COST', direction: 'ASC' },
};

/** What the address asks for. */
export function useDesignFilter(): Pick<DesignsQueryVariables, 'filter' | 'orderBy'> & {
  scenarioId?: string;
  isFiltered: boolean;
} {
  const [address] = useAddress();
  const { scenario, author, method, labels, from, to, maxCost, order = '' } = address;
  return {
    scenarioId: scenario,
    isFiltered: FILTERS.some((name) => address[name]),
    orderBy: ORDERS[order],
    filter: {
      includeArchived: Boolean(address.archived),
      authorIds: author ? [author] : undefined,
      methods: method ? [method as DesignMethod] : undefined,
      labels: labels ? commaSeparated(labels) : undefined,
      createdFrom: startOfDay(from),
      createdBefore: startOfDay(to, 1),
      maxCost: maxCost ? Number(maxCost) : undefined,
    },
  };
}

const anyOf = (items: { id: string; name: string }[]): Options => [
  ['', 'Any'],
  ...items.map(({ id, name }): [string, string] => [id, name]),
];

interface Props {
  choices: NonNullable<DesignFilterChoicesQuery['project']>;
  offersScenarios: boolean;
}

export function DesignFilters({ choices: { scenarios, team }, offersScenarios }: Props): ReactNode {
  const [address, change] = useAddress();
  // The fields must not wait for the address, which changes only once the list has loaded.
  const [typed, setTyped] = useState(address);

  function set(changes: Record<string, string>): void {
    setTyped({ ...typed, ...changes });
    change(changes);
  }
  const fieldProps = fieldPropsFor(typed, set);

  return (
    <search className="filters" aria-label="Filter the designs">
      {offersScenarios && <SelectField label="Scenario" options={anyOf(scenarios.nodes)} {...fieldProps('scenario')} />}
      <SelectField
        label="Author"
        options={anyOf(team.memberships.nodes.map(({ user }) => user))}
        {...fieldProps('author')}
      />
      <SelectField label="Method" options={{ '': 'Any', ...METHODS }} {...fieldProps('method')} />
      <Field label="Labels" {...fieldProps('labels')} />
      <Field label="From" type="date" {...fieldProps('from')} />
      <Field label="To" type="date" {...fieldProps('to')} />
      <NumberField label="Greatest cost" min={0} {...fieldProps('maxCost')} />
      <SelectField
        label="Order"
        options={{ '': 'Newest first', oldest: 'Oldest first', cheapest: 'Cheapest first' }}
        {...fieldProps('order')}
      />
      <Button
        disabled={!FILTERS.some((name) => typed[name])}
        onClick={() => set(Object.fromEntries(FILTERS.map((name) => [name, ''])))}
      >
        Clear filters
      </Button>
    </search>
  );
}
