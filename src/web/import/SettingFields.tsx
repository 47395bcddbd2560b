import type { ReactNode } from 'react';
import { CurrencyField, PriceListField } from '../team/PriceLists';
import { FLOW_MEASURES } from '../text/numbers';
import { DIAMETER_UNITS, FORMULAS, LENGTH_UNITS, listed } from '../text/words';
import { Button } from '../ui/Button';
import { fieldPropsFor } from '../ui/field-props';
import { Check, Disclosure, Field, NumberField, Radios, SelectField } from '../ui/fields';
import type { Settings } from './settings';

const PIPE_CHOICES = {
  KEEP: { label: 'Are existing', hint: 'They stay in the ground and cost nothing.' },
  DESIGN: { label: 'Are to be designed', hint: 'Their sizes in the files are dropped.' },
};
const FROM_FILES = { '': 'From the files' };
const FLOW_UNITS = Object.fromEntries(Object.entries(FLOW_MEASURES).map(([name, { unit }]) => [name, unit]));

interface Props {
  teamId?: string;
  lengthUnit?: string;
  settings: Settings;
  update: (changes: Partial<Settings>) => void;
}

type TextSetting = Exclude<keyof Settings, 'exceptIds' | 'allowParallel'>;

export function SettingFields({ teamId, lengthUnit, settings, update }: Props): ReactNode {
  const fieldProps = fieldPropsFor<TextSetting>(settings, update);
  return (
    <>
      <Radios
        legend="Pipes that have a size in the files"
        name="pipes"
        choices={PIPE_CHOICES}
        defaultValue={settings.pipes}
        onChange={(pipes) => update({ pipes, exceptIds: [] })}
      />
      <Field
        label="Except those tagged"
        hint="Or make a pipe an exception: click it on the map, or find it by id."
        {...fieldProps('exceptTags')}
      />
      {settings.exceptIds.length > 0 && (
        <div className="row spread">
          <span>Exceptions: {listed(settings.exceptIds)}</span>
          <Button onClick={() => update({ exceptIds: [] })}>Clear</Button>
        </div>
      )}
      <Check
        label="Allow new pipe beside existing pipe"
        checked={settings.allowParallel}
        onChange={({ target }) => update({ allowParallel: target.checked })}
      />
      <div className="fields">
        <NumberField
          label="Minimum pressure"
          unit={lengthUnit}
          placeholder={FROM_FILES['']}
          {...fieldProps('minPressure')}
        />
        <CurrencyField {...fieldProps('currency')} />
        {teamId && <PriceListField teamId={teamId} none={FROM_FILES['']} {...fieldProps('priceListId')} />}
      </div>
      <Disclosure summary="How to read the files">
        <div className="fields">
          <SelectField label="Flow unit" options={{ ...FROM_FILES, ...FLOW_UNITS }} {...fieldProps('flow')} />
          <SelectField label="Length unit" options={{ ...FROM_FILES, ...LENGTH_UNITS }} {...fieldProps('length')} />
          <SelectField
            label="Diameter unit"
            options={{ ...FROM_FILES, ...DIAMETER_UNITS }}
            {...fieldProps('diameter')}
          />
          <SelectField label="Head loss formula" options={{ ...FROM_FILES, ...FORMULAS }} {...fieldProps('formula')} />
          <SelectField
            label="Numbers"
            options={{ ...FROM_FILES, POINT: '1,234.5', COMMA: '1.234,5' }}
            {...fieldProps('decimalSeparator')}
          />
          <Field label="Text encoding" placeholder="Such as windows-1251" {...fieldProps('encoding')} />
          <NumberField label="EPANET time" unit="h" min={0} placeholder="0" {...fieldProps('timeHours')} />
          <SelectField
            label="GeoJSON coordinates"
            options={{ ...FROM_FILES, GEOGRAPHIC: 'Degrees', PROJECTED: 'Distances' }}
            {...fieldProps('coordinates')}
          />
          <NumberField label="Join ends within" unit={lengthUnit} min={0} {...fieldProps('snapTolerance')} />
        </div>
      </Disclosure>
    </>
  );
}
