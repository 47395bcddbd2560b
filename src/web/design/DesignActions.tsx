import { Flag, GitCompare, Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { mutate } from '../client/request';
import {
  DesignUpdateDocument,
  ProjectBaselineSetDocument,
  ScenarioCreateFromDesignDocument,
} from '../generated/graphql';
import { DesignTags, RedundancyBadge, ScopeBadge } from '../project/badges';
import { useDesigns } from '../project/DesignHistory';
import { byline, versionName } from '../project/names';
import { ForEditors } from '../project/ProjectFrame';
import { Share } from '../share/ShareLinks';
import { moneyIn, quantity } from '../text/numbers';
import { ActionButton } from '../ui/ActionButton';
import { DialogButton, FormDialog } from '../ui/Dialog';
import { Downloads, type Downloadable } from '../ui/Downloads';
import { Field } from '../ui/fields';
import { commaSeparated, type FormValues } from '../ui/form-values';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import type { Design, DesignInProject } from './results';

const filesOf = (design: Design): Downloadable[] => [
  {
    label: 'Report',
    hint: 'PDF for the client: basis, checks, bill, plan, long sections and schedules.',
    path: design.pdf,
  },
  {
    label: 'EPANET model',
    hint: design.period
      ? 'The whole model with the new pipes, as an .inp file.'
      : design.verification.day
        ? 'The network as built, with its tanks filled and drawn for two days, as an .inp file.'
        : 'The network as built, as an .inp file.',
    path: design.inp,
  },
  { label: 'Workbook', hint: 'Summary, pipes, junctions and quantities.', path: design.xlsx },
  { label: 'Pipe schedule', hint: 'The pipes alone, as CSV.', path: design.pipesCsv },
  { label: 'Junction table', hint: 'Heads and pressures, as CSV.', path: design.junctionsCsv },
  { label: 'Bill of quantities', hint: 'Lengths and costs by size, as CSV.', path: design.quantitiesCsv },
  { label: 'GeoPackage', hint: "Layers with results, in the network's coordinate system.", path: design.geopackage },
  { label: 'KML', hint: 'Layers with results, for Google Earth.', path: design.kml },
  { label: 'GeoJSON', hint: 'Points and lines with results, for a GIS.', path: design.geojson },
  { label: 'CAD plan', hint: "DXF with layers, in the network's coordinates.", path: design.dxf },
  { label: 'Map', hint: 'SVG, for a document of your own.', path: design.svg },
  // A design with new tanks has no next phase.
  ...(design.verification.day
    ? []
    : [{ label: 'Problem file', hint: 'With this design as the existing network.', path: design.problemJson }]),
  { label: 'Design file', hint: 'Everything, as JSON.', path: design.designJson },
];

export function DesignDownloads({ design }: { design: Design }): ReactNode {
  return <Downloads files={filesOf(design)} />;
}

function BaseChoices({ design }: { design: DesignInProject }): ReactNode {
  const list = useDesigns({ ownerId: design.project.id });
  return (
    <ListTable
      label="Other designs"
      list={{ ...list, items: list.items.filter(({ id }) => id !== design.id) }}
      keyOf={({ id }) => id}
      empty={<Empty title="This is the project's only design" />}
      columns={[
        {
          header: 'Design',
          layout: 'wrap',
          cell: (base) => (
            <>
              <Link className="strong" to={paths.comparison(base.id, design.id)}>
                {base.title}
              </Link>{' '}
              <DesignTags design={base} />
              <small>
                {versionName(base.scenarioVersion)} · {byline(base)}
              </small>
            </>
          ),
        },
        { header: 'Checked for', cell: ({ checkedFor }) => <ScopeBadge scope={checkedFor} /> },
        { header: 'Redundancy', cell: (base) => <RedundancyBadge design={base} /> },
        { header: 'Cost', layout: 'end', cell: ({ cost, currency }) => quantity(cost.total, moneyIn(currency)) },
      ]}
    />
  );
}

export function DesignActions({ design }: { design: DesignInProject }): ReactNode {
  const { id: designId, name, labels, isBaseline, project } = design;
  const navigate = useNavigate();
  const rename = (values: FormValues): unknown =>
    mutate(DesignUpdateDocument, {
      designId,
      name: values.optional('name') ?? null,
      labels: commaSeparated(values.text('labels')),
    });

  async function buildOn(values: FormValues): Promise<void> {
    const { scenario } = await mutate(ScenarioCreateFromDesignDocument, { designId, name: values.text('name') });
    if (scenario) await navigate(paths.scenario(scenario));
  }

  return (
    <>
      <ForEditors>
        <FormDialog label="Name" icon={Pencil} title="Name and labels" submitLabel="Save" onSubmit={rename}>
          <Field label="Name" name="name" defaultValue={name ?? ''} />
          <Field label="Labels" name="labels" defaultValue={labels.join(', ')} hint="With commas between them." />
        </FormDialog>
        <ActionButton
          icon={Flag}
          act={() =>
            mutate(ProjectBaselineSetDocument, { projectId: project.id, designId: isBaseline ? null : designId })
          }
        >
          {isBaseline ? 'Clear baseline' : 'Make baseline'}
        </ActionButton>
        {!design.verification.day && (
          <FormDialog label="Next phase" submitLabel="Create scenario" onSubmit={buildOn}>
            <Field
              label="Name of the new scenario"
              name="name"
              required
              hint="Its existing network is this design as built."
            />
          </FormDialog>
        )}
      </ForEditors>
      <DialogButton label="Compare" icon={GitCompare} title="Compare with">
        {() => <BaseChoices design={design} />}
      </DialogButton>
      <Share project={project} designId={designId} />
      <DesignDownloads design={design} />
    </>
  );
}
