import { useEffect } from 'react';

let unsaved = 0;

export const hasUnsavedEdits = (): boolean => unsaved > 0;

window.addEventListener('beforeunload', (event) => {
  if (hasUnsavedEdits()) event.preventDefault();
});

/** While `dirty`, the user is asked before closing the window or leaving the screen, portfolio or workspace. */
export function useUnsavedEdits(dirty: boolean): void {
  useEffect(() => {
    if (!dirty) return undefined;
    unsaved++;
    return () => {
      unsaved--;
    };
  }, [dirty]);
}
