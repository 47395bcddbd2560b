import type { ReactNode } from 'react';
import { choosePressureUnit, PRESSURE_MEASURES, pressureUnit } from '../text/pressure-unit';
import { Select } from './fields';

const UNITS = Object.entries(PRESSURE_MEASURES).map(([name, { unit }]): [string, string] => [
  name,
  `Pressure in ${unit}`,
]);

/** Holds for every page and download in this browser. */
export function PressureUnitChoice(): ReactNode {
  return (
    <Select
      aria-label="Unit of pressure"
      options={[['', 'Pressure as head'], ...UNITS]}
      defaultValue={pressureUnit}
      onChange={({ target }) => choosePressureUnit(target.value)}
    />
  );
}
