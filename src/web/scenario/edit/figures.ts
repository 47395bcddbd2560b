// Figures as they are typed, and as the API takes them.

export type Figures<Name extends string> = Record<Name, string>;

export const typed = (value: number | null | undefined): string => value?.toString() ?? '';

export function required(text: string, what: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new Error(`${what} must be a number.`);
  return Number(text);
}

export function figuresOf<Name extends string>(
  names: readonly Name[],
  values?: Partial<Record<Name, number | null>> | null,
): Figures<Name> {
  return Object.fromEntries(names.map((name) => [name, typed(values?.[name])])) as Figures<Name>;
}

/** An empty figure clears its field. */
export function numbersOf<Name extends string>(figures: Figures<Name>): Record<Name, number | null> {
  const numbers = Object.entries<string>(figures).map(([name, text]) => [name, text ? Number(text) : null]);
  return Object.fromEntries(numbers) as Record<Name, number | null>;
}

export const isBlank = (figures: Figures<string>): boolean => Object.values(figures).every((text) => text === '');
