import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useRef, type KeyboardEvent, type ReactNode } from 'react';
import { clockTime, elapsed, runTime, type Clock } from '../text/run-times';
import { IconButton } from '../ui/Button';
import { Badge } from '../ui/Notice';
import { stepAt, stepNearest, type Moment } from './period';
import { useWantedStep } from './use-wanted-step';

interface Props {
  moment: Moment;
  tightestHours: number;
  clock?: Clock;
}

/** Its track is even in time, and it stops only where a hydraulic step begins. */
export function TimeSlider({ moment, tightestHours, clock }: Props): ReactNode {
  const { period } = moment;
  const [step, goTo] = useWantedStep(moment);
  const hours = period.hours[step];
  const tightest = stepAt(period, tightestHours);
  const slider = useRef<HTMLInputElement>(null);

  /** The button goes once it has been used, so the focus must not stay on it. */
  function goToTightest(): void {
    slider.current?.focus();
    goTo(tightest);
  }

  function press(event: KeyboardEvent): void {
    const targets: Record<string, number | undefined> = {
      ArrowLeft: step - 1,
      ArrowDown: step - 1,
      ArrowRight: step + 1,
      ArrowUp: step + 1,
      PageDown: stepAt(period, hours - 1),
      PageUp: Math.max(step + 1, stepAt(period, hours + 1)),
    };
    const target = targets[event.key];
    if (target === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    goTo(target);
  }

  return (
    <div className="time-slider">
      <div className="row spread">
        <span>
          <strong>{elapsed(hours)}</strong> <span className="muted">·</span> {clockTime(hours, clock)}
        </span>
        {step === tightest ? (
          <Badge>Tightest moment</Badge>
        ) : (
          <button type="button" className="link" onClick={goToTightest}>
            Go to tightest
          </button>
        )}
      </div>
      <IconButton icon={ChevronLeft} label="Previous step" onClick={() => goTo(step - 1)} />
      <input
        ref={slider}
        type="range"
        aria-label="Time in the run"
        aria-valuetext={runTime(hours, clock)}
        min={0}
        max={period.hours.at(-1)}
        step="any"
        value={hours}
        onChange={({ target }) => goTo(stepNearest(period, target.valueAsNumber))}
        onKeyDown={press}
      />
      <IconButton icon={ChevronRight} label="Next step" onClick={() => goTo(step + 1)} />
    </div>
  );
}
