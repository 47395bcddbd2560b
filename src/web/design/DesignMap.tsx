import { useMemo, type ReactNode } from 'react';
import { SelectedHydrant, useFireTheme } from '../fire/map';
import { NetworkMap } from '../map/NetworkMap';
import { useSelection, Workspace } from '../map/selection';
import { selectedIn } from '../network/element-facts';
import { ElementOverTime } from '../period/element-plots';
import { TimeSlider } from '../period/TimeSlider';
import { ErrorNotice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { Assurances } from './Assurances';
import { usePriceTheme } from './cost-drivers';
import { designTheme } from './design-theme';
import { ElementPanel } from './ElementPanel';
import { OutageReport } from './failures';
import { GradeLine } from './GradeLine';
import { analysisOf, useOutage } from './outage';
import type { Design, Results } from './results';
import { SegmentReport, useSegment } from './segments';
import { supplyRoute } from './walks';

export function DesignMap({ design, results }: { design: Design; results: Results }): ReactNode {
  const { network, moment } = results;
  const [selection, select] = useSelection();
  const element = selectedIn(network, selection);
  const junctionId = element?.kind === 'junction' ? element.id : undefined;
  const [analysis, linkId] = [
    analysisOf(design, results.loadingId),
    selection?.kind === 'link' ? selection.id : undefined,
  ];
  const { outage, error } = useOutage(results, analysis, linkId);
  const { segment, error: segmentError } = useSegment(analysis, linkId);
  const pipes = useMemo(() => {
    const stations = junctionId ? supplyRoute(results, junctionId) : [];
    return designTheme(results, {
      outage,
      route: segment?.linkIds ?? new Set(stations.flatMap(({ edge }) => edge?.id ?? [])),
    });
  }, [results, outage, segment, junctionId]);
  const subject = { id: design.id, isDesign: true };
  const theme = usePriceTheme({ design, results }, useFireTheme(subject, network, pipes));

  const map = (
    <NetworkMap label="Map of the design" {...{ network, theme, selection }} onSelect={select}>
      {moment && design.period && (
        <TimeSlider moment={moment} tightestHours={design.period.tightestHours} clock={network.operation?.times} />
      )}
    </NetworkMap>
  );
  return (
    <Workspace map={map}>
      {element ? <ElementPanel {...{ element, design, results }} /> : <Assurances design={design} network={network} />}
      <SelectedHydrant {...{ subject, network }} />
      {element && moment && <ElementOverTime {...{ element, moment, network }} />}
      {junctionId && (
        <Section title="Hydraulic grade line">
          <GradeLine results={results} junctionId={junctionId} height={220} />
        </Section>
      )}
      {outage && (
        <Section title="If it fails">
          <OutageReport {...{ outage, design, results }} />
          {error && <ErrorNotice error={error} />}
        </Section>
      )}
      {segment && <SegmentReport segment={segment} measures={network.measures} />}
      {segmentError && <ErrorNotice error={segmentError} />}
    </Workspace>
  );
}
