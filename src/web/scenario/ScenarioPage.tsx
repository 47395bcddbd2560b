import { useMemo, type ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { found } from '../client/errors';
import { FIRE_TAB } from '../fire/analyses';
import { FireFlows } from '../fire/FireFlows';
import { SelectedHydrant, useFireTheme } from '../fire/map';
import type { VersionFragment } from '../generated/graphql';
import { NetworkMap } from '../map/NetworkMap';
import { SelectionHeader, useSelection, Workspace } from '../map/selection';
import { elementFacts, selectedIn, titleOf } from '../network/element-facts';
import { equipmentName } from '../network/Equipment';
import { inputTheme } from '../network/input-theme';
import { useNetwork, type Edge, type Network, type NetworkNode } from '../network/network';
import { DesignHistory } from '../project/DesignHistory';
import { RunList } from '../project/lists';
import { byline } from '../project/names';
import { ForEditors, ProjectFrame } from '../project/ProjectFrame';
import { ArchivedBadge } from '../ui/archived';
import { Facts } from '../ui/facts';
import { Badge, Notice, Warnings } from '../ui/Notice';
import { Tabs } from '../ui/Tabs';
import { useAddress } from '../ui/use-address';
import { EquipmentTables, JunctionTable, LinkTable, LoadingTable, PriceTable } from './input-tables';
import { ControlTables, PatternTable } from './operation-tables';
import { categoriesInWords, usePatterns, type StoredNetwork } from './patterns';
import { ProblemSummary } from './ProblemSummary';
import { ScenarioActions } from './ScenarioActions';
import { useScenario } from './use-scenario';
import { VersionList } from './VersionList';

function ElementInputs({ element, ...stored }: { element: NetworkNode | Edge } & StoredNetwork): ReactNode {
  const patterns = usePatterns(stored);
  const categories = element.kind === 'junction' && categoriesInWords(element, stored.network, patterns);
  return <Facts facts={{ ...elementFacts(element, stored.network), 'Demand categories': categories }} />;
}

function Inputs({ network, version }: { network: Network; version: VersionFragment }): ReactNode {
  const subject = { id: version.id, isDesign: false };
  const theme = useFireTheme(
    subject,
    network,
    useMemo(() => inputTheme(network), [network]),
  );
  const [selection, select] = useSelection();
  const element = selectedIn(network, selection);
  return (
    <Workspace map={<NetworkMap label="Map of the network" {...{ network, theme, selection }} onSelect={select} />}>
      {element ? (
        <>
          <SelectionHeader title={titleOf(element)} />
          <SelectedHydrant {...{ subject, network }} />
          <ElementInputs {...{ element, network }} networkVersionId={version.networkVersion.id} />
        </>
      ) : (
        <ProblemSummary network={network} terms={version.problem} />
      )}
    </Workspace>
  );
}

export function ScenarioPage(): ReactNode {
  const [address] = useAddress();
  const scenario = useScenario(address.version ? Number(address.version) || 0 : undefined);
  const { id, name, project, latestVersion } = scenario;
  const version = address.version ? found(scenario.version, 'version') : latestVersion;
  const network = useNetwork(version.networkVersion.id);
  const terms = version.problem;
  const stored = { networkVersionId: version.networkVersion.id, network };
  const operationTabs = [
    { id: 'patterns', label: 'Patterns', content: <PatternTable {...stored} /> },
    { id: 'controls', label: 'Controls and rules', content: <ControlTables {...stored} /> },
  ];
  return (
    <ProjectFrame
      project={project}
      title={name}
      badges={
        <>
          <Badge>Version {version.number}</Badge>
          <ArchivedBadge of={scenario} />
        </>
      }
      subtitle={[byline(version), version.message].filter(Boolean).join(' · ')}
      actions={<ScenarioActions {...{ scenario, version, network }} />}
    >
      {version.id !== latestVersion.id && (
        <Notice>
          This is an earlier version. The latest is{' '}
          <Link to={paths.scenario(scenario)}>version {latestVersion.number}</Link>.
        </Notice>
      )}
      <Warnings title="The network is unfinished, and cannot yet be analysed or designed" warnings={version.gaps} />
      {version.gaps.length > 0 && version.id === latestVersion.id && !scenario.archivedAt && (
        <ForEditors>
          <Link to={`${paths.scenario(scenario)}/map`}>Finish it on the map</Link>
        </ForEditors>
      )}
      <Inputs network={network} version={version} />
      <Tabs
        label="Scenario"
        tabs={[
          { id: 'junctions', label: 'Junctions', content: <JunctionTable {...stored} /> },
          { id: 'links', label: 'Links', content: <LinkTable network={network} /> },
          {
            id: 'equipment',
            label: equipmentName(network),
            content: <EquipmentTables network={network} terms={terms} />,
          },
          ...(network.operation ? operationTabs : []),
          {
            id: 'prices',
            label: 'Prices',
            content: <PriceTable catalogue={terms.catalogue} currency={terms.currency} measures={network.measures} />,
          },
          ...(terms.linings.length > 0
            ? [
                {
                  id: 'linings',
                  label: 'Lining',
                  content: (
                    <PriceTable
                      label="Prices of lining"
                      catalogue={terms.linings}
                      currency={terms.currency}
                      measures={network.measures}
                    />
                  ),
                },
              ]
            : []),
          { id: 'loadings', label: 'Loadings', content: <LoadingTable network={network} terms={terms} /> },
          {
            ...FIRE_TAB,
            content: (
              <FireFlows subject={{ id: version.id, isDesign: false }} network={network} loadings={terms.loadings} />
            ),
          },
          {
            id: 'versions',
            label: 'Versions',
            content: <VersionList scenarioId={id} shownId={version.id} network={network} />,
          },
          { id: 'designs', label: 'Designs', content: <DesignHistory projectId={project.id} scenarioId={id} /> },
          { id: 'runs', label: 'Runs', content: <RunList ownerId={id} /> },
        ]}
      />
    </ProjectFrame>
  );
}
