import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import type { CheckScope, DesignRowFragment, RunStatus, VersionNameFragment } from '../generated/graphql';
import { counted, figure } from '../text/numbers';
import { redundancyName, redundancyPromise, SCOPES, STATUSES } from '../text/words';
import { ArchivedBadge } from '../ui/archived';
import { Badge, type Tone } from '../ui/Notice';
import { versionName } from './names';

const STATUS_TONES: Partial<Record<RunStatus, Tone>> = {
  RUNNING: 'info',
  SUCCEEDED: 'good',
  INFEASIBLE: 'warning',
  FAILED: 'bad',
};

export function StatusBadge({ status }: { status: RunStatus }): ReactNode {
  return <Badge tone={STATUS_TONES[status]}>{STATUSES[status]}</Badge>;
}

/** What the failure of the worst link does, to follow its name. */
export function worstCaseInWords({ worstLink, demandCount }: DesignRowFragment['redundancy']): string {
  const count = worstLink?.junctionCount ?? 0;
  const hit = demandCount
    ? `${figure(count)} of ${counted(demandCount, 'junction')} with demand`
    : counted(count, 'junction');
  return worstLink?.reason === 'NO_OTHER_ROUTE' ? `cuts off ${hit}` : `leaves ${hit} short`;
}

export function VariantBadge({ design }: { design: Pick<DesignRowFragment, 'isVariant'> }): ReactNode {
  return (
    design.isVariant && (
      <Badge tone="warning" title="A study changed the demand or the minimum pressure for it.">
        Variant
      </Badge>
    )
  );
}

/** Goes wherever a design does, so that a cheap one is never taken for a safe one. */
export function RedundancyBadge({ design }: { design: Pick<DesignRowFragment, 'redundancy'> }): ReactNode {
  const { level, failureDemand, worstLink } = design.redundancy;
  const name = redundancyName(level, failureDemand);
  if (worstLink) {
    return (
      <Badge tone="warning" title={`One failure ${worstCaseInWords(design.redundancy)}.`}>
        {name}, but {counted(worstLink.junctionCount, 'junction')} at risk
      </Badge>
    );
  }
  return (
    <Badge tone={level === 'NONE' ? 'warning' : 'info'} title={redundancyPromise(level, failureDemand)}>
      {name}
    </Badge>
  );
}

const SCOPE_TONES: Partial<Record<CheckScope, Tone>> = { WHOLE_RUN: 'info', ONE_MOMENT: 'warning' };

/** Goes wherever a design does, so that one for a single moment is never taken for one that works all day. */
export function ScopeBadge({ scope }: { scope: CheckScope }): ReactNode {
  return (
    <Badge tone={SCOPE_TONES[scope]} title={SCOPES[scope].meaning}>
      {SCOPES[scope].name}
    </Badge>
  );
}

export function DesignTags({ design: { isBaseline, labels } }: { design: DesignRowFragment }): ReactNode {
  return (
    <>
      {isBaseline && <Badge tone="dark">Baseline</Badge>}
      {labels.map((label) => (
        <Badge key={label}>{label}</Badge>
      ))}
    </>
  );
}

export function VersionLink({ version }: { version: VersionNameFragment }): ReactNode {
  return (
    <>
      <Link to={paths.version(version)}>{versionName(version)}</Link> <ArchivedBadge of={version.scenario} />
    </>
  );
}
