import { startTransition, useEffect, useRef, useState } from 'react';
import { addressOfTime } from '../map/selection';
import { useAddress } from '../ui/use-address';
import type { Moment } from './period';
import { loadState } from './state';

/** Between two requests. Safari also refuses more than 100 changes of address in 30 seconds. */
const PAUSE_MILLISECONDS = 300;

/**
 * The step that the hand is at, and the function that moves it. The page follows through the address, once that step's
 * state has come. One request is under way at a time, and the steps passed meanwhile are skipped.
 */
export function useWantedStep({ period, step: shown }: Moment): [step: number, goTo: (step: number) => void] {
  const [, change] = useAddress();
  const [wanted, setWanted] = useState<number>();
  const waiting = useRef<number>(undefined);
  const isFollowing = useRef(false);

  // A state that comes after the user has left must not bring the page back.
  useEffect(() => () => (waiting.current = undefined), []);

  async function follow(): Promise<void> {
    isFollowing.current = true;
    for (let step: number | undefined; waiting.current !== undefined && waiting.current !== step;) {
      step = waiting.current;
      // The page asks again for a state that could not be loaded, and says why.
      await Promise.allSettled([loadState({ period, step })]);
      if (waiting.current !== undefined) change(addressOfTime(period.hours[step]));
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    }
    isFollowing.current = false;
    startTransition(() => setWanted(undefined));
  }

  function goTo(step: number): void {
    setWanted((waiting.current = Math.max(0, Math.min(period.hours.length - 1, step))));
    if (!isFollowing.current) void follow();
  }
  return [wanted ?? shown, goTo];
}
