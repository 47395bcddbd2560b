import { Plus, X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { heightAt, type Backdrop } from '../network/backdrop';
import { FOOT } from '../network/ground';
import type { Network } from '../network/network';
import { figure } from '../text/numbers';
import { LENGTH_UNITS } from '../text/words';
import { Button, IconButton } from '../ui/Button';
import { fieldPropsFor } from '../ui/field-props';
import { Check, Disclosure, Field, NumberField, SelectField } from '../ui/fields';
import { Section } from '../ui/Page';
import { newSource, ROAD_KINDS, type MapSettings, type SourceDraft } from './map-settings';

const LEVELS = { height: 'Height', head: 'Head' };

interface Props {
  /** The map, with the network on it if there is one yet. */
  network: Network & { backdrop: Backdrop };
  settings: MapSettings;
  onChange: (settings: MapSettings) => void;
}

interface SourceProps {
  source: SourceDraft;
  network: Props['network'];
  update: (changes: Partial<SourceDraft>) => void;
}

const inUnit = (metres: number, unit: string): string => `${figure(unit === 'ft' ? metres / FOOT : metres)} ${unit}`;

function SourceFields({ source, network: { backdrop, measures }, update }: SourceProps): ReactNode {
  const { unit } = measures.length;
  const fieldProps = fieldPropsFor<keyof SourceDraft>(source, update);
  const ground = source.x && source.y && backdrop.terrain && heightAt(backdrop.terrain, { x: +source.x, y: +source.y });
  return (
    <>
      <div className="fields">
        <SelectField label="Water level as" options={LEVELS} {...fieldProps('levelKind')} />
        <NumberField
          label={source.levelKind === 'head' ? 'Head' : 'Above ground'}
          unit={unit}
          required
          {...fieldProps('level')}
        />
        <NumberField label="x" required {...fieldProps('x')} />
        <NumberField label="y" required {...fieldProps('y')} />
      </div>
      {typeof ground === 'number' && (
        <small className="muted">The ground there is at about {inUnit(ground, unit)}.</small>
      )}
    </>
  );
}

/** The ground under the highest building that draws water, which a source must stand well above. */
function highestBuilding({ terrain, buildings }: Backdrop): number {
  return buildings.reduce(
    (most, { outline, leftOut }) =>
      Math.max(most, (leftOut ? undefined : terrain && heightAt(terrain, outline[0])) ?? most),
    -Infinity,
  );
}

function Sources({ network, settings, onChange }: Props): ReactNode {
  const { sources } = settings;
  const { unit } = network.measures.length;
  const highest = useMemo(() => highestBuilding(network.backdrop), [network.backdrop]);
  const set = (next: SourceDraft[]): void => onChange({ ...settings, sources: next });
  return (
    <>
      {sources.map((source, at) => (
        <div key={at} role="group" aria-label={`Source ${at + 1}`} className="stack tight">
          <div className="row spread">
            <h3>{sources.length > 1 ? `Source ${at + 1}` : 'Source'}</h3>
            {sources.length > 1 && (
              <IconButton
                icon={X}
                label={`Remove source ${at + 1}`}
                onClick={() => set(sources.filter((other) => other !== source))}
              />
            )}
          </div>
          <SourceFields
            source={{ ...source, level: source.level ?? newSource(unit).level }}
            network={network}
            update={(changes) => set(sources.map((other) => (other === source ? { ...source, ...changes } : other)))}
          />
        </div>
      ))}
      <div className="row spread">
        <small className="muted">{Number.isFinite(highest) && `Highest building: ${inUnit(highest, unit)}`}</small>
        <Button variant="quiet" icon={Plus} onClick={() => set([...sources, newSource(unit)])}>
          Another source
        </Button>
      </div>
    </>
  );
}

export function MapFields(props: Props): ReactNode {
  const { network, settings, onChange } = props;
  const { unit } = network.measures.length;
  const fieldProps = fieldPropsFor<keyof MapSettings['figures']>(settings.figures, (changes) =>
    onChange({ ...settings, figures: { ...settings.figures, ...changes } }),
  );
  return (
    <>
      <Sources {...props} />
      <Section title="Demand">
        <div className="fields">
          <NumberField label="People a building" min={0} placeholder="4" {...fieldProps('peoplePerBuilding')} />
          <NumberField label="Litres a person a day" min={0} placeholder="150" {...fieldProps('litresPerPerson')} />
          <NumberField label="Peak factor" min={0} placeholder="2.5" {...fieldProps('peakFactor')} />
          <NumberField
            label="Longest service"
            unit={unit}
            min={0}
            placeholder={unit === 'ft' ? '328' : '100'}
            {...fieldProps('maxServiceLength')}
          />
        </div>
        <Check
          label="Leave out garages and sheds"
          checked={settings.skipOutbuildings}
          onChange={({ target }) => onChange({ ...settings, skipOutbuildings: target.checked })}
        />
      </Section>
      <Disclosure summary="Cost by kind of road">
        <small className="muted">Each multiplies the price of pipe. That of a bridge comes on top of its road's.</small>
        <div className="fields">
          {(Object.keys(ROAD_KINDS) as (keyof typeof ROAD_KINDS)[]).map((kind) => (
            <NumberField key={kind} label={ROAD_KINDS[kind]} min={0} placeholder="1" {...fieldProps(kind)} />
          ))}
        </div>
      </Disclosure>
    </>
  );
}

/** For files that do not say, and so perhaps cannot be shown until the user does. */
export function MapReadingFields({ settings, onChange }: Omit<Props, 'network'>): ReactNode {
  const fieldProps = fieldPropsFor<'crs' | 'terrainUnit'>(settings, (changes) => onChange({ ...settings, ...changes }));
  return (
    <>
      <Field label="Coordinate system" placeholder="Such as EPSG:32640" {...fieldProps('crs')} />
      <SelectField
        label="Terrain unit"
        options={{ '': 'From the files', ...LENGTH_UNITS }}
        {...fieldProps('terrainUnit')}
      />
    </>
  );
}
