import type { ReactNode } from 'react';
import { useImmutable } from '../client/queries';
import { request } from '../client/request';
import { StarterListsDocument } from '../generated/graphql';
import type { Network } from '../network/network';
import { ShutOffFields } from '../scenario/ShutOffFields';
import { ZoneFields } from '../scenario/ZoneFields';
import { CurrencyField, PriceListField } from '../team/PriceLists';
import { FLOW_MEASURES } from '../text/numbers';
import { DIAMETER_UNITS, FORMULAS, LENGTH_UNITS, listed, SERVICE_PRESSURES } from '../text/words';
import { Button } from '../ui/Button';
import { fieldPropsFor } from '../ui/field-props';
import { Check, Disclosure, Field, NumberField, Radios, SelectField } from '../ui/fields';
import { MapReadingFields } from './MapFields';
import type { Settings } from './settings';

const PIPE_CHOICES = {
  KEEP: { label: 'Are existing', hint: 'They stay in the ground and cost nothing.' },
  DESIGN: { label: 'Are to be designed', hint: 'Their sizes in the files are only a start.' },
};
const SCOPE_CHOICES = {
  WHOLE_RUN: { label: "The model's whole run", hint: 'Every step, with tanks, patterns and controls.' },
  ONE_MOMENT: { label: 'One moment', hint: 'Tanks are endless sources, and the rest of the run is unchecked.' },
};
const FROM_FILES = { '': 'From the files' };
const ENERGY_CHOICES = {
  ...FROM_FILES,
  PRICE: 'In the cost, at one price',
  TARIFFS: "In the cost, at the model's own prices",
};
const FLOW_UNITS = Object.fromEntries(Object.entries(FLOW_MEASURES).map(([name, { unit }]) => [name, unit]));

interface Props {
  teamId?: string;
  /** As the files were last read. */
  network?: Network;
  settings: Settings;
  update: (changes: Partial<Settings>) => void;
}

type TextSetting = Exclude<
  keyof Settings,
  'exceptIds' | 'shutOffs' | 'pressureZones' | 'allowParallel' | 'allowReplace' | 'allowLining' | 'columns' | 'map'
>;

/** A choice that was made stays on show, since it may be why the files cannot be read. */
function ScopeFields({ network, settings, update }: Props): ReactNode {
  const isMoment = settings.scope === 'ONE_MOMENT';
  if (!network?.operation?.times.duration && !isMoment) return null;
  const fieldProps = fieldPropsFor<TextSetting>(settings, update);
  return (
    <>
      <Radios
        legend="Design for"
        name="scope"
        choices={SCOPE_CHOICES}
        defaultValue={settings.scope}
        onChange={(scope) => update({ scope })}
      />
      {isMoment && <NumberField label="Time into the run" unit="h" min={0} required {...fieldProps('timeHours')} />}
    </>
  );
}

function EnergyFields({ network, settings, update }: Props): ReactNode {
  if (!network?.devices.some(({ kind }) => kind === 'pump') && !settings.energy) return null;
  const fieldProps = fieldPropsFor<TextSetting>(settings, update);
  return (
    <>
      <SelectField
        label="Pumping energy"
        options={ENERGY_CHOICES}
        hint={settings.energy ? undefined : "Unless it is priced, a run's energy is reported but is not in the cost."}
        {...fieldProps('energy')}
      />
      {settings.energy && (
        <div className="fields">
          {settings.energy === 'PRICE' && (
            <NumberField label="Price of a kWh" min={0} required {...fieldProps('energyPrice')} />
          )}
          <NumberField label="Years of pumping" min={0} {...fieldProps('energyYears')} />
          <NumberField label="Discount rate" unit="%" min={0} {...fieldProps('discountPercent')} />
        </div>
      )}
    </>
  );
}

/** A map of streets has no pipes. */
function PipeFields({ network, settings, update }: Props): ReactNode {
  if (network?.backdrop && !network.links.some(({ existing, given }) => existing ?? given)) return null;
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
      <Check
        label="Allow existing pipe to be replaced"
        checked={settings.allowReplace}
        onChange={({ target }) => update({ allowReplace: target.checked })}
      />
      <Check
        label="Allow existing pipe to be cleaned and lined"
        hint="Needs a table of Diameter, Lining cost and Lined roughness, or prices typed in later."
        checked={settings.allowLining}
        onChange={({ target }) => update({ allowLining: target.checked })}
      />
    </>
  );
}

function PriceFields({ teamId, settings, update }: Props): ReactNode {
  const { starterPriceLists } = useImmutable(['starter lists'], () => request(StarterListsDocument, {})).server;
  const fieldProps = fieldPropsFor<TextSetting>(settings, update);
  return (
    <>
      {teamId && <PriceListField teamId={teamId} none="None of the team's" {...fieldProps('priceListId')} />}
      {!settings.priceListId && (
        <SelectField
          label="Pipes and prices"
          options={{ ...FROM_FILES, ...Object.fromEntries(starterPriceLists.map(({ list, name }) => [list, name])) }}
          hint={settings.starterPrices && "True bores, with example prices. Put in a supplier's before you budget."}
          {...fieldProps('starterPrices')}
        />
      )}
    </>
  );
}

export function SettingFields(props: Props): ReactNode {
  const { network, settings, update } = props;
  const lengthUnit = network?.measures.length.unit;
  const fieldProps = fieldPropsFor<TextSetting>(settings, update);
  return (
    <>
      <ScopeFields {...props} />
      <PipeFields {...props} />
      <PriceFields {...props} />
      <div className="fields">
        <NumberField
          label="Minimum pressure"
          unit={lengthUnit}
          placeholder={FROM_FILES['']}
          {...fieldProps('minPressure')}
        />
        <SelectField
          label="The minimum applies"
          options={{ ...FROM_FILES, ...SERVICE_PRESSURES }}
          {...fieldProps('servicePressure')}
        />
        <NumberField
          label="Maximum pressure"
          unit={lengthUnit}
          placeholder={FROM_FILES['']}
          {...fieldProps('maxPressure')}
        />
        {settings.maxPressure && (
          <ZoneFields
            placeholder={FROM_FILES['']}
            values={settings.pressureZones}
            onChange={(pressureZones) => update({ pressureZones })}
          />
        )}
        <ShutOffFields
          flowUnit={network?.measures.flow.unit}
          placeholder={FROM_FILES['']}
          values={settings.shutOffs}
          onChange={(shutOffs) => update({ shutOffs })}
        />
        <NumberField
          label="Fire flow"
          unit={network?.measures.flow.unit}
          min={0}
          placeholder={FROM_FILES['']}
          {...fieldProps('fireFlow')}
        />
        <NumberField
          label="Pressure in a fire"
          unit={lengthUnit}
          min={0}
          placeholder={FROM_FILES['']}
          {...fieldProps('firePressure')}
        />
        <CurrencyField {...fieldProps('currency')} />
      </div>
      <EnergyFields {...props} />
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
          <SelectField
            label="GeoJSON coordinates"
            options={{ ...FROM_FILES, GEOGRAPHIC: 'Degrees', PROJECTED: 'Distances' }}
            {...fieldProps('coordinates')}
          />
          <NumberField label="Join ends within" unit={lengthUnit} min={0} {...fieldProps('snapTolerance')} />
          <MapReadingFields settings={settings.map} onChange={(map) => update({ map })} />
        </div>
      </Disclosure>
    </>
  );
}
