import type { ReactNode } from 'react';
import { Entry } from '../account/Entry';
import { Brand } from '../app/Brand';
import { paths } from '../app/paths';
import { found } from '../client/errors';
import { useLive } from '../client/queries';
import { COMPARISON_HEADING, ComparisonView } from '../compare/ComparePage';
import { DesignDownloads } from '../design/DesignActions';
import { DesignBadges, DesignView, isAnalysing, LoadingChoice } from '../design/DesignPage';
import { SharedDesignDocument, SharedViewDocument } from '../generated/graphql';
import { moment } from '../text/dates';
import { Boundary } from '../ui/Boundary';
import { Page, type Crumb } from '../ui/Page';
import { PressureUnitChoice } from '../ui/PressureUnitChoice';
import { useAddress } from '../ui/use-address';

function SharedDesign({ id, crumbs }: { id: string; crumbs: Crumb[] }): ReactNode {
  const [{ loading: loadingId }] = useAddress();
  const design = found(useLive(SharedDesignDocument, { id, loadingId }, isAnalysing).design, 'design');
  return (
    <Page
      title={design.title}
      subtitle={moment(design.createdAt)}
      crumbs={crumbs}
      badges={<DesignBadges design={design} />}
      actions={
        <>
          <LoadingChoice design={design} />
          <PressureUnitChoice />
          <DesignDownloads design={design} />
        </>
      }
    >
      <DesignView design={design} />
    </Page>
  );
}

/** All that the holder of a share link sees. */
export function SharedPage(): ReactNode {
  const { sharedView } = useLive(SharedViewDocument, {});
  const [{ design: chosenId }] = useAddress();
  if (!sharedView) {
    return (
      <Entry title="This link no longer works" lead="It was revoked, has expired or was cut short in copying.">
        <p>Ask whoever sent it for another.</p>
      </Entry>
    );
  }
  const { design, baseDesign, expiresAt } = sharedView;
  const back = baseDesign ? [{ label: COMPARISON_HEADING.title, to: paths.shared() }] : [];
  return (
    <>
      <header className="top-bar">
        <Brand />
        <span>Shared with you until {moment(expiresAt)}</span>
      </header>
      <main>
        <Boundary key={chosenId}>
          {baseDesign && !chosenId ? (
            <Page {...COMPARISON_HEADING}>
              <ComparisonView baseId={baseDesign.id} otherId={design.id} pathOf={paths.shared} />
            </Page>
          ) : (
            <SharedDesign id={chosenId ?? design.id} crumbs={back} />
          )}
        </Boundary>
      </main>
    </>
  );
}
