import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { Panel } from '../components/layout.tsx';
import './file-list.css';

export interface FileListProps {
  readonly files: readonly File[];
  readonly onAdd: () => void;
  readonly onRemove: (file: File) => void;
}

const MOST_LISTED = 200;

export function FileList({ files, onAdd, onRemove }: FileListProps): ReactElement {
  const add = (
    <Button kind="quiet" icon={Plus} onClick={onAdd}>
      Add files
    </Button>
  );
  return (
    <Panel title={countOf(files.length, 'file')} actions={add} flush>
      <ul className="file-list">
        {files.slice(0, MOST_LISTED).map((file, index) => (
          <li key={index}>
            <span>{file.name}</span>
            <IconButton icon={X} label={`Leave out ${file.name}`} onClick={() => onRemove(file)} />
          </li>
        ))}
        {files.length > MOST_LISTED && <li className="muted">and {countOf(files.length - MOST_LISTED, 'other')}</li>}
      </ul>
    </Panel>
  );
}
