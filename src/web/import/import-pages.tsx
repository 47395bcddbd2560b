import { Download } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { usePathId } from '../app/use-path-id';
import { serverFacts } from '../client/cache';
import { found } from '../client/errors';
import { download } from '../client/files';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  ProjectDocument,
  RunStartDocument,
  ScenarioImportDocument,
  ScenarioReviseDocument,
  type ImportPreviewInput,
  type ScenarioImportMutation,
} from '../generated/graphql';
import { ForEditors, ProjectFrame, ReadOnly } from '../project/ProjectFrame';
import { optionsOf } from '../run/OptionFields';
import { useOpenRun } from '../run/StartRun';
import { useReturnTo, useScenario } from '../scenario/use-scenario';
import { ActionButton } from '../ui/ActionButton';
import type { FormValues } from '../ui/form-values';
import { Importer } from './Importer';

function TemplateButton(): ReactNode {
  return (
    <ActionButton icon={Download} act={async () => download((await serverFacts()).templatePath)}>
      Workbook template
    </ActionButton>
  );
}

export function NewScenarioPage(): ReactNode {
  const project = found(useLive(ProjectDocument, { id: usePathId() }).project, 'project');
  const navigate = useNavigate();
  const openRun = useOpenRun();
  // A design that is refused may be asked for again with other options, and must not make a second scenario.
  const created = useRef<{ input: ImportPreviewInput } & ScenarioImportMutation['payload']>(undefined);

  async function create(input: ImportPreviewInput, values: FormValues): Promise<void> {
    const naming = { name: values.optional('name'), message: values.optional('message') };
    if (created.current?.input !== input)
      created.current = {
        input,
        ...(await mutate(ScenarioImportDocument, { projectId: project.id, ...input, ...naming })),
      };
    const scenario = found(created.current.scenario, 'scenario');
    if (!values.isChecked('design')) return navigate(paths.scenario(scenario));
    const started = mutate(RunStartDocument, {
      scenarioVersionId: scenario.latestVersion.id,
      options: optionsOf(values),
    });
    await openRun(started).catch((cause: Error) => {
      throw new Error(`The scenario is created, but its design did not start.\n${cause.message}`, { cause });
    });
  }

  return (
    <ProjectFrame
      project={project}
      title="New scenario"
      subtitle="Nothing is stored until you create it."
      actions={<TemplateButton />}
    >
      <ForEditors otherwise={<ReadOnly />}>
        <Importer teamId={project.team.id} submitLabel="Create scenario" onSubmit={create} />
      </ForEditors>
    </ProjectFrame>
  );
}

function RevisionPage({ isAdding }: { isAdding: boolean }): ReactNode {
  const scenario = useScenario();
  const [{ id, number: expectedVersion }] = useState(scenario.latestVersion);
  const goBack = useReturnTo(scenario);

  async function revise({ files, options }: ImportPreviewInput, values: FormValues): Promise<void> {
    await mutate(ScenarioReviseDocument, {
      scenarioId: scenario.id,
      expectedVersion,
      files,
      options,
      addToLatest: isAdding,
      message: values.optional('message'),
    });
    await goBack();
  }

  return (
    <ProjectFrame
      project={scenario.project}
      within={scenario.latestVersion}
      title={isAdding ? 'Add files' : 'Replace from files'}
      subtitle={
        isAdding
          ? 'Tables and layers add their nodes, links, loadings or hydrants to the present version. A price list replaces its prices.'
          : 'The files become a new version. Prices, limits and loadings that they lack are kept from the present one.'
      }
      actions={<TemplateButton />}
    >
      <ForEditors otherwise={<ReadOnly />}>
        <Importer
          kept={scenario.latestVersion.problem}
          addToVersionId={isAdding ? id : undefined}
          submitLabel={`Save as version ${expectedVersion + 1}`}
          onSubmit={revise}
        />
      </ForEditors>
    </ProjectFrame>
  );
}

export const ReplaceScenarioPage = (): ReactNode => <RevisionPage isAdding={false} />;

export const AddFilesPage = (): ReactNode => <RevisionPage isAdding />;
