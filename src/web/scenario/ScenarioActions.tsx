import { GitFork, Pencil, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { mutate } from '../client/request';
import {
  ScenarioForkDocument,
  ScenarioRestoreDocument,
  ScenarioUnarchiveDocument,
  type VersionFragment,
} from '../generated/graphql';
import type { Network } from '../network/network';
import { ForEditors } from '../project/ProjectFrame';
import { StartRun } from '../run/StartRun';
import { StartStudy } from '../study/StartStudy';
import { ActionButton } from '../ui/ActionButton';
import { LinkButton } from '../ui/Button';
import { FormDialog } from '../ui/Dialog';
import { Downloads } from '../ui/Downloads';
import { Field } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import type { Scenario } from './use-scenario';

interface Props {
  scenario: Scenario;
  version: VersionFragment;
  network: Network;
}

function Changing({ scenario, version, network }: Props): ReactNode {
  const navigate = useNavigate();
  const scenarioVersionId = version.id;

  async function fork(values: FormValues): Promise<void> {
    const forked = await mutate(ScenarioForkDocument, { scenarioVersionId, name: values.text('name') });
    if (forked.scenario) await navigate(paths.scenario(forked.scenario));
  }

  async function restore(): Promise<void> {
    await mutate(ScenarioRestoreDocument, { scenarioVersionId, expectedVersion: scenario.latestVersion.number });
    await navigate(paths.scenario(scenario));
  }

  if (scenario.archivedAt)
    return (
      <ActionButton act={() => mutate(ScenarioUnarchiveDocument, { scenarioId: scenario.id })}>Unarchive</ActionButton>
    );
  return (
    <>
      <FormDialog
        label="Fork"
        icon={GitFork}
        title={`Fork version ${version.number}`}
        submitLabel="Create scenario"
        onSubmit={fork}
      >
        <Field label="Name of the new scenario" name="name" required />
      </FormDialog>
      {version.id === scenario.latestVersion.id ? (
        <>
          <LinkButton to={`${paths.scenario(scenario)}/map`} icon={Waypoints}>
            Edit on the map
          </LinkButton>
          <LinkButton to={`${paths.scenario(scenario)}/edit`} icon={Pencil}>
            Edit
          </LinkButton>
        </>
      ) : (
        <ActionButton act={restore}>Restore as latest</ActionButton>
      )}
      <StartStudy scenarioVersionId={scenarioVersionId} measures={network.measures} />
      <StartRun scenarioVersionId={scenarioVersionId} measures={network.measures} />
    </>
  );
}

export function ScenarioActions(props: Props): ReactNode {
  const { json, inp, dxf, xlsx, geojson, geopackage, kml } = props.version;
  return (
    <>
      <Downloads
        files={[
          { label: 'Workbook', hint: 'To edit in a spreadsheet and import again.', path: xlsx },
          { label: 'Problem file', hint: 'Everything, as JSON for the command line.', path: json },
          { label: 'EPANET model', hint: 'The existing pipes, as an .inp file.', path: inp },
          { label: 'GeoPackage', hint: "Layers in the network's coordinate system.", path: geopackage },
          { label: 'KML', hint: 'Layers for Google Earth.', path: kml },
          { label: 'GeoJSON', hint: 'Points and lines for a GIS.', path: geojson },
          { label: 'CAD plan', hint: 'DXF with layers.', path: dxf },
        ]}
      />
      <ForEditors>
        <Changing {...props} />
      </ForEditors>
    </>
  );
}
