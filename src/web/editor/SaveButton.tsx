import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { Refusal } from '../client/errors';
import { mutate } from '../client/request';
import { ScenarioForkDocument, ScenarioReviseDocument } from '../generated/graphql';
import { useReturnTo, type Scenario } from '../scenario/use-scenario';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import { Form } from '../ui/Form';
import type { FormValues } from '../ui/form-values';
import { SAVED } from '../ui/LeaveGuard';
import { Notice, Warnings } from '../ui/Notice';
import { isEmpty, type Draft, type Patch } from './model/draft';
import { mergedPatch } from './model/merging';
import { changesInWords, changesOf, editsOf, sideEffects } from './model/saving';
import { loadVersion, type StoredVersion } from './stored-version';
import { forgetWork, type Work } from './unsaved-work';

interface Props {
  scenario: Scenario;
  stored: StoredVersion;
  draft: Draft;
  patch: Patch;
  /** Goes on with these changes to a newer version. */
  onMerge: (work: Work) => void;
}

const isConflict = (error: unknown): boolean =>
  error instanceof Refusal && error.userErrors.some(({ code }) => code === 'CONFLICT');

function SaveForm({ scenario, stored, draft, patch, onMerge, close }: Props & { close: () => void }): ReactNode {
  const { version, base, dependants } = stored;
  // Not kept up to date, since the next version may be the one that this form saves.
  const [isOvertaken, setOvertaken] = useState(scenario.latestVersion.number > version.number);
  const [forkId, setForkId] = useState<string>();
  const [navigate, goBack] = [useNavigate(), useReturnTo(scenario)];
  const changes = changesOf(base, patch);
  const summary = changesInWords(changes);

  function revise(scenarioId: string, expectedVersion: number, message = summary): Promise<unknown> {
    const edits = editsOf(draft, changes, dependants);
    return mutate(ScenarioReviseDocument, { scenarioId, expectedVersion, edits, message });
  }

  async function save(values: FormValues): Promise<void> {
    try {
      await revise(scenario.id, version.number, values.optional('message'));
    } catch (error) {
      if (!isConflict(error)) throw error;
      return setOvertaken(true);
    }
    forgetWork(scenario.id);
    await goBack();
  }

  async function merge(): Promise<void> {
    const latest = await loadVersion(scenario.id);
    onMerge({ number: latest.version.number, patch: mergedPatch(base, draft, latest.base) });
  }

  /** A second try goes to the fork that the first made. */
  async function saveApart(values: FormValues): Promise<void> {
    const fork = { scenarioVersionId: version.id, name: values.text('name') };
    const id = forkId ?? (await mutate(ScenarioForkDocument, fork)).scenario?.id ?? '';
    setForkId(id);
    await revise(id, 1);
    forgetWork(scenario.id);
    await navigate(paths.scenario({ id }), SAVED);
  }

  if (isOvertaken) {
    return (
      <>
        <Notice tone="warning" title={`A newer version has been saved since version ${version.number}`}>
          <p>Your changes are still here. {summary}</p>
        </Notice>
        <Form submitLabel="Carry my changes over" onSubmit={merge}>
          <p>Make them to the latest version, to look over and save.</p>
        </Form>
        <Form submitLabel="Save as a new scenario" onSubmit={saveApart}>
          <Field label="Or keep them apart, under the name" name="name" required />
        </Form>
      </>
    );
  }
  return (
    <Form submitLabel={`Save as version ${version.number + 1}`} onSubmit={save} onCancel={close}>
      <p>{summary}</p>
      <Warnings title="Note" warnings={sideEffects(draft, changes, dependants)} />
      <Field label="What this version is for" name="message" placeholder={summary} />
    </Form>
  );
}

export function SaveButton(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button variant="primary" aria-haspopup="dialog" disabled={isEmpty(props.patch)} onClick={() => setOpen(true)}>
        Save
      </Button>
      {isOpen && (
        <Dialog title="Save a new version" onClose={close}>
          <SaveForm {...props} close={close} />
        </Dialog>
      )}
    </>
  );
}
