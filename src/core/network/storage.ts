// New tanks, which mains fill for some hours of the day and users draw from for others.

export interface TankPrice {
  /** In cubic metres. */
  volume: number;
  cost: number;
}

/** With it a junction's demand is its daily mean, and one new tank serves it. */
export interface Storage {
  /** A day's water reaches the tanks in these hours. */
  fillHours: number;
  /** And the users in these. */
  drawHours: number;
  /** A tank holds at least this much of the demand that it serves. */
  daysOfDemand: number;
  /** Of a tank's floor above its junction. The least is 0. */
  maxHeight: number;
  /** In order of volume, joined by straight lines; two at one volume make a step. No tank is larger than the last. */
  prices: TankPrice[];
  /** The share of that price which each metre of height adds. */
  costPerHeight?: number;
}

export type TankRule = 'REQUIRED' | 'FORBIDDEN';

export interface PlannedTank {
  junction: string;
  height: number;
  volume: number;
  /** The edges at its junction that it feeds. The others there are mains. */
  outlets: string[];
}

export interface DesignedTank extends PlannedTank {
  cost: number;
  /** The daily mean of all that it serves. */
  demand: number;
  /** Its own junction, and then all that its outlets reach. */
  junctionIds: string[];
}
