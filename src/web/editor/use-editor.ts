import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import { allElements, choiceOf, chosenElements, type Choice } from './model/choice';
import type { Draft, Edit, Element } from './model/draft';
import { done, redone, undone, type History } from './model/history';
import { without } from './model/reshaping';
import { TOOL_NAMES, TOOLS, type Tool } from './tools';

export interface Editor {
  history: History;
  draft: Draft;
  tool: Tool;
  choice: Choice;
  chosen: Element[];
  /** Of the last thing done with this tool. */
  note: string;
  setTool: (tool: Tool) => void;
  choose: (elements: Element[]) => void;
  apply: (edit: Edit) => void;
  undo: () => void;
  redo: () => void;
  deleteChosen: () => void;
}

function useShortcuts(editor: Editor): void {
  const press = useEffectEvent((event: KeyboardEvent) => {
    const isCommand = event.ctrlKey || event.metaKey;
    const typedIn = `input, textarea, dialog${isCommand ? '' : ', select'}`;
    if (event.target instanceof HTMLElement && event.target.closest(typedIn)) return;
    const key = event.key.toLowerCase();
    const tool = TOOL_NAMES.find((name) => TOOLS[name].key === key);
    const commands: Record<string, (() => void) | undefined> = isCommand
      ? {
          z: event.shiftKey ? editor.redo : editor.undo,
          y: editor.redo,
          a: () => editor.choose(allElements(editor.draft)),
        }
      : {
          delete: editor.deleteChosen,
          backspace: editor.deleteChosen,
          ...(tool && { [key]: () => editor.setTool(tool) }),
        };
    if (event.altKey || !commands[key]) return;
    event.preventDefault();
    commands[key]();
  });
  useEffect(() => {
    document.addEventListener('keydown', press);
    return () => document.removeEventListener('keydown', press);
  }, []);
}

export function useEditor(start: () => History): Editor {
  const [history, setHistory] = useState(start);
  const [tool, setTool] = useState<Tool>('select');
  const [choice, setChoice] = useState(() => choiceOf([]));
  const [seen, setSeen] = useState<History>();
  const { draft } = history;
  const chosen = useMemo(() => chosenElements(draft, choice), [draft, choice]);
  const apply = (edit: Edit): void => setHistory((last) => done(last, edit));
  const editor: Editor = {
    history,
    draft,
    tool,
    choice,
    chosen,
    note: seen === history ? '' : history.note,
    setTool(next) {
      setTool(next);
      setSeen(history);
    },
    choose(elements) {
      if (elements.length + choice.nodes.size + choice.edges.size > 0) setChoice(choiceOf(elements));
    },
    apply,
    undo: () => setHistory(undone),
    redo: () => setHistory(redone),
    deleteChosen: () => apply(without(draft, choice)),
  };
  useShortcuts(editor);
  return editor;
}
