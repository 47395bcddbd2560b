import { useMemo, type ReactNode } from 'react';
import type { TermsFragment } from '../generated/graphql';
import { NetworkMap } from '../map/NetworkMap';
import { inputTheme } from '../network/input-theme';
import type { Network } from '../network/network';
import { ProblemSummary } from '../scenario/ProblemSummary';
import { COUNT, counted } from '../text/numbers';
import { inPlainWords } from '../text/plain-words';
import { Badge } from '../ui/Notice';
import { Card } from '../ui/Page';
import { PagedTable } from '../ui/PagedTable';
import { MapSummary } from './MapPreview';
import type { Finding, Preview } from './use-preview';

/** A message begins with its file and row, which have columns of their own here. */
function withoutPlace(finding: Finding): string {
  const [message, { file }] = [inPlainWords(finding), finding];
  return file && message.startsWith(file)
    ? message.slice(file.length).replace(/^(, (line|row) \d+)?[:,] /, '')
    : message;
}

function kindBadge({ isError, needsAction }: Finding): ReactNode {
  if (isError) return <Badge tone="bad">Error</Badge>;
  return needsAction ? <Badge tone="bad">Action needed</Badge> : <Badge tone="warning">Warning</Badge>;
}

export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  const errors = findings.filter(({ isError }) => isError).length;
  const warnings = findings.length - errors;
  const counts = [errors > 0 && counted(errors, 'error'), warnings > 0 && counted(warnings, 'warning')];
  return (
    <Card title={counts.filter(Boolean).join(' and ')}>
      <PagedTable
        label="Errors and warnings"
        rows={findings}
        columns={[
          { header: 'Kind', cell: kindBadge },
          { header: 'File', value: ({ file }) => file },
          { header: 'Row', measure: COUNT, value: ({ line }) => line },
          { header: 'Message', value: withoutPlace, layout: 'wrap' },
        ]}
      />
    </Card>
  );
}

export function PipeMap({ network, onPickLink }: { network: Network; onPickLink: (id: string) => void }): ReactNode {
  const theme = useMemo(() => inputTheme(network), [network]);
  return (
    <NetworkMap
      label="Map of the files' network"
      network={network}
      theme={theme}
      onSelect={(picked) =>
        picked?.kind === 'link' && network.edges.get(picked.id)?.kind === 'link' && onPickLink(picked.id)
      }
    />
  );
}

interface Props {
  preview: Preview;
  kept?: TermsFragment;
  /** The map. */
  children: ReactNode;
}

export function NetworkPreview({ preview: { problem, map, findings }, kept, children }: Props): ReactNode {
  const warnings = findings.filter(({ isError }) => !isError);
  const urgent = warnings.filter(({ needsAction }) => needsAction).length;
  function badge(): ReactNode {
    if (warnings.length < findings.length)
      return <Badge tone="bad">{counted(findings.length - warnings.length, 'error')} below</Badge>;
    if (urgent > 0) return <Badge tone="bad">Action needed on {counted(urgent, 'warning')} below</Badge>;
    return warnings.length > 0 && <Badge tone="warning">{counted(warnings.length, 'warning')} below</Badge>;
  }
  return (
    <Card title="Preview" actions={badge()}>
      {children}
      <div className="columns padded ruled">
        {map && <MapSummary backdrop={map.backdrop} />}
        {problem && <ProblemSummary network={problem.network} terms={problem.terms} kept={kept} />}
      </div>
    </Card>
  );
}
