// The unit in which this browser shows pressures. The API and every form keep heads.
const KEY = 'pipewright.pressureUnit';

export const PRESSURE_MEASURES = {
  PSI: { unit: 'psi', decimals: 2, perMetre: 9.80665 / 6.894757293168 },
  BAR: { unit: 'bar', decimals: 3, perMetre: 0.0980665 },
  KPA: { unit: 'kPa', decimals: 1, perMetre: 9.80665 },
};
export type PressureUnit = keyof typeof PRESSURE_MEASURES;

// Tests of the editor's model load this without a browser.
const stored = 'document' in globalThis ? (localStorage.getItem(KEY) ?? '') : '';
export const pressureUnit = Object.hasOwn(PRESSURE_MEASURES, stored) ? (stored as PressureUnit) : undefined;

/** Loads the page again, since the cached networks hold their measures. */
export function choosePressureUnit(unit: string): void {
  localStorage.setItem(KEY, unit);
  location.reload();
}
