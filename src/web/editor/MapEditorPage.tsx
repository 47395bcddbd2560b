import { FilePlus } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { paths } from '../app/paths';
import { useImmutable } from '../client/queries';
import type { Selection } from '../map/geometry';
import { NetworkMap } from '../map/NetworkMap';
import { Workspace } from '../map/selection';
import { networkFacts } from '../network/element-facts';
import { ForEditors, ProjectFrame, ReadOnly } from '../project/ProjectFrame';
import { useScenario, type Scenario } from '../scenario/use-scenario';
import { counted } from '../text/numbers';
import { Button, LinkButton } from '../ui/Button';
import { Facts } from '../ui/facts';
import { LeaveGuard } from '../ui/LeaveGuard';
import { Badge, Notice } from '../ui/Notice';
import { editorTheme } from './editor-theme';
import { isEmpty, patchBetween, patched, type DraftJunction } from './model/draft';
import { done, startedAt } from './model/history';
import { cutOff } from './model/reach';
import { SaveButton } from './SaveButton';
import { SelectionPanel } from './SelectionPanel';
import { loadVersion } from './stored-version';
import { Toolbar } from './Toolbar';
import { ToolLayer } from './ToolLayer';
import { TOOLS } from './tools';
import { forgetWork, keepWork, keptWork, type Work } from './unsaved-work';
import { useEditor, type Editor } from './use-editor';

const TITLE = 'Edit on the map';

/** What the network lacks before it can be designed. */
function Gaps({ editor, unreached }: { editor: Editor; unreached: DraftJunction[] }): ReactNode {
  if (editor.draft.sources.length === 0) {
    return (
      <Notice tone="warning" title="There is no source">
        <Button onClick={() => editor.setTool('source')}>Place one</Button>
      </Notice>
    );
  }
  if (unreached.length === 0) return null;
  return (
    <Notice tone="warning" title={`No source reaches ${counted(unreached.length, 'junction')} with demand`}>
      <p>
        Draw a link there, or{' '}
        <button type="button" className="link" onClick={() => editor.choose(unreached)}>
          select what is cut off
        </button>
        .
      </p>
    </Notice>
  );
}

function EditorMap({ editor, unreached }: { editor: Editor; unreached: DraftJunction[] }): ReactNode {
  const { draft, choice, tool } = editor;
  const [found, setFound] = useState<Selection>();
  const theme = useMemo(() => editorTheme(draft, choice, unreached), [draft, choice, unreached]);
  const isStillChosen = editor.chosen.length === 1 && editor.chosen[0].id === found?.id;

  function find(selection?: Selection): void {
    const element = selection && (selection.kind === 'node' ? draft.nodes : draft.edges).get(selection.id);
    setFound(selection);
    if (element) editor.choose([element]);
  }

  return (
    <NetworkMap
      label="Map to edit"
      network={draft}
      theme={theme}
      selection={isStillChosen ? found : undefined}
      onSelect={find}
      overlay={(projection) => <ToolLayer key={tool} {...{ editor, projection }} />}
    >
      <p className="editor-note" role="status" aria-label="Last edit">
        {editor.note || <span className="muted">{TOOLS[tool].hint}</span>}
      </p>
    </NetworkMap>
  );
}

function MapEditor({
  scenario,
  work,
  onMerge,
}: {
  scenario: Scenario;
  work: Work;
  onMerge: (work: Work) => void;
}): ReactNode {
  const { id, project, latestVersion } = scenario;
  const { number } = work;
  const stored = useImmutable(['edited scenario', id, number], () => loadVersion(id, number));
  const { base } = stored;
  const editor = useEditor(() =>
    done(startedAt(base), {
      draft: patched(base, work.patch),
      note: `Your unsaved changes are made to version ${number}.`,
    }),
  );
  const { draft } = editor;
  const patch = useMemo(() => patchBetween(base, draft), [base, draft]);
  const unreached = useMemo(() => cutOff(draft), [draft]);
  useEffect(() => keepWork(id, { number, patch }), [id, number, patch]);

  return (
    <ProjectFrame
      project={project}
      within={stored.version}
      title={TITLE}
      badges={
        <>
          {!isEmpty(patch) && <Badge>Unsaved changes</Badge>}
          {latestVersion.number > number && <Badge tone="warning">Version {latestVersion.number} is newer</Badge>}
        </>
      }
      actions={
        <ForEditors>
          <LinkButton icon={FilePlus} to={`${paths.scenario(scenario)}/add`}>
            Add files
          </LinkButton>
          <LinkButton to={paths.scenario(scenario)}>Close</LinkButton>
          <SaveButton {...{ scenario, stored, draft, patch, onMerge }} />
        </ForEditors>
      }
    >
      <ForEditors otherwise={<ReadOnly />}>
        <div className="editor">
          <Toolbar editor={editor} />
          <Workspace map={<EditorMap {...{ editor, unreached }} />}>
            <Gaps {...{ editor, unreached }} />
            {editor.chosen.length > 0 ? (
              <SelectionPanel editor={editor} />
            ) : (
              <>
                <h2>Network</h2>
                <Facts facts={networkFacts(draft)} />
                <p className="muted">Select by click, lasso or filter to set demands, existing pipes and the rest.</p>
              </>
            )}
          </Workspace>
        </div>
      </ForEditors>
      <LeaveGuard isActive={!isEmpty(patch)} onDiscard={() => forgetWork(id)} />
    </ProjectFrame>
  );
}

export function MapEditorPage(): ReactNode {
  const scenario = useScenario();
  // Edits stay tied to the version that they began from, so that a teammate's newer one is never overwritten.
  const [work, setWork] = useState(
    (): Work => keptWork(scenario.id) ?? { number: scenario.latestVersion.number, patch: { nodes: [], edges: [] } },
  );
  return <MapEditor key={work.number} {...{ scenario, work }} onMerge={setWork} />;
}
