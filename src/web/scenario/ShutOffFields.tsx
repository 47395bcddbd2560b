import type { ReactNode } from 'react';
import { NumberField } from '../ui/fields';

interface Props {
  flowUnit?: string;
  /** As typed. */
  values: { maxDemand: string; valveCost: string };
  placeholder?: string;
  onChange: (values: Props['values']) => void;
}

export function ShutOffFields({ flowUnit, values, placeholder = 'None', onChange }: Props): ReactNode {
  return (
    <>
      <NumberField
        label="Largest shut-off"
        unit={flowUnit}
        min={0}
        placeholder={placeholder}
        value={values.maxDemand}
        onChange={({ target }) => onChange({ ...values, maxDemand: target.value })}
      />
      {values.maxDemand && (
        <NumberField
          label="Price of a valve"
          min={0}
          required
          value={values.valveCost}
          onChange={({ target }) => onChange({ ...values, valveCost: target.value })}
        />
      )}
    </>
  );
}
