// The terms for new tanks as they are typed, and as the API takes them.
import type { TankStorageInput, TermsFragment } from '../../generated/graphql';
import { figuresOf, isBlank, required, type Figures } from './figures';

const FIELDS = ['fillHours', 'drawHours', 'daysOfDemand', 'maxHeight', 'costPerHeight'] as const;

export interface StorageDraft {
  figures: Figures<(typeof FIELDS)[number]>;
  prices: Figures<'volume' | 'cost'>[];
}

export function storageDraftOf(storage?: TermsFragment['storage']): StorageDraft {
  const prices = storage?.prices.map((price) => figuresOf(['volume', 'cost'], price)) ?? [];
  return { figures: figuresOf(FIELDS, storage), prices };
}

export function storageInput({ figures, prices }: StorageDraft): TankStorageInput | null {
  if (isBlank(figures) && prices.length === 0) return null;
  return {
    fillHours: required(figures.fillHours, 'The hours of filling'),
    drawHours: required(figures.drawHours, 'The hours of drawing'),
    daysOfDemand: required(figures.daysOfDemand, 'The days of demand in a tank'),
    maxHeight: required(figures.maxHeight, 'The greatest height of a tank'),
    costPerHeight: figures.costPerHeight ? required(figures.costPerHeight, 'The surcharge for height') : null,
    prices: prices
      .map(({ volume, cost }, index) => ({
        volume: required(volume, `The volume in row ${index + 1} of the prices of tanks`),
        cost: required(cost, `The price in row ${index + 1} of the prices of tanks`),
      }))
      .sort((a, b) => a.volume - b.volume),
  };
}
