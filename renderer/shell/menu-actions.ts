import { useEffect, useEffectEvent } from 'react';
import type { MenuAction } from '../../shared/contract/session.ts';
import { onSessionEvent } from '../api/client.ts';

/** Answers items of the desktop's native menu. */
export function useMenuActions(actions: Partial<Record<MenuAction, () => unknown>>): void {
  const choose = useEffectEvent((action: MenuAction) => void actions[action]?.());
  useEffect(() => onSessionEvent((event) => event.type === 'menu' && choose(event.action)), []);
}
