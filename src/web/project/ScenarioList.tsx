import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { useList } from '../client/queries';
import { ScenariosDocument, type VersionRowFragment } from '../generated/graphql';
import { counted } from '../text/numbers';
import { ArchivedBadge, useIncludeArchived } from '../ui/archived';
import { ShowMore } from '../ui/Table';
import { VersionLink } from './badges';
import { byline } from './names';

/** Where a version came from, unless that is simply the one before it. */
export function Origin({
  version: { parent, builtDesign, scenario, number },
}: {
  version: VersionRowFragment;
}): ReactNode {
  if (builtDesign && number === 1)
    return (
      <small>
        Builds on <Link to={paths.design(builtDesign)}>an earlier design</Link>
      </small>
    );
  if (!parent) return null;
  if (parent.scenario.id !== scenario.id)
    return (
      <small>
        Forked from <VersionLink version={parent} />
      </small>
    );
  return (
    parent.number !== number - 1 && (
      <small>
        Restored from <Link to={paths.version(parent)}>v{parent.number}</Link>
      </small>
    )
  );
}

function Version({ version }: { version: VersionRowFragment }): ReactNode {
  return (
    <li>
      <Link to={paths.version(version)}>v{version.number}</Link> {version.message}
      <small>
        {byline(version)} · {counted(version.designs.totalCount, 'design')}
      </small>
      <Origin version={version} />
    </li>
  );
}

export function ScenarioList({ projectId }: { projectId: string }): ReactNode {
  const list = useList(
    ScenariosDocument,
    { id: projectId, includeArchived: useIncludeArchived() },
    ({ project }) => project?.scenarios,
  );
  const inUseFirst = list.items.toSorted((a, b) => Number(Boolean(a.archivedAt)) - Number(Boolean(b.archivedAt)));
  return (
    <>
      <ul className="divided">
        {inUseFirst.map(({ versions, first, ...scenario }) => {
          const between = versions.totalCount - versions.nodes.length - 1;
          return (
            <li key={scenario.id}>
              <Link className="strong" to={paths.scenario(scenario)}>
                {scenario.name}
              </Link>{' '}
              <ArchivedBadge of={scenario} />
              {!scenario.archivedAt && (
                <ol className="lineage" aria-label="Versions">
                  {versions.nodes.map((version) => (
                    <Version key={version.id} version={version} />
                  ))}
                  {between > 0 && (
                    <li>
                      <Link to={`${paths.scenario(scenario)}?tab=versions`}>{counted(between, 'more version')}</Link>
                    </li>
                  )}
                  {between >= 0 && first && <Version version={first} />}
                </ol>
              )}
            </li>
          );
        })}
      </ul>
      <ShowMore list={list} />
    </>
  );
}
