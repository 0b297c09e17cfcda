import { BookOpen, CircleHelp, Keyboard, Scale, ScrollText } from 'lucide-react';
import { lazy, Suspense, useEffect, useState, type ReactElement } from 'react';
import { PROGRAM_VERSION } from '../../shared/domain/version.ts';
import { call, logError } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { Button } from '../components/buttons.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Facts } from '../components/figures.tsx';
import { Menu } from '../components/menu.tsx';
import { useMenuActions } from './menu-actions.ts';

const Manual = lazy(() => import('./manual.tsx'));

const SHOWN_LOG_LINES = 200;

const SHORTCUTS = [
  ['Alt+1 to Alt+9, Alt+0', 'Go to a screen'],
  ['Tab, arrows', 'Move between controls, and within a grid'],
  ['Enter', 'Open a row, or edit a cell'],
  ['Ctrl+C, Ctrl+V', 'Copy from a grid; paste positions from Excel'],
  ['Ctrl+Z, Ctrl+Y', 'Undo and redo edits to positions'],
  ['Ctrl and the wheel', 'Zoom a chart; drag to pan it'],
] as const;

function LogDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [log, setLog] = useState({ path: '', text: '' });
  useEffect(() => void call('session.readLog', {}).then(setLog, logError), []);
  const save = <Button onClick={() => saveFile('cantilever.log', log.text)}>Save a copy</Button>;
  return (
    <Dialog title="Log" size="large" onClose={onClose} footer={save}>
      <p className="muted">The last lines of {log.path}</p>
      <pre tabIndex={0}>{log.text.split('\n').slice(-SHOWN_LOG_LINES).join('\n')}</pre>
    </Dialog>
  );
}

function LicencesDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [text, setText] = useState('');
  useEffect(() => void call('session.readLicences', {}).then(setText, logError), []);
  return (
    <Dialog title="Licences" size="medium" onClose={onClose}>
      <p className="muted">
        Cantilever includes these libraries and fonts. Electron’s and Chromium’s notices come with Electron.
      </p>
      <pre tabIndex={0}>{text}</pre>
    </Dialog>
  );
}

export function HelpMenu(): ReactElement {
  const [dialog, setDialog] = useState<'manual' | 'log' | 'licences' | 'about'>();
  const actions = {
    manual: () => setDialog('manual'),
    licences: () => setDialog('licences'),
    log: () => setDialog('log'),
    about: () => setDialog('about'),
  };
  const close = (): void => setDialog(undefined);
  useMenuActions(actions);
  return (
    <>
      <Menu
        items={[
          { label: 'Manual', icon: BookOpen, onSelect: actions.manual },
          { label: 'Shortcuts and version', icon: Keyboard, onSelect: actions.about },
          { label: 'Show the log', icon: ScrollText, onSelect: actions.log },
          { label: 'Licences', icon: Scale, onSelect: actions.licences },
        ]}
      >
        <Button icon={CircleHelp}>Help</Button>
      </Menu>
      {dialog === 'manual' && (
        <Dialog title="Manual" size="large" onClose={close}>
          <Suspense>
            <Manual />
          </Suspense>
        </Dialog>
      )}
      {dialog === 'licences' && <LicencesDialog onClose={close} />}
      {dialog === 'log' && <LogDialog onClose={close} />}
      {dialog === 'about' && (
        <Dialog title={`Cantilever ${PROGRAM_VERSION}`} onClose={close}>
          <Facts items={SHORTCUTS} />
        </Dialog>
      )}
    </>
  );
}
