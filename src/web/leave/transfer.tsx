import { Download, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { found } from '../client/errors';
import { download, upload } from '../client/files';
import { useLive } from '../client/queries';
import { request } from '../client/request';
import { ExportPathDocument, ImportPathDocument, LeavingTermsDocument } from '../generated/graphql';
import { figure } from '../text/numbers';
import { ActionButton } from '../ui/ActionButton';
import { LinkButton } from '../ui/Button';
import { Dialog, FormDialog } from '../ui/Dialog';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Warnings } from '../ui/Notice';

interface Imported {
  projectId: string;
  warnings: string[];
}

export function ExportProject({ id }: { id: string }): ReactNode {
  const [warnings, setWarnings] = useState<string[]>([]);
  async function save(): Promise<void> {
    const { project } = await request(ExportPathDocument, { id });
    setWarnings(await download(found(project, 'project').exportPath));
  }
  return (
    <>
      <ActionButton icon={Download} act={save}>
        Export
      </ActionButton>
      {warnings.length > 0 && (
        <Dialog title="The project was exported" onClose={() => setWarnings([])}>
          <Warnings title="The file differs in this" warnings={warnings} />
        </Dialog>
      )}
    </>
  );
}

function ProjectFileField(): ReactNode {
  const megabytes = figure(useLive(LeavingTermsDocument, {}).server.maxProjectFileMegabytes);
  const hint = `From a project's Export, of up to ${megabytes} MB unpacked. Its designs are taken as the file states them.`;
  return <Field label="Project file" name="file" type="file" accept=".pipewright" required hint={hint} />;
}

export function ImportProject({ teamId }: { teamId: string }): ReactNode {
  const navigate = useNavigate();
  const [warned, setWarned] = useState<Imported>();
  async function send(values: FormValues): Promise<void> {
    const { team } = await request(ImportPathDocument, { id: teamId });
    const imported = await upload<Imported>(found(team, 'team').projectImportPath, values.files('file')[0]);
    if (imported.warnings.length > 0) setWarned(imported);
    else await navigate(paths.project({ id: imported.projectId }));
  }
  return (
    <>
      <FormDialog label="Import project" icon={Upload} submitLabel="Import" onSubmit={send}>
        <ProjectFileField />
      </FormDialog>
      {warned && (
        <Dialog title="The project was imported" onClose={() => setWarned(undefined)}>
          <Warnings title="From reading the file" warnings={warned.warnings} />
          <LinkButton to={paths.project({ id: warned.projectId })}>Open the project</LinkButton>
        </Dialog>
      )}
    </>
  );
}
