import { THEMES, type Theme } from '../../shared/views/theme.ts';
import { observable, useObserved } from '../api/observable.ts';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => THEMES[prefersDark.matches ? 'dark' : 'light'];
const theme = observable(systemTheme());

/** Keeps the charts, and the style sheets' colour variables such as `--ink`, in step with the system. */
export function followSystemTheme(): void {
  const apply = (): void => {
    theme.set(systemTheme());
    for (const [name, colour] of Object.entries(theme.get())) {
      if (typeof colour === 'string') document.documentElement.style.setProperty(`--${name}`, colour);
    }
  };
  apply();
  prefersDark.addEventListener('change', apply);
}

export function useTheme(): Theme {
  return useObserved(theme);
}
