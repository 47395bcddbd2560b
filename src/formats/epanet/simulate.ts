import { LinkProperty, Option, type Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import { SECONDS_AN_HOUR } from '../../core/network/operation.js';
import { quoted } from '../../core/network/validation/place.js';
import { powerField, rowsOf, type Sections } from '../shared/inp-sections.js';
import { refusal, type Notes } from '../shared/notes.js';
import { Time } from './read-operation.js';

const TRIALS = 300;
const ACCURACY = 1e-5;
/** Of the largest flow in the model. */
const STANDING_STILL = 1e-4;

/** Runs the model up to the given time, so that patterns, tank levels, controls and rules have had their effect. */
export function simulateUntil(toolkit: Toolkit, hours: number, sections: Sections, file: string, notes: Notes): void {
  const end = Math.round(hours * SECONDS_AN_HOUR);
  const duration = toolkit.integer('gettimeparam', Time.Duration);
  if (end > duration) {
    const own = `${+(duration / SECONDS_AN_HOUR).toFixed(2)} hours`;
    notes.warn(
      'INVALID_VALUE',
      { file },
      `The model's own duration is ${own}; it was run on with its patterns repeating.`,
    );
  }
  const isNeeded = needsSolution(sections, hours);
  toolkit.setOption(Option.Trials, isNeeded ? TRIALS : 1);
  toolkit.setOption(Option.ExtraTrials, 0);
  toolkit.setOption(Option.Accuracy, ACCURACY);
  toolkit.call('settimeparam', Time.Duration, end);
  toolkit.reset(true);

  let isSolved = toolkit.run();
  for (let now = 0; now < end;) {
    if (end - now < toolkit.integer('gettimeparam', Time.Step)) toolkit.call('settimeparam', Time.Step, end - now);
    const step = toolkit.integer('nextH');
    if (step === 0) throw refusal('INVALID_VALUE', { file }, `EPANET stopped after ${now / SECONDS_AN_HOUR} hours.`);
    now += step;
    isSolved = toolkit.run() && isSolved;
  }
  if (isNeeded && !isSolved) {
    notes.warn(
      'INVALID_VALUE',
      { file },
      'EPANET could not balance the model, so tank levels and link statuses may be off.',
    );
  }
  if (isNeeded) noteStalledPumps(toolkit, sections, notes);
}

/** EPANET can leave a constant-power pump at rest after it is switched on, where solving afresh has it deliver. */
function noteStalledPumps(toolkit: Toolkit, sections: Sections, notes: Notes): void {
  const [flows, speeds] = [LinkProperty.Flow, LinkProperty.Setting].map((what) => toolkit.linkValues(what).slice());
  const least = STANDING_STILL * flows.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0);
  const first = rowsOf(sections, 'PIPES').length;
  rowsOf(sections, 'PUMPS').forEach(({ fields, origin }, pump) => {
    if (powerField(fields) < 0 || speeds[first + pump] === 0 || flows[first + pump] > least) return;
    const state = `Pump ${quoted(fields[0])} is switched on, but delivers nothing in EPANET at the chosen time`;
    notes.alert(
      'INVALID_VALUE',
      origin,
      `${state}. A steady state may have it deliver. A curve in place of its POWER settles this.`,
    );
  });
}

/** Patterns and controls on time act without solving. Pressures, flows, rules and tank levels do not. */
export function needsSolution(sections: Sections, hours: number): boolean {
  const has = (name: string, test: (fields: string[]) => boolean): boolean =>
    rowsOf(sections, name).some(({ fields }) => test(fields));
  const tanks = new Set(rowsOf(sections, 'TANKS').map(({ fields: [id] }) => id));
  return (
    (hours > 0 && rowsOf(sections, 'TANKS', 'RULES').length > 0) ||
    has('CONTROLS', ([, , , when, , node]) => /^IF/i.test(when) && !tanks.has(node))
  );
}
