import { useEffect, useState, type ReactNode } from 'react';
import type { ImportPreviewInput, TermsFragment } from '../generated/graphql';
import { Button } from '../ui/Button';
import { Field } from '../ui/fields';
import { Form } from '../ui/Form';
import type { FormValues } from '../ui/form-values';
import { ErrorNotice } from '../ui/Notice';
import { Card } from '../ui/Page';
import { Loading } from '../ui/states';
import { ColumnsCard } from './ColumnsCard';
import { DropZone } from './DropZone';
import { Findings, NetworkPreview } from './PreviewCards';
import { SettingFields } from './SettingFields';
import { inputOf, NO_SETTINGS, type Settings } from './settings';
import { usePreview, type Upload } from './use-preview';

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
  /** Given for a new scenario, which takes a name and may take one of this team's price lists. */
  teamId?: string;
  /** Given for a new version, which keeps those of these that the files lack. */
  kept?: TermsFragment;
  submitLabel: string;
  onSubmit: (input: ImportPreviewInput, values: FormValues) => Promise<void>;
}

/** Shows what the files would give under the chosen settings, and stores nothing until it is submitted. */
export function Importer({ teamId, kept, submitLabel, onSubmit }: Props): ReactNode {
  const [upload, setUpload] = useState<Upload>({ id: 0, files: [] });
  const [settings, setSettings] = useState(NO_SETTINGS);
  const settled = useSettled(settings);
  const { data, error, isFetching, refetch } = usePreview(upload, inputOf(settled));
  const preview = upload.files.length > 0 ? data : undefined;
  const isCurrent = settled === settings && !isFetching;

  const update = (changes: Partial<Settings>): void => setSettings({ ...settings, ...changes });
  const { exceptIds } = settings;
  const toggle = (id: string): void =>
    update({ exceptIds: exceptIds.includes(id) ? exceptIds.filter((other) => other !== id) : [...exceptIds, id] });

  function changeFiles(files: File[]): void {
    setUpload({ id: performance.now(), files });
    const columns = settings.columns.filter(({ file }) => files.some(({ name }) => name === file));
    if (columns.length < settings.columns.length) update({ columns });
  }

  return (
    <div className="with-side">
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
          {preview?.problem && (
            <NetworkPreview problem={preview.problem} kept={kept} warnings={preview.findings} onPickLink={toggle} />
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
          disabled={!preview?.problem || !isCurrent}
          onSubmit={(values) => preview && onSubmit(preview.input, values)}
        >
          {teamId && <Field label="Name" name="name" placeholder={preview?.problem?.name ?? 'From the files'} />}
          <SettingFields teamId={teamId} network={preview?.problem?.network} settings={settings} update={update} />
          <Field label="What this version is for" name="message" />
        </Form>
      </Card>
    </div>
  );
}
