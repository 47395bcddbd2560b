// What became of new tanks when EPANET filled and drew them for their hours, in SI.

export interface TankDay {
  /** The least volume that lasts through the hours of filling and drawing. */
  neededVolume: number;
  isTooSmall: boolean;
  /** When it first ran dry, after the start of the run. */
  emptyAtHours?: number;
  /** It ends the last day with as much water as it began that day with. */
  refills: boolean;
  /** The least pressure above a minimum among the junctions that its outlets reach, while they draw. */
  leastMargin?: number;
}

export interface DayCheck {
  /** How long the run was. */
  hours: number;
  /** EPANET solved every step. Otherwise only the volumes are known. */
  isSolved: boolean;
  tooSmallCount: number;
  /** The tanks that are large enough, and yet run dry, do not refill or leave a junction short of pressure. */
  failingCount: number;
}

export function everyTankLasts({ isSolved, tooSmallCount, failingCount }: DayCheck): boolean {
  return isSolved && tooSmallCount + failingCount === 0;
}

/** Filling and drawing start together, so the shorter lies within the longer, which needs the least volume. */
export function daysNeeded({ fillHours, drawHours }: { fillHours: number; drawHours: number }): number {
  return Math.abs(fillHours - drawHours) / Math.max(fillHours, drawHours);
}
