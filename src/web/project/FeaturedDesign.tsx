import { ArrowRight } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../app/paths';
import { designTheme } from '../design/design-theme';
import { useFirstResults } from '../design/results';
import type { DesignRowFragment } from '../generated/graphql';
import { NetworkMap } from '../map/NetworkMap';
import { moneyIn, quantity } from '../text/numbers';
import { ArchivedBadge } from '../ui/archived';
import { LinkButton } from '../ui/Button';
import { Card } from '../ui/Page';
import { Empty, Loading } from '../ui/states';
import { RedundancyBadge, ScopeBadge } from './badges';

function DesignMap({ design }: { design: DesignRowFragment }): ReactNode {
  const results = useFirstResults(design);
  const theme = useMemo(() => designTheme(results), [results]);
  const navigate = useNavigate();
  return (
    <NetworkMap
      label="Map of the design"
      network={results.network}
      theme={theme}
      onSelect={(selection) =>
        selection && void navigate(`${paths.design(design)}?${selection.kind}=${encodeURIComponent(selection.id)}`)
      }
    />
  );
}

export function FeaturedDesign({ design, isAwaited }: { design?: DesignRowFragment; isAwaited: boolean }): ReactNode {
  if (!design) {
    return (
      <Card title="Latest design">
        {isAwaited ? (
          <Loading>The first design is being made…</Loading>
        ) : (
          <Empty title="No designs yet">Open a scenario and start a run.</Empty>
        )}
      </Card>
    );
  }
  const actions = (
    <>
      <ArchivedBadge of={design.scenarioVersion.scenario} kind="scenario" />
      <ScopeBadge scope={design.checkedFor} />
      <RedundancyBadge design={design} />
      <strong>{quantity(design.cost.total, moneyIn(design.currency))}</strong>
      <LinkButton to={paths.design(design)} icon={ArrowRight}>
        Open design
      </LinkButton>
    </>
  );
  return (
    <Card
      title={`${design.isBaseline ? 'Baseline' : 'Latest design'}: ${design.name && !design.isVariant ? design.name : `${design.scenarioVersion.scenario.name} · ${design.title}`}`}
      actions={actions}
    >
      <DesignMap key={design.id} design={design} />
    </Card>
  );
}
