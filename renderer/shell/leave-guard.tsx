import { useCallback, useState, type ReactNode } from 'react';
import { Dialog } from '../components/dialogs.tsx';
import { hasUnsavedEdits } from '../components/unsaved.ts';

interface LeaveGuard {
  /** Does `leave` at once, or after asking if some edits are not saved. */
  readonly guard: (leave: () => unknown) => void;
  readonly question: ReactNode;
}

export function useLeaveGuard(): LeaveGuard {
  const [pending, setPending] = useState<{ readonly leave: () => unknown }>();
  const guard = useCallback((leave: () => unknown) => (hasUnsavedEdits() ? setPending({ leave }) : void leave()), []);
  function leaveAnyway(): void {
    setPending(undefined);
    pending?.leave();
  }
  return {
    guard,
    question: pending && (
      <Dialog
        title="Some edits are not saved"
        onClose={() => setPending(undefined)}
        submit={{ label: 'Leave anyway', danger: true, onSubmit: leaveAnyway }}
      >
        <p>They may be lost if you leave now.</p>
      </Dialog>
    ),
  };
}
