import { FileText, Upload, X } from 'lucide-react';
import { useState, type DragEvent, type ReactNode } from 'react';
import { figure } from '../text/numbers';
import { IconButton } from '../ui/Button';

/** Files add up, so that CSV files and a price list can come one by one. One of the same name is replaced. */
export function DropZone({ files, onChange }: { files: File[]; onChange: (files: File[]) => void }): ReactNode {
  const [isOver, setOver] = useState(false);

  function add(list: FileList | null): void {
    const added = [...(list ?? [])];
    if (added.length > 0)
      onChange([...files.filter(({ name }) => !added.some((file) => file.name === name)), ...added]);
  }

  function drag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') add(event.dataTransfer.files);
  }

  return (
    <div className="stack tight">
      <label
        className="drop-zone"
        data-over={isOver}
        data-empty={files.length === 0}
        onDragOver={drag}
        onDragLeave={drag}
        onDrop={drag}
      >
        <Upload />
        <strong>Drop files here, or choose them</strong>
        <small>
          A map with its terrain (OpenStreetMap, shapefiles, GeoPackage, KML or GeoJSON, and GeoTIFF or SRTM), an EPANET
          file, a workbook, CSV files or a problem file. A price list is optional.
        </small>
        <input
          type="file"
          multiple
          className="visually-hidden"
          onChange={({ target }) => {
            add(target.files);
            // Otherwise a file that has been mended cannot be chosen again.
            target.value = '';
          }}
        />
      </label>
      <ul className="row" aria-label="Files">
        {files.map((file) => (
          <li key={file.name} className="chip">
            <FileText />
            {file.name} <span className="muted">{figure(Math.ceil(file.size / 1000))} kB</span>
            <IconButton
              icon={X}
              label={`Remove ${file.name}`}
              onClick={() => onChange(files.filter((other) => other !== file))}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}
