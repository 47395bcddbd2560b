import { Upload, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { paths } from '../app/paths';
import { usePathId } from '../app/use-path-id';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  ProjectArchiveDocument,
  ProjectDocument,
  ProjectUnarchiveDocument,
  ProjectUpdateDocument,
  type ProjectQuery,
} from '../generated/graphql';
import { ProjectExits } from '../leave/ProjectExits';
import { ActivityList } from '../team/ActivityList';
import { figure } from '../text/numbers';
import { ActionButton } from '../ui/ActionButton';
import { ShowArchived } from '../ui/archived';
import { LinkButton } from '../ui/Button';
import { FormDialog } from '../ui/Dialog';
import { Field, TextArea } from '../ui/fields';
import { Card } from '../ui/Page';
import { Empty } from '../ui/states';
import { Tabs } from '../ui/Tabs';
import { DesignHistory } from './DesignHistory';
import { FeaturedDesign } from './FeaturedDesign';
import { RunList, RunTable, StudyList } from './lists';
import { ForEditors, ProjectFrame } from './ProjectFrame';
import { ScenarioList } from './ScenarioList';

type Project = NonNullable<ProjectQuery['project']>;

function ProjectActions({ project }: { project: Project }): ReactNode {
  const { id: projectId, name, description, archivedAt, team } = project;
  if (project.purgeAt || team.purgeAt) return null;
  if (archivedAt && team.viewerRole !== 'VIEWER') {
    return <ActionButton act={() => mutate(ProjectUnarchiveDocument, { projectId })}>Unarchive</ActionButton>;
  }
  return (
    <ForEditors>
      <FormDialog
        label="Edit details"
        submitLabel="Save"
        onSubmit={(values) =>
          mutate(ProjectUpdateDocument, {
            projectId,
            name: values.text('name'),
            description: values.text('description'),
          })
        }
      >
        <Field label="Name" name="name" required defaultValue={name} />
        <TextArea label="Description" name="description" defaultValue={description} />
      </FormDialog>
      {!project.viewerIsGuest && (
        <ActionButton act={() => mutate(ProjectArchiveDocument, { projectId })}>Archive</ActionButton>
      )}
      <LinkButton variant="primary" icon={Upload} to={`${paths.project(project)}/import`}>
        New scenario
      </LinkButton>
    </ForEditors>
  );
}

function Work({ project }: { project: Project }): ReactNode {
  const { id, runs, scenarios, scenariosInUse } = project;
  return (
    <>
      <div className="overview">
        <FeaturedDesign design={project.baseline ?? project.designs.nodes.at(0)} isAwaited={runs.totalCount > 0} />
        <Card title="Scenarios" actions={scenarios.totalCount > scenariosInUse.totalCount && <ShowArchived />}>
          <ScenarioList projectId={id} />
        </Card>
      </div>
      {runs.totalCount > 0 && (
        <Card title={`Runs in progress (${figure(runs.totalCount)})`}>
          <RunTable label="Runs in progress" list={{ items: runs.nodes, totalCount: runs.totalCount }} />
        </Card>
      )}
      <Tabs
        label="History"
        tabs={[
          { id: 'designs', label: 'Designs', content: <DesignHistory projectId={id} /> },
          { id: 'runs', label: 'Runs', content: <RunList ownerId={id} /> },
          { id: 'studies', label: 'Studies', content: <StudyList projectId={id} /> },
          { id: 'activity', label: 'Activity', content: <ActivityList ownerId={id} /> },
        ]}
      />
    </>
  );
}

export function ProjectPage(): ReactNode {
  const project = found(useLive(ProjectDocument, { id: usePathId() }).project, 'project');
  return (
    <ProjectFrame
      isProjectPage
      project={project}
      title={project.name}
      subtitle={project.description}
      actions={
        <>
          {!project.viewerIsGuest && (
            <LinkButton icon={Users} to={`${paths.project(project)}/sharing`}>
              Guests and links
            </LinkButton>
          )}
          <ProjectActions project={project} />
        </>
      }
    >
      {project.scenarios.totalCount > 0 ? (
        <Work project={project} />
      ) : (
        <div className="card">
          <Empty title="No scenarios yet">
            A scenario is a network with its demands, limits and prices. It starts from an EPANET file, a workbook, CSV
            files or GeoJSON.
          </Empty>
        </div>
      )}
      <ProjectExits project={project} />
    </ProjectFrame>
  );
}
