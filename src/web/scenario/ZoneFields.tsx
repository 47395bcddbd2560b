import type { ReactNode } from 'react';
import type { PressureZonesInput } from '../generated/graphql';
import { NumberField } from '../ui/fields';

export const ZONE_PRICES = {
  reducingValveCost: 'Reducing valve',
  breakTankCost: 'Break-pressure tank',
  serviceValveCost: 'Service valve',
} satisfies Record<keyof PressureZonesInput, string>;

export type ZonePrice = keyof typeof ZONE_PRICES;
export const ZONE_PRICE_NAMES = Object.keys(ZONE_PRICES) as ZonePrice[];

interface Props {
  /** As typed. */
  values: Record<ZonePrice, string>;
  placeholder?: string;
  onChange: (values: Props['values']) => void;
}

export function ZoneFields({ values, placeholder = 'Not on sale', onChange }: Props): ReactNode {
  return ZONE_PRICE_NAMES.map((name) => (
    <NumberField
      key={name}
      label={`${ZONE_PRICES[name]} price`}
      min={0}
      placeholder={placeholder}
      value={values[name]}
      onChange={({ target }) => onChange({ ...values, [name]: target.value })}
    />
  ));
}
