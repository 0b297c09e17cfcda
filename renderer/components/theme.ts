import { useSyncExternalStore } from 'react';
import { THEMES, type Theme } from '../../shared/theme.ts';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const currentTheme = (): Theme => THEMES[prefersDark.matches ? 'dark' : 'light'];

function subscribe(listener: () => void): () => void {
  prefersDark.addEventListener('change', listener);
  return () => prefersDark.removeEventListener('change', listener);
}

/** Keeps the style sheets' colour variables, such as `--ink`, in step with the system. */
export function followSystemTheme(): void {
  const apply = (): void => {
    for (const [name, colour] of Object.entries(currentTheme())) {
      if (typeof colour === 'string') document.documentElement.style.setProperty(`--${name}`, colour);
    }
  };
  apply();
  subscribe(apply);
}

export function useTheme(): Theme {
  return useSyncExternalStore(subscribe, currentTheme);
}
