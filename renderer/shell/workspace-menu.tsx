import { ArchiveRestore, ChevronDown, Database, DatabaseBackup, FilePlus, FolderOpen } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactElement } from 'react';
import type { SessionState } from '../../shared/contract/session.ts';
import { problemOf } from '../../shared/domain/errors.ts';
import { onSessionEvent } from '../api/client.ts';
import { chooseFiles, upload } from '../api/files.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Dialog, NameDialog } from '../components/dialogs.tsx';
import { Menu } from '../components/menu.tsx';
import { toast, toastProblem } from '../components/toasts.tsx';
import { useLeaveGuard } from './leave-guard.tsx';
import { useMenuActions } from './menu-actions.ts';

function RestoreDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const restore = useAction('session.restore', { inline: true });
  const [busy, setBusy] = useState(false);
  async function choose(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.cantilever,.backup' });
    if (!file) return;
    setBusy(true);
    const backup = await upload(file).catch((error: unknown) => toastProblem(problemOf(error)));
    if (backup) await restore.run({ backup });
    setBusy(false);
  }
  return (
    <Dialog
      title="Restore a backup"
      onClose={onClose}
      problem={restore.problem}
      submit={{ label: 'Choose a backup…', busy, onSubmit: choose }}
    >
      <p>A copy of the backup opens as a new workspace. The backup and the present workspace both stay as they are.</p>
    </Dialog>
  );
}

export function WorkspaceMenu({
  session,
  label,
}: {
  readonly session: SessionState;
  readonly label: string;
}): ReactElement {
  const [dialog, setDialog] = useState<'new' | 'restore'>();
  const { guard, question } = useLeaveGuard();
  const create = useAction('session.newWorkspace', { inline: true });
  const open = useAction('session.openWorkspace');
  const backUp = useAction('session.backUp');
  const isDesktop = session.host === 'desktop';
  const close = (): void => setDialog(undefined);

  const actions = {
    new: () => guard(() => setDialog('new')),
    open: () => guard(() => open.run({})),
    restore: () => guard(() => setDialog('restore')),
    'back-up': async () => {
      const backup = await backUp.run({});
      if (backup) toast(`Backed up to ${backup.path}`);
    },
  };
  useMenuActions(actions);
  const openKnown = (key: string): void => guard(() => open.run({ key }));
  const onRequest = useEffectEvent(openKnown);
  useEffect(() => onSessionEvent((event) => event.type === 'workspace-requested' && onRequest(event.key)), []);

  const recent = session.recent
    .filter(({ key }) => key !== session.workspace.key)
    .map(({ key, name }) => ({ label: name, icon: Database, onSelect: () => openKnown(key) }));
  return (
    <>
      <Menu
        items={[
          { label: 'New workspace…', icon: FilePlus, onSelect: actions.new },
          ...(isDesktop ? [{ label: 'Open workspace…', icon: FolderOpen, onSelect: actions.open }] : []),
          {
            label: isDesktop ? 'Back up…' : 'Back up',
            icon: DatabaseBackup,
            disabled: session.problem !== null,
            onSelect: actions['back-up'],
          },
          { label: 'Restore a backup…', icon: ArchiveRestore, onSelect: actions.restore },
          ...(recent.length > 0 ? (['separator', ...recent] as const) : []),
        ]}
      >
        <Button icon={Database} aria-label={`Workspace: ${label}`} title={session.workspace.path} busy={open.running}>
          <span className="workspace-name">{label}</span>
          <ChevronDown />
        </Button>
      </Menu>
      {dialog === 'new' && (
        <NameDialog
          title="New workspace"
          submitLabel="Create"
          busy={create.running}
          problem={create.problem}
          onSubmit={(name) => create.run({ name })}
          onClose={close}
        />
      )}
      {dialog === 'restore' && <RestoreDialog onClose={close} />}
      {question}
    </>
  );
}
