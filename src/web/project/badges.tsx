import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import type { CheckScope, DesignRowFragment, RunStatus, VersionNameFragment } from '../generated/graphql';
import { counted } from '../text/numbers';
import { redundancyName, redundancyPromise, SCOPES, STATUSES } from '../text/words';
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

/** Goes wherever a design does, so that a cheap one is never taken for a safe one. */
export function RedundancyBadge({ design }: { design: Pick<DesignRowFragment, 'redundancy'> }): ReactNode {
  const { level, failureDemand, unprotectedLinks } = design.redundancy;
  const exceptions = unprotectedLinks.totalCount > 0 ? `, except ${counted(unprotectedLinks.totalCount, 'link')}` : '';
  return (
    <Badge tone={level === 'NONE' ? 'warning' : 'info'} title={redundancyPromise(level, failureDemand)}>
      {redundancyName(level, failureDemand) + exceptions}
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
  return <Link to={paths.version(version)}>{versionName(version)}</Link>;
}
