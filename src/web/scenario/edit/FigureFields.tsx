import type { ReactNode } from 'react';
import type { Measure } from '../../text/numbers';
import { NumberField } from '../../ui/fields';
import type { Figures } from './figures';

interface Props<Name extends string> {
  fields: { name: Name; label: string; measure: Measure }[];
  figures: Figures<Name>;
  onChange: (figures: Figures<Name>) => void;
}

/** A row of figures that are not negative, and may be left empty. */
export function FigureFields<Name extends string>({ fields, figures, onChange }: Props<Name>): ReactNode {
  return (
    <div className="filters">
      {fields.map(({ name, label, measure }) => (
        <NumberField
          key={name}
          label={label}
          unit={measure.unit}
          min={0}
          placeholder="None"
          value={figures[name]}
          onChange={({ target }) => onChange({ ...figures, [name]: target.value })}
        />
      ))}
    </div>
  );
}
