import type { ReactElement } from 'react';
import { Dialog } from '../components/dialogs.tsx';

export function ImportDialog({
  files,
  onClose,
}: {
  readonly files: readonly File[];
  readonly onClose: () => void;
}): ReactElement {
  return (
    <Dialog title="Import prices" onClose={onClose}>
      {files.length}
    </Dialog>
  );
}
