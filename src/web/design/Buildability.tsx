import { Fragment, type ReactNode } from 'react';
import { ElementLink } from '../map/selection';
import { figure, moneyIn, percent, quantity } from '../text/numbers';
import { Notice } from '../ui/Notice';
import type { Design } from './results';

type Check = NonNullable<Design['buildability']>['rules'][number];

function Breach({ check: { summary, linkIds, linkCount } }: { check: Check }): ReactNode {
  return (
    <p>
      {summary}:{' '}
      {linkIds.map((id, at) => (
        <Fragment key={id}>
          {at > 0 && ', '}
          <ElementLink kind="link" id={id} />
        </Fragment>
      ))}
      {linkCount > linkIds.length && ` and ${figure(linkCount - linkIds.length)} more`}.
    </p>
  );
}

function priceInWords({ cost, currency }: Design, extraCost: number): string {
  const [extra, bare] = [extraCost, cost.total - extraCost].map((amount) => quantity(amount, moneyIn(currency)));
  if (extraCost < 0.005) return 'No cheaper design was found without the rules.';
  const share = cost.total > extraCost ? ` (${percent(extraCost / (cost.total - extraCost))})` : '';
  return `The rules add ${extra}${share} to the cheapest design found without them, at ${bare}.`;
}

/** The rules of building that a design breaks, those that it keeps, and what they cost. */
export function Buildability({ design }: { design: Design }): ReactNode {
  const { rules = [], extraCost } = design.buildability ?? {};
  if (rules.length === 0 || design.billOfWorks.length === 0) return null;
  const [kept, broken] = [rules.filter(({ isKept }) => isKept), rules.filter(({ isKept }) => !isKept)];
  const title = broken.some(({ isAsked }) => isAsked)
    ? 'Not every rule of building could be kept'
    : broken.length > 0
      ? 'Awkward to build'
      : 'Keeps the rules of building';
  return (
    <Notice tone={broken.length > 0 ? 'warning' : 'good'} title={title}>
      {broken.map((check) => (
        <Breach key={check.rule} check={check} />
      ))}
      {rules.every(({ isAsked }) => !isAsked) && (
        <p>Tick “Buildable” in a new run to avoid this, where it can be avoided.</p>
      )}
      {typeof extraCost === 'number' && <p>{priceInWords(design, extraCost)}</p>}
      {typeof extraCost !== 'number' && rules.some(({ rule, isAsked }) => isAsked && !rule.includes('SEGMENT')) && (
        <p>No time was left to find what the rules cost.</p>
      )}
      {kept.length > 0 && <p className="muted">Kept: {kept.map(({ summary }) => summary).join('; ')}.</p>}
    </Notice>
  );
}
