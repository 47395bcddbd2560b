import { Flame } from 'lucide-react';
import type { ReactNode } from 'react';
import { mutate } from '../client/request';
import {
  FireFlowAnalysisCancelDocument,
  FireFlowAnalysisStartDocument,
  type FireFlowAnalysisFragment,
  type HydrantFlowFragment,
} from '../generated/graphql';
import { ElementLink, JUNCTION_ID } from '../map/selection';
import type { Network } from '../network/network';
import { AnalysisControl } from '../project/AnalysisControl';
import { figure } from '../text/numbers';
import { FormDialog } from '../ui/Dialog';
import { Downloads } from '../ui/Downloads';
import { Amount, Stat, Stats } from '../ui/facts';
import { Check, NumberField, SelectField } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Notice } from '../ui/Notice';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { useAnalyses, useHydrants, type Subject } from './analyses';

interface Props {
  subject: Subject;
  network: Network;
  loadings: { id: string }[];
}

function StartAnalysis({ subject: { id, isDesign }, network, loadings }: Props): ReactNode {
  const start = (values: FormValues): Promise<unknown> =>
    mutate(FireFlowAnalysisStartDocument, {
      ...(isDesign ? { designId: id } : { scenarioVersionId: id }),
      residualPressure: values.number('residualPressure'),
      loadingId: values.text('loadingId') || undefined,
      ignoreLowJunctions: values.isChecked('ignoreLowJunctions'),
    });
  return (
    <FormDialog label="Analyse fire flow" icon={Flame} submitLabel="Start analysis" onSubmit={start}>
      <NumberField
        label="Residual pressure"
        name="residualPressure"
        unit={network.measures.head.unit}
        min={0}
        hint="If empty, that of the scenario's fire, or else 14 m (46 ft, 20 psi)."
      />
      {loadings.length > 0 && (
        <SelectField
          label="On top of"
          name="loadingId"
          options={[
            ['', "The run's peak, or else the first loading"],
            ...loadings.map((loading): [string, string] => [loading.id, `Loading: ${loading.id}`]),
          ]}
        />
      )}
      <Check
        label="Ignore junctions that are low without a fire"
        name="ignoreLowJunctions"
        hint="Otherwise one such junction leaves every hydrant without flow."
      />
    </FormDialog>
  );
}

function noteOn({ staticPressure, isShort, limitingJunctionId }: HydrantFlowFragment): string | undefined {
  if (typeof staticPressure !== 'number') return 'No source reaches it';
  if (isShort) return 'Short';
  return limitingJunctionId ? undefined : 'At least this flow';
}

interface ReportProps {
  analysisId: string;
  report: NonNullable<FireFlowAnalysisFragment['report']>;
  network: Network;
  children: ReactNode;
}

function Report({ analysisId, report, network, children }: ReportProps): ReactNode {
  const hydrants = useHydrants(analysisId);
  const { flow, pressure } = network.measures;
  const hasFire = hydrants.some(({ requiredFlow }) => requiredFlow);
  return (
    <>
      <Stats>
        <Stat label="Weakest hydrant" note={`At junction ${hydrants[0]?.junctionId}`}>
          <Amount value={hydrants[0]?.availableFlow} measure={flow} />
        </Stat>
        <Stat label="Hydrants" note={hasFire && `${figure(report.shortCount)} short of the required flow`}>
          {figure(hydrants.length)}
        </Stat>
        <Stat label="Residual pressure">
          <Amount value={report.residualPressure} measure={pressure} />
        </Stat>
      </Stats>
      <div className="stack tight padded">
        <Notice tone={report.lowJunctionIds.totalCount > 0 ? 'warning' : 'info'}>{report.checks.join(' ')}</Notice>
        <div className="row end">
          <Downloads
            files={[
              { label: 'Workbook', hint: 'The hydrants, and what was checked.', path: report.xlsx },
              { label: 'Hydrants', hint: 'As CSV.', path: report.csv },
              { label: 'GeoJSON', hint: 'A point for each hydrant, for a GIS.', path: report.geojson },
            ]}
          />
          {children}
        </div>
      </div>
      <PagedTable
        label="Hydrants"
        rows={hydrants}
        keyOf={({ junctionId }) => junctionId}
        columns={[
          { ...JUNCTION_ID, header: 'Hydrant', value: ({ junctionId }) => junctionId },
          { header: 'Available', measure: flow, value: ({ availableFlow }) => availableFlow },
          hasFire && { header: 'Required', measure: flow, value: ({ requiredFlow }) => requiredFlow },
          {
            header: 'Limited by',
            value: ({ limitingJunctionId }) => limitingJunctionId,
            cell: ({ limitingJunctionId: id }) => (id ? <ElementLink kind="node" id={id} /> : '–'),
          },
          { header: 'Static pressure', measure: pressure, value: ({ staticPressure }) => staticPressure },
          { header: 'Flowing pressure', measure: pressure, value: ({ flowingPressure }) => flowingPressure },
          hydrants.some(noteOn) && { header: 'Note', value: noteOn },
        ]}
      />
    </>
  );
}

export function FireFlows(props: Props): ReactNode {
  const analyses = useAnalyses(props.subject);
  const shown = analyses.find(({ report }) => report);
  const control = (
    <AnalysisControl
      name="fire flow analysis"
      latest={analyses.at(0)}
      cancel={(fireFlowAnalysisId) => mutate(FireFlowAnalysisCancelDocument, { fireFlowAnalysisId })}
    >
      <StartAnalysis {...props} />
    </AnalysisControl>
  );
  if (shown?.report) {
    return (
      <Report analysisId={shown.id} report={shown.report} network={props.network}>
        {control}
      </Report>
    );
  }
  return (
    <Empty title="Fire flow has not been analysed" action={control}>
      The analysis draws on each hydrant {props.subject.isDesign ? 'of the design' : 'of the existing pipes'} in turn,
      until some junction falls to the residual pressure.
    </Empty>
  );
}
