import { InvalidArgumentError, Option } from 'commander';
import { PRESSURE_UNITS } from '../../core/network/units.js';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function count(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function pressureUnit(): Option {
  return choice('--pressure-unit <unit>', 'for pressures in tables, in place of a head', Object.keys(PRESSURE_UNITS));
}

export const spelt = (value: string): string => value.toLowerCase().replaceAll('_', '-');

/** Takes `hardy-cross`, in any case, for the value `HARDY_CROSS`. */
export function choice(flags: string, description: string, values: readonly string[]): Option {
  const names = values.map(spelt).join(', ');
  return new Option(flags, `${description}: ${names}`).argParser((text) => {
    const value = values.find((known) => spelt(known) === spelt(text));
    if (!value) throw new InvalidArgumentError(`It must be one of ${names}.`);
    return value;
  });
}
