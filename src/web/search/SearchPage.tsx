import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../app/paths';
import { useList } from '../client/queries';
import { SearchDocument, type FoundDesignFragment, type SearchQuery, type SearchType } from '../generated/graphql';
import { versionName } from '../project/names';
import { moment } from '../text/dates';
import { ArchivedBadge } from '../ui/archived';
import { Page } from '../ui/Page';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';
import { Tabs } from '../ui/Tabs';
import { useAddress } from '../ui/use-address';

type Subject = NonNullable<SearchQuery['search']['nodes'][number]['subject']>;

interface Match {
  kind: string;
  title: string;
  to: string;
  detail?: string;
  place: string;
  createdAt: string;
  archivedAt?: string | null;
}

const TABS: [label: string, type?: SearchType][] = [
  ['All'],
  ['Projects', 'PROJECT'],
  ['Scenarios', 'SCENARIO'],
  ['Designs', 'DESIGN'],
  ['Comments', 'COMMENT'],
];

function designMatch(design: FoundDesignFragment): Omit<Match, 'kind'> {
  const { project, scenarioVersion, labels, createdAt } = design;
  return {
    title: design.title,
    to: paths.design(design),
    detail: labels.join(', '),
    place: `${project.name} / ${versionName(scenarioVersion)}`,
    createdAt,
    archivedAt: project.archivedAt ?? scenarioVersion.scenario.archivedAt,
  };
}

function matchOf(subject: Subject): Match | undefined {
  const kind = subject.__typename;
  switch (kind) {
    case 'Project': {
      const { description: detail, team, archivedAt } = subject;
      return {
        ...subject,
        kind,
        to: paths.project(subject),
        detail,
        place: team.name,
        archivedAt,
      };
    }
    case 'Scenario': {
      const archivedAt = subject.archivedAt ?? subject.project.archivedAt;
      return { ...subject, kind, to: paths.scenario(subject), place: subject.project.name, archivedAt };
    }
    case 'Design':
      return { ...designMatch(subject), kind };
    case 'Comment': {
      const { author, body: detail, createdAt } = subject;
      const on = designMatch(subject.design);
      return {
        ...on,
        kind,
        title: `${author.name} on ${on.title}`,
        to: paths.comments(subject.design),
        detail,
        createdAt,
      };
    }
    default:
      return undefined;
  }
}

function Matches({ text, type }: { text: string; type?: SearchType }): ReactNode {
  const list = useList(SearchDocument, { text, types: type && [type] }, ({ search }) => search);
  return (
    <ListTable
      label="Matches"
      list={{ ...list, items: list.items.flatMap(({ subject }) => (subject && matchOf(subject)) ?? []) }}
      empty={
        <Empty title="Nothing matches">
          Every word must begin a word of a name, a description, a label or a comment.
        </Empty>
      }
      columns={[
        {
          header: 'Match',
          layout: 'wrap',
          cell: ({ to, title, archivedAt, detail }) => (
            <>
              <Link className="strong" to={to}>
                {title}
              </Link>{' '}
              <ArchivedBadge of={{ archivedAt }} />
              <small className="clamped">{detail}</small>
            </>
          ),
        },
        { header: 'Kind', value: ({ kind }) => kind },
        { header: 'In', layout: 'wrap', value: ({ place }) => place },
        { header: 'Made', layout: 'end', value: ({ createdAt }) => moment(createdAt) },
      ]}
    />
  );
}

export function SearchPage(): ReactNode {
  const [{ text = '' }] = useAddress();
  const tabs = TABS.map(([label, type]) => ({
    id: label.toLowerCase(),
    label,
    content: <Matches text={text} type={type} />,
  }));
  return (
    <Page title="Search" subtitle={text && `For “${text}”`}>
      <Tabs key={text} label="Kinds of match" tabs={tabs} />
    </Page>
  );
}
