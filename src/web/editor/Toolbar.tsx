import { Redo2, Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/Button';
import { FilterButton } from './FilterButton';
import { TOOL_NAMES, TOOLS } from './tools';
import type { Editor } from './use-editor';

export function Toolbar({ editor }: { editor: Editor }): ReactNode {
  const { past, future } = editor.history;
  const toolButtons = TOOL_NAMES.map((name) => {
    const { label, key, icon } = TOOLS[name];
    return (
      <Button
        key={name}
        variant="quiet"
        icon={icon}
        title={`${label} (${key.toUpperCase()})`}
        aria-keyshortcuts={key}
        aria-pressed={editor.tool === name}
        onClick={() => editor.setTool(name)}
      >
        {label}
      </Button>
    );
  });
  return (
    <div className="editor-tools" role="group" aria-label="Tools">
      <div>
        {toolButtons.slice(0, 2)}
        <FilterButton editor={editor} />
      </div>
      <div>
        {toolButtons.slice(2)}
        <Button variant="quiet" icon={Trash2} disabled={editor.chosen.length === 0} onClick={editor.deleteChosen}>
          Delete
        </Button>
      </div>
      <div>
        <IconButton icon={Undo2} label="Undo" disabled={past.length === 0} onClick={editor.undo} />
        <IconButton icon={Redo2} label="Redo" disabled={future.length === 0} onClick={editor.redo} />
      </div>
    </div>
  );
}
