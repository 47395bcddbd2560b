import { useEffect, useState, type ReactNode } from 'react';
import type { ImportPreviewInput, TermsFragment } from '../generated/graphql';
import { OptionFields, RedundancyFields } from '../run/OptionFields';
import { Button } from '../ui/Button';
import { Disclosure, Field } from '../ui/fields';
import { Form } from '../ui/Form';
import type { FormValues } from '../ui/form-values';
import { ErrorNotice } from '../ui/Notice';
import { Card } from '../ui/Page';
import { Loading } from '../ui/states';
import { ColumnsCard } from './ColumnsCard';
import { DropZone } from './DropZone';
import type { MapSettings } from './map-settings';
import { MapFields } from './MapFields';
import { SourceMap } from './MapPreview';
import { Findings, NetworkPreview, PipeMap } from './PreviewCards';
import { SettingFields } from './SettingFields';
import { inputOf, NO_SETTINGS, type Settings } from './settings';
import { usePreview, type Preview, type Upload } from './use-preview';

const TYPING_MILLISECONDS = 400;

/** The value once it has stopped changing. Every preview uploads the files again, so not every keystroke may ask for one. */
function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

interface Props {
  /** Given for a new scenario, which takes a name, may take one of this team's price lists, and may be designed at once. */
  teamId?: string;
  /** Given for a new version, which keeps those of these that the files lack. */
  kept?: TermsFragment;
  /** The scenario version that the files are added to. */
  addToVersionId?: string;
  submitLabel: string;
  onSubmit: (input: ImportPreviewInput, values: FormValues) => Promise<void>;
}

/** What the first reading of some files showed them to be, and so what the form starts from. */
interface FirstLook {
  /** Of the files, and of what their columns are said to mean. */
  key?: string;
  map?: Preview['map'];
  suggested: Partial<Settings>;
}

/** A first design should need no price list, and a map states no pressure. */
function suggestionsFor({ problem, map, tables }: Preview, kept?: TermsFragment): Partial<Settings> {
  const hasPrices = problem ? problem.terms.catalogue.length > 0 : tables.some(({ kind }) => kind === 'PRICES');
  const hasPressure = [problem?.terms, kept].some((terms) => typeof terms?.limits?.minPressure === 'number');
  return {
    ...(!hasPrices && !kept?.catalogue.length && { starterPrices: 'PE100' }),
    ...(map && !hasPressure && { minPressure: map.measures.length.unit === 'ft' ? '65' : '20' }),
  };
}

/** Shows what the files would give under the chosen settings, and stores nothing until it is submitted. */
export function Importer({ teamId, kept, addToVersionId, submitLabel, onSubmit }: Props): ReactNode {
  const [upload, setUpload] = useState<Upload>({ id: 0, files: [] });
  const [chosen, setChosen] = useState<Partial<Settings>>({});
  const settled = useSettled(chosen);
  const [lastLook, setLook] = useState<FirstLook>({ suggested: {} });
  const key = JSON.stringify([upload.id, settled.columns, settled.length]);
  const look = lastLook.key === key ? lastLook : undefined;
  const input = inputOf({ ...NO_SETTINGS, ...look?.suggested, ...settled }, look?.map?.measures.length.unit);
  const { data, error, isFetching, isPlaceholderData, refetch } = usePreview(upload, { ...input, addToVersionId });
  const preview = upload.files.length > 0 ? data : undefined;
  if (!look && preview && !isPlaceholderData && (preview.problem ?? preview.map))
    setLook({ key, map: preview.map, suggested: suggestionsFor(preview, kept) });
  // Its fields stay on show when one of them is why the files cannot be read.
  const map = preview && (preview.map ?? look?.map);
  const isCurrent = settled === chosen && !isFetching;

  const settings = { ...NO_SETTINGS, ...lastLook.suggested, ...chosen };
  const update = (changes: Partial<Settings>): void => setChosen({ ...chosen, ...changes });
  const mapProps = { settings: settings.map, onChange: (next: MapSettings) => update({ map: next }) };
  const { exceptIds } = settings;
  const toggle = (id: string): void =>
    update({ exceptIds: exceptIds.includes(id) ? exceptIds.filter((other) => other !== id) : [...exceptIds, id] });

  function changeFiles(files: File[]): void {
    setUpload({ id: performance.now(), files });
    const columns = settings.columns.filter(({ file }) => files.some(({ name }) => name === file));
    if (columns.length < settings.columns.length) update({ columns });
  }

  const problem = preview?.problem;
  const isDesignable = problem && problem.terms.catalogue.length > 0 && problem.terms.limits;
  return (
    <div className="with-side importer">
      <div className="stack">
        <DropZone files={upload.files} onChange={changeFiles} />
        {error && (
          <div className="row">
            <ErrorNotice error={error} />
            <Button onClick={() => void refetch()}>Try again</Button>
          </div>
        )}
        {isFetching && !preview && <Loading>Reading the files…</Loading>}
        <div className="stack" aria-busy={!isCurrent}>
          {preview && (map ?? problem) && (
            <NetworkPreview preview={preview} kept={kept}>
              {map ? (
                <SourceMap key={preview.uploadId} network={map} {...mapProps} />
              ) : (
                problem && <PipeMap network={problem.network} onPickLink={toggle} />
              )}
            </NetworkPreview>
          )}
          {preview && <Findings findings={preview.findings} />}
          {preview && (
            <ColumnsCard
              tables={preview.tables}
              findings={preview.findings}
              chosen={settings.columns}
              onChange={(columns) => update({ columns })}
            />
          )}
        </div>
      </div>
      <Card title="Settings" padded>
        <Form
          submitLabel={submitLabel}
          further={teamId ? { label: 'Create and design', name: 'design', disabled: !isDesignable } : undefined}
          disabled={!problem || !isCurrent}
          onSubmit={(values) => preview && onSubmit(preview.input, values)}
        >
          {teamId && <Field label="Name" name="name" placeholder={problem?.name ?? 'From the files'} />}
          {map && <MapFields network={map} {...mapProps} />}
          <SettingFields teamId={teamId} network={map ?? problem?.network} settings={settings} update={update} />
          {teamId && problem && (
            <Disclosure summary="How to design">
              <RedundancyFields />
              <OptionFields measures={problem.network.measures} />
            </Disclosure>
          )}
          <Field label="What this version is for" name="message" />
        </Form>
      </Card>
    </div>
  );
}
