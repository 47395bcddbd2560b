import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { isSharedPage } from '../client/token';
import type { UnprotectedReason } from '../generated/graphql';
import { ElementLink } from '../map/selection';
import type { Network } from '../network/network';
import { worstCaseInWords } from '../project/badges';
import { optionFacts, variationFacts } from '../run/OptionFields';
import { STOP_REASONS } from '../run/outcome';
import { counted, figure, quantity } from '../text/numbers';
import { runTime } from '../text/run-times';
import { redundancyName, redundancyPromise } from '../text/words';
import { Facts } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { Buildability } from './Buildability';
import type { Design } from './results';
import { ShutOffPromise } from './shut-offs';
import { DayWarning, tanksAreInDoubt } from './tanks';

const REASONS: Record<UnprotectedReason, string> = {
  NO_OTHER_ROUTE: 'no street goes round it',
  NOT_ENOUGH_HEAD: 'the other routes lack head at any size',
};

interface Props {
  design: Design;
  network: Network;
}

function Verdict({ design, network: { measures, operation } }: Props): ReactNode {
  const { feasible, epanetVersion, smallestMargin: least, fire } = design.verification;
  const isMoment = design.checkedFor === 'ONE_MOMENT' || tanksAreInDoubt(design);
  const hours = least?.hours ?? undefined;
  const loadingId = hours === undefined && (design.states.length > 1 || design.period) ? least?.loadingId : undefined;
  return (
    <Notice
      tone={!feasible ? 'bad' : isMoment ? 'warning' : 'good'}
      title={`EPANET ${epanetVersion} ${feasible ? 'confirms every limit' : 'finds limits broken'}${isMoment ? ' at one moment' : ''}`}
    >
      {least && (
        <p>
          Junction <ElementLink kind="node" id={least.junctionId} {...{ loadingId, hours }} /> has the least pressure to
          spare, {quantity(least.margin, measures.pressure)}
          {hours !== undefined && ` at ${runTime(hours, operation?.times)}`}
          {loadingId && ` under the loading “${loadingId}”`}.
        </p>
      )}
      {fire && (
        <p>
          The tightest fire is at <ElementLink kind="node" id={fire.hydrantId} />, which leaves{' '}
          <ElementLink kind="node" id={fire.junctionId} /> {quantity(fire.margin, measures.pressure)} to spare.
        </p>
      )}
      <ul className="checks" aria-label="What was checked">
        {design.checks.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </Notice>
  );
}

function RedundancyPromise({ design: { redundancy, period }, network }: Props): ReactNode {
  const { level, failureDemand, unprotectedLinks, exceptions, worstLink } = redundancy;
  const name = redundancyName(level, failureDemand);
  const failureTimes = period?.failureHours.map((hours) => runTime(hours, network.operation?.times)) ?? [];
  const unlisted = unprotectedLinks.totalCount - exceptions.nodes.length;
  return (
    <Notice
      tone={level === 'NONE' || worstLink ? 'warning' : 'info'}
      title={
        worstLink
          ? `One failure ${worstCaseInWords(redundancy)}`
          : level === 'NONE'
            ? name
            : `Redundancy: ${name.toLowerCase()}`
      }
    >
      {worstLink && (
        <p>
          That is link <ElementLink kind="link" id={worstLink.linkId} />: {REASONS[worstLink.reason]}.
        </p>
      )}
      <p>
        {worstLink && `Apart from ${counted(unprotectedLinks.totalCount, 'link')} that no design could protect: `}
        {redundancyPromise(level, failureDemand)}
      </p>
      {failureTimes.length > 0 && <p>Failures were tried at {failureTimes.join(' and at ')}.</p>}
      {unprotectedLinks.totalCount > 1 && (
        <details>
          <summary>Those links, worst first</summary>
          <ul>
            {exceptions.nodes.map(({ linkId, reason, junctionCount }) => (
              <li key={linkId}>
                <ElementLink kind="link" id={linkId} />: {REASONS[reason]} ({counted(junctionCount, 'junction')}).
              </li>
            ))}
            {unlisted > 0 && <li>And {figure(unlisted)} more, which the workbook lists.</li>}
          </ul>
        </details>
      )}
      {level !== 'NONE' && network.devices.length > 0 && <p>The failure of a pump or valve is not covered.</p>}
    </Notice>
  );
}

/** What a design promises, who checked it, and how it was made. */
export function Assurances({ design, network }: Props): ReactNode {
  const { measures } = network;
  const { options, stopReason, strategy } = design.run;
  const ending = STOP_REASONS[stopReason ?? 'COMPLETED'];
  const { Method, Streets, 'Pipe size': sizing } = optionFacts(options, measures);
  return (
    <>
      <DayWarning design={design} />
      <Verdict design={design} network={network} />
      <RedundancyPromise design={design} network={network} />
      <Buildability design={design} />
      <ShutOffPromise design={design} measures={measures} />
      <Section title="How it was made">
        <Facts
          facts={{
            Method,
            Strategy: strategy && strategy[0] + strategy.slice(1).toLowerCase().replaceAll('_', ' '),
            Streets,
            'Pipe size': sizing,
            ...variationFacts(design.run, measures),
            Tree: design.treeProvenOptimal && 'Proven the cheapest',
            Search: isSharedPage ? ending : <Link to={paths.run(design.run)}>{ending}</Link>,
          }}
        />
      </Section>
      <small>
        Pick a junction for its {design.period && 'pressure over the run and its '}grade line, or a link to see who
        loses water when it fails.
      </small>
    </>
  );
}
