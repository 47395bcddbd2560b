import { useState, type ReactNode } from 'react';
import type { DesignOptionsInput, OptionsFragment, RedundancyLevel, Run } from '../generated/graphql';
import { quantity, RATIO, SECONDS, type Measures } from '../text/numbers';
import { METHODS, redundancyName } from '../text/words';
import { Check, Disclosure, NumberField, Radios, SelectField } from '../ui/fields';
import type { FormValues } from '../ui/form-values';

const REDUNDANCY_CHOICES = {
  NONE: { label: 'Some may lose water', hint: 'No redundancy: a branched network, and the cheapest.' },
  CONNECTED: {
    label: 'Everyone stays connected',
    hint: 'Loops give a second path wherever the streets allow. Pressure is not promised.',
  },
  SUPPLY: {
    label: 'Everyone stays supplied',
    hint: 'Loops are sized to deliver a share of demand at the minimum pressure.',
  },
};
const LAYOUTS = { CHOOSE: 'Choose where to lay pipe', KEEP: 'Lay pipe in every street' };
const SIZINGS = { SPLIT: 'May change along a link', SINGLE: 'One size a link' };

export function RedundancyFields(): ReactNode {
  const [level, setLevel] = useState<RedundancyLevel>('CONNECTED');
  return (
    <>
      <Radios<RedundancyLevel>
        legend="When any one pipe fails"
        name="redundancy"
        choices={REDUNDANCY_CHOICES}
        defaultValue={level}
        onChange={setLevel}
      />
      {level === 'SUPPLY' && (
        <NumberField
          label="Share of demand to deliver"
          unit="%"
          name="failureDemand"
          required
          min={1}
          max={100}
          defaultValue={70}
        />
      )}
    </>
  );
}

/** Each is empty to take the preset's value, or without the preset to be off. */
function RuleFields({ measures, isBuildable }: { measures: Measures; isBuildable: boolean }): ReactNode {
  const { length, diameter, velocity } = measures;
  const rules = [
    { name: 'minSegmentLength', label: 'Shortest piece of one size', unit: length.unit },
    { name: 'segmentRounding', label: 'Joints at multiples of', unit: length.unit },
    { name: 'minDiameter', label: 'Least diameter', unit: diameter.unit },
    { name: 'designVelocity', label: 'Greatest velocity in new pipe', unit: velocity.unit },
    { name: 'maxSizes', label: 'Most sizes', step: 1 },
  ];
  return (
    <>
      <div className="fields">
        {rules.map((rule) => (
          <NumberField key={rule.name} {...rule} min={0} placeholder={isBuildable ? 'As the preset' : 'Any'} />
        ))}
      </div>
      <Check
        key={`${isBuildable}`}
        label="No wider pipe after a narrower on a branch"
        name="taper"
        defaultChecked={isBuildable}
      />
    </>
  );
}

export function OptionFields({ measures }: { measures: Measures }): ReactNode {
  const [isBuildable, setBuildable] = useState(true);
  const [piece, whole, bore, speed] =
    measures.length.unit === 'm' ? ['30 m', '6 m', '50 mm', '2 m/s'] : ['100 ft', '20 ft', '2 in', '7 ft/s'];
  return (
    <>
      <Check
        label="Buildable"
        name="buildable"
        checked={isBuildable}
        onChange={({ target }) => setBuildable(target.checked)}
        hint={`Whole lengths of ${whole}, no piece under ${piece} or pipe under ${bore}, at most ${speed} and 6 sizes. The design shows what that costs.`}
      />
      <div className="fields">
        <SelectField label="Streets" name="layout" options={LAYOUTS} />
        <SelectField label="Pipe size" name="sizing" options={SIZINGS} />
        <SelectField
          label="Method"
          name="method"
          options={{ BEST: 'Best: the strongest search', THESIS: 'Thesis: as published in 1987' }}
        />
        <NumberField
          label="Time limit"
          unit={SECONDS.unit}
          name="timeLimitSeconds"
          min={0.1}
          placeholder="Suited to the network"
        />
      </div>
      <Disclosure summary="More options">
        <Check
          label="Allow standby pipes"
          name="parallelLinks"
          hint="A second pipe along a link that no other street goes round."
        />
        <RuleFields {...{ measures, isBuildable }} />
        <div className="fields">
          <NumberField
            label="Seed"
            name="seed"
            step={1}
            min={-(2 ** 31)}
            max={2 ** 31 - 1}
            placeholder="1"
            hint="Another seed tries other layouts."
          />
        </div>
      </Disclosure>
    </>
  );
}

export function optionsOf(values: FormValues): DesignOptionsInput {
  const percentage = values.number('failureDemand');
  return {
    redundancy: values.optional('redundancy'),
    failureDemand: percentage && percentage / 100,
    layout: values.choice('layout'),
    sizing: values.choice('sizing'),
    method: values.choice('method'),
    timeLimitSeconds: values.number('timeLimitSeconds'),
    parallelLinks: values.isChecked('parallelLinks'),
    buildable: values.isChecked('buildable'),
    minSegmentLength: values.number('minSegmentLength'),
    segmentRounding: values.number('segmentRounding'),
    minDiameter: values.number('minDiameter'),
    designVelocity: values.number('designVelocity'),
    taper: values.isChecked('taper'),
    maxSizes: values.number('maxSizes'),
    seed: values.number('seed'),
  };
}

export function optionFacts(
  options: OptionsFragment,
  { length, diameter, velocity }: Measures,
): Record<string, string | false> {
  return {
    Method: METHODS[options.method],
    'Redundancy asked for': redundancyName(options.redundancy, options.failureDemand),
    Streets: options.searchLayout ? LAYOUTS[options.layout] : 'A given tree',
    'Pipe size': SIZINGS[options.sizing],
    'Sources shared by': options.method === 'THESIS' && options.sourceAllocation,
    'Standby pipes': options.parallelLinks && 'Allowed',
    Preset: options.buildable && 'Buildable',
    'Shortest piece': options.minSegmentLength > 0 && quantity(options.minSegmentLength, length),
    'Joints at multiples of': options.segmentRounding > 0 && quantity(options.segmentRounding, length),
    'Least diameter': options.minDiameter > 0 && quantity(options.minDiameter, diameter),
    'Greatest velocity': options.designVelocity > 0 && quantity(options.designVelocity, velocity),
    Branches: options.taper && 'Only narrow',
    'Most sizes': options.maxSizes > 0 && `${options.maxSizes}`,
    'Time limit':
      typeof options.timeLimitSeconds === 'number' && quantity(options.timeLimitSeconds, { ...SECONDS, trim: true }),
    Seed: `${options.seed}`,
  };
}

/** What a run's study changed in its scenario. */
export function variationFacts(
  { demandFactor, minPressure }: Pick<Run, 'demandFactor' | 'minPressure'>,
  { head }: Measures,
): Record<string, string | false> {
  return {
    'Demand factor': typeof demandFactor === 'number' && quantity(demandFactor, RATIO),
    'Minimum pressure': typeof minPressure === 'number' && quantity(minPressure, head),
  };
}
