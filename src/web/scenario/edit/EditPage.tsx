import { Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../../app/paths';
import { mutate } from '../../client/request';
import { ScenarioArchiveDocument, ScenarioReviseDocument, ScenarioUpdateDocument } from '../../generated/graphql';
import { useNetwork } from '../../network/network';
import { ForEditors, ProjectFrame, ReadOnly } from '../../project/ProjectFrame';
import { LinkButton } from '../../ui/Button';
import { FormDialog } from '../../ui/Dialog';
import { Field, NumberField } from '../../ui/fields';
import { Form } from '../../ui/Form';
import type { FormValues } from '../../ui/form-values';
import { LeaveGuard } from '../../ui/LeaveGuard';
import { Card } from '../../ui/Page';
import { Tabs } from '../../ui/Tabs';
import { limitsIn } from '../ProblemSummary';
import { ShutOffFields } from '../ShutOffFields';
import { useReturnTo, useScenario, type Scenario } from '../use-scenario';
import { ZoneEditor } from './ZoneEditor';
import { draftOf, editsOf, type Draft, type DraftProps } from './draft';
import { DemandEditor, LiningEditor, LinkEditor, PriceEditor } from './editors';
import { FireEditor } from './FireEditor';
import { LoadingEditor } from './LoadingEditor';
import { StorageEditor } from './StorageEditor';

function Editor({ scenario }: { scenario: Scenario }): ReactNode {
  // Edits stay tied to the version that they began from, so that a teammate's newer one is a conflict and is not overwritten.
  const [version] = useState(scenario.latestVersion);
  const [changes, setChanges] = useState<Partial<Draft>>();
  const network = useNetwork(version.networkVersion.id);
  const navigate = useNavigate();
  const goBack = useReturnTo(scenario);
  const draft = { ...draftOf(version.problem), ...changes };
  const props: DraftProps = { network, draft, update: (more) => setChanges({ ...changes, ...more }) };

  async function save(values: FormValues): Promise<void> {
    const edits = editsOf(draft, version.problem, network);
    await mutate(ScenarioReviseDocument, {
      scenarioId: scenario.id,
      expectedVersion: version.number,
      edits,
      message: values.optional('message'),
    });
    await goBack();
  }

  return (
    <div className="with-side">
      <Tabs
        label="Inputs"
        tabs={[
          { id: 'demands', label: 'Demands', content: <DemandEditor {...props} /> },
          { id: 'links', label: 'Existing pipes', content: <LinkEditor {...props} /> },
          { id: 'prices', label: 'Prices', content: <PriceEditor {...props} teamId={scenario.project.team.id} /> },
          { id: 'linings', label: 'Lining', content: <LiningEditor {...props} /> },
          { id: 'loadings', label: 'Loadings', content: <LoadingEditor {...props} version={version} /> },
          { id: 'fire', label: 'Fire', content: <FireEditor {...props} /> },
          { id: 'tanks', label: 'New tanks', content: <StorageEditor {...props} /> },
          { id: 'zones', label: 'Pressure zones', content: <ZoneEditor {...props} /> },
        ]}
      />
      <Card title="Limits and note" padded>
        <Form
          submitLabel={`Save as version ${version.number + 1}`}
          disabled={!changes}
          onSubmit={save}
          onCancel={() => void navigate(paths.scenario(scenario))}
        >
          <div className="fields">
            {limitsIn(network.measures).map(({ name, label, measure }) => (
              <NumberField
                key={name}
                label={label}
                unit={measure.unit}
                placeholder="None"
                value={draft.limits[name]}
                onChange={({ target }) => props.update({ limits: { ...draft.limits, [name]: target.value } })}
              />
            ))}
            <ShutOffFields
              flowUnit={network.measures.flow.unit}
              values={draft.shutOffs}
              onChange={(shutOffs) => props.update({ shutOffs })}
            />
          </div>
          <Field label="What this version is for" name="message" />
        </Form>
      </Card>
      <LeaveGuard isActive={Boolean(changes)} />
    </div>
  );
}

function OtherChanges({ scenario }: { scenario: Scenario }): ReactNode {
  const goBack = useReturnTo(scenario);
  const scenarioId = scenario.id;
  async function archive(): Promise<void> {
    await mutate(ScenarioArchiveDocument, { scenarioId });
    await goBack();
  }
  return (
    <ForEditors>
      <FormDialog
        label="Rename"
        submitLabel="Save"
        onSubmit={(values) => mutate(ScenarioUpdateDocument, { scenarioId, name: values.text('name') })}
      >
        <Field label="Name" name="name" required defaultValue={scenario.name} />
      </FormDialog>
      <FormDialog label="Archive" title="Archive this scenario?" submitLabel="Archive" onSubmit={archive}>
        <p>Its versions and designs are kept, and it can be unarchived. Edits that you have not saved are discarded.</p>
      </FormDialog>
      <LinkButton icon={Upload} to={`${paths.scenario(scenario)}/import`}>
        Replace from files
      </LinkButton>
    </ForEditors>
  );
}

export function EditPage(): ReactNode {
  const scenario = useScenario();
  return (
    <ProjectFrame
      project={scenario.project}
      within={scenario.latestVersion}
      title="Edit scenario"
      subtitle="Saving makes a new version. Earlier versions and their designs stay as they are."
      actions={<OtherChanges scenario={scenario} />}
    >
      <ForEditors otherwise={<ReadOnly />}>
        <Editor scenario={scenario} />
      </ForEditors>
    </ProjectFrame>
  );
}
