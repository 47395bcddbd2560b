import type { ChangeEvent } from 'react';

interface ControlledFieldProps {
  value: string;
  onChange: (event: ChangeEvent<{ value: string }>) => void;
}

/** Makes the function that gives a field its props, so that it shows and changes one of these values. */
export function fieldPropsFor<Name extends string>(
  values: Partial<Record<Name, string>>,
  update: (changes: Record<string, string>) => void,
): (name: Name) => ControlledFieldProps {
  return (name) => ({ value: values[name] ?? '', onChange: ({ target }) => update({ [name]: target.value }) });
}
