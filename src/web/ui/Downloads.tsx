import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { download } from '../client/files';
import { ActionButton } from './ActionButton';
import { DialogButton } from './Dialog';
import { Warnings } from './Notice';

export interface Downloadable {
  label: string;
  hint: string;
  path: string;
}

export function DownloadRow({ label, hint, path }: Downloadable): ReactNode {
  const [warnings, setWarnings] = useState<string[]>([]);
  return (
    <div className="stack tight">
      <div className="download">
        <ActionButton icon={Download} act={async () => setWarnings(await download(path))}>
          {label}
        </ActionButton>
        <span className="muted">{hint}</span>
      </div>
      <Warnings title="The file was saved, with these differences" warnings={warnings} />
    </div>
  );
}

export function Downloads({ files }: { files: Downloadable[] }): ReactNode {
  return (
    <DialogButton label="Download" icon={Download}>
      {() => (
        <ul className="stack tight">
          {files.map((file) => (
            <li key={file.label}>
              <DownloadRow {...file} />
            </li>
          ))}
        </ul>
      )}
    </DialogButton>
  );
}
