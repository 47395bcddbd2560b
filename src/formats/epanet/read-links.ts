// Pipes, pumps and valves as the toolkit holds them at the chosen time, and as a run begins.
import { KILOWATTS_PER_HORSEPOWER } from '../../core/hydraulics/epanet/inp.js';
import { LinkProperty, type Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import type { LinkState, PumpEnergy } from '../../core/network/operation.js';
import type { CurvePoint, Link, Pump, Valve, ValveType } from '../../core/network/problem.js';
import { definedFields } from '../problem-file/draft.js';
import { powerField, pumpField, type InpRow } from '../shared/inp-sections.js';
import type { Notes } from '../shared/notes.js';
import { rounded, type InpModel } from './model.js';
import { ZERO_SETTING } from './open.js';

const TYPES = ['CV', 'PIPE', 'PUMP', 'PRV', 'PSV', 'PBV', 'FCV', 'TCV', 'GPV', 'PCV'] as const;
/** The toolkit's own states. `TankClosed` is a link shut for now because its tank is full or empty. */
const State = { TankClosed: 1, Closed: 2, Open: 3 };
const INITIAL_STATUSES = ['CLOSED', 'OPEN', undefined] as const;
const INITIAL_SETTING = 5;

type Body<T> = Omit<T, 'id' | 'from' | 'to'>;

export interface LinkReader {
  pipe: (index: number) => Body<Link>;
  pump: (index: number, row: InpRow) => Body<Pump>;
  valve: (index: number, row: InpRow) => Body<Valve>;
}

export function linkReader(
  toolkit: Toolkit,
  model: InpModel,
  energies: Map<string, PumpEnergy>,
  notes: Notes,
): LinkReader {
  const { Diameter, Length, Roughness, MinorLoss, Setting, InitialStatus } = LinkProperty;
  const properties = [Diameter, Length, Roughness, MinorLoss, Setting, LinkProperty.State, InitialStatus];
  const [diameters, lengths, roughnesses, minorLosses, settings, states, initialStatuses] = properties.map((property) =>
    toolkit.linkValues(property).map(rounded),
  );
  const typeOf = (index: number): (typeof TYPES)[number] => TYPES[toolkit.integer('getlinktype', index + 1)];
  const isShut = (index: number): boolean => states[index] === State.Closed;
  const initialSetting = (index: number): number =>
    rounded(toolkit.reals('getlinkvalue', 1, index + 1, INITIAL_SETTING)[0]);
  const curveOf = (points: number[][]): CurvePoint[] => points.map(([flow, head]) => ({ flow, head }));
  const initialIfOther = (index: number): LinkState | undefined => {
    const status = INITIAL_STATUSES[initialStatuses[index]] ?? 'OPEN';
    return (status === 'CLOSED') === isShut(index) ? undefined : { status };
  };

  const pipe: LinkReader['pipe'] = (index) => ({
    length: lengths[index],
    existing: { diameter: diameters[index], roughness: roughnesses[index] },
    minorLoss: minorLosses[index] || undefined,
    // A check valve that flow has shut will open again by itself.
    ...(typeOf(index) === 'CV'
      ? { checkValve: true }
      : { closed: isShut(index) || undefined, initial: initialIfOther(index) }),
  });

  const pump: LinkReader['pump'] = (index, row) => {
    const { fields } = row;
    const hasCurve = toolkit.integer('getheadcurveindex', index + 1) > 0;
    const kilowatts = Number(fields[powerField(fields)]) * (model.unit.power === 1 ? 1 : KILOWATTS_PER_HORSEPOWER);
    const speed = isShut(index) ? 0 : settings[index];
    const first = INITIAL_STATUSES[initialStatuses[index]] === 'CLOSED' ? 0 : initialSetting(index);
    const initial: LinkState = first === 0 || first === 1 ? { status: first ? 'OPEN' : 'CLOSED' } : { setting: first };
    return {
      ...(hasCurve
        ? { curve: curveOf(model.curve(fields[pumpField(fields, 'HEAD')], 'HEAD', row)) }
        : { power: rounded(kilowatts) }),
      speed: settings[index] === 1 || settings[index] === 0 ? undefined : settings[index],
      speedPattern: model.pattern(fields[pumpField(fields, 'PATT')]),
      closed: speed === 0 || undefined,
      initial: first === speed ? undefined : initial,
      energy: energies.get(fields[0]),
    };
  };

  const valve: LinkReader['valve'] = (index, row) => {
    const { origin, fields } = row;
    const given = typeOf(index) as ValveType | 'PCV';
    const type = given === 'PCV' ? 'TCV' : given;
    const body = { type, diameter: diameters[index], minorLoss: minorLosses[index] || undefined };
    const closed = isShut(index) ? 'CLOSED' : undefined;
    if (given === 'PCV')
      notes.warn('UNSUPPORTED', origin, 'The positional valve became a throttle valve with the same losses.');
    if (type === 'GPV') {
      return {
        ...body,
        curve: curveOf(model.curve(fields[5], 'HEADLOSS', row)),
        status: closed,
        initial: initialIfOther(index),
      };
    }
    // Converting units leaves the stand-in for 0 within a few powers of ten.
    const settingOf = (value: number): number =>
      model.setting(fields[0], Math.abs(value) < 1000 * ZERO_SETTING ? 0 : value);
    const first = { status: INITIAL_STATUSES[initialStatuses[index]], setting: settingOf(initialSetting(index)) };
    // A valve that is held open or shut has lost its setting, which then reads as 0.
    const isHeld = settings[index] === 0 && Object.values(State).includes(states[index]);
    const now = isHeld
      ? { setting: first.setting, status: closed ?? ('OPEN' as const) }
      : { setting: settingOf(settings[index]), status: undefined };
    const isSame = now.status === first.status && now.setting === first.setting;
    return { ...body, ...now, initial: isSame ? undefined : definedFields(first) } as Body<Valve>;
  };
  return { pipe, pump, valve };
}
