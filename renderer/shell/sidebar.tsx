import type { ReactElement } from 'react';
import icon from '../../resources/icon/icon.svg';
import { useDesk, type ScreenId } from '../components/desk.ts';
import { useWindowEvent } from '../components/window-events.ts';
import { HelpMenu } from './help-menu.tsx';
import { SCREENS } from './screens.ts';

export function Sidebar({ current }: { readonly current: ScreenId }): ReactElement {
  const { navigate } = useDesk();
  useWindowEvent('keydown', (event) => {
    const screen = SCREENS.find((_, index) => event.code === `Digit${(index + 1) % 10}`);
    // In a dialog the shortcut would change the screen behind it.
    if (!screen || !event.altKey || event.ctrlKey || document.querySelector('[role="dialog"]')) return;
    event.preventDefault();
    navigate(screen.id);
    document.querySelector('main')?.focus();
  });
  return (
    <nav className="sidebar" aria-label="Screens">
      <div className="brand">
        <img src={icon} alt="" width={22} height={22} />
        Cantilever
      </div>
      {SCREENS.map(({ id, label, icon: Icon }, index) => (
        <button
          key={id}
          type="button"
          aria-current={id === current ? 'page' : undefined}
          aria-keyshortcuts={`Alt+${(index + 1) % 10}`}
          onClick={() => navigate(id)}
        >
          <Icon />
          {label}
        </button>
      ))}
      <HelpMenu />
    </nav>
  );
}
