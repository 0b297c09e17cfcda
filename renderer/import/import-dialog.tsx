import { FileUp, FolderOpen } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { chooseFiles } from '../api/files.ts';
import { Button } from '../components/buttons.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { EmptyState } from '../components/feedback.tsx';
import { useFileDrop } from '../components/file-drop.tsx';
import { ReviewDialog } from './review-dialog.tsx';

interface ImportDialogProps {
  /** Empty when the dialog was opened by a button or the menu. */
  readonly files: readonly File[];
  readonly onClose: () => void;
}

export function ImportDialog({ files: initial, onClose }: ImportDialogProps): ReactElement {
  const [files, setFiles] = useState(initial);
  function add(more: readonly File[]): void {
    // Choosing a file again takes its new content, as after correcting it.
    const names = new Set(more.map(({ name }) => name));
    if (more.length > 0) setFiles((earlier) => [...earlier.filter(({ name }) => !names.has(name)), ...more]);
  }
  const choose = (folder: boolean): void => void chooseFiles({ multiple: true, folder }).then(add);
  useFileDrop('Drop to add to the import', add);

  if (files.length > 0) {
    const remove = (file: File): void => setFiles(files.filter((other) => other !== file));
    return <ReviewDialog files={files} onAdd={() => choose(false)} onRemove={remove} onClose={onClose} />;
  }
  const buttons = (
    <>
      <Button kind="primary" icon={FileUp} onClick={() => choose(false)}>
        Choose files
      </Button>
      <Button icon={FolderOpen} onClick={() => choose(true)}>
        Choose a folder
      </Button>
    </>
  );
  return (
    <Dialog title="Import prices" size="medium" onClose={onClose}>
      <EmptyState icon={FileUp} title="Drop files or a folder here" action={buttons}>
        Futures settlements, tables of expiries and zero curves, in CSV or Excel, just as your vendor or exchange gives
        them. You see what was understood before anything is stored.
      </EmptyState>
    </Dialog>
  );
}
