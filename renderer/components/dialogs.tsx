import { X } from 'lucide-react';
import { Dialog as RadixDialog } from 'radix-ui';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Problem } from '../../shared/domain/errors.ts';
import { Button } from './buttons.tsx';
import { Banner, ProblemBanner } from './feedback.tsx';
import { TextField } from './fields.tsx';
import { useUnsavedEdits } from './unsaved.ts';

export interface Submit {
  readonly label: string;
  readonly onSubmit: () => unknown;
  readonly busy?: boolean;
  readonly disabled?: boolean;
  readonly danger?: boolean;
}

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly size?: 'small' | 'medium' | 'large';
  /** The main button, which Enter also presses. Without it the dialog only has Close. */
  readonly submit?: Submit;
  readonly problem?: Problem;
  /** More for the foot of the dialog, to the left of its buttons. */
  readonly footer?: ReactNode;
  readonly children: ReactNode;
}

/** Where the user's entries stand. They are `warned` once the user has been told that closing would lose them. */
type Entries = 'untouched' | 'edited' | 'warned' | 'sent';

/** A modal dialog, open for as long as it is rendered. Of the ways to close it, only Cancel drops edits unasked. */
export function Dialog({
  title,
  onClose,
  size = 'small',
  submit,
  problem,
  footer,
  children,
}: DialogProps): ReactElement {
  const [opener] = useState(() => document.activeElement);
  const [entries, setEntries] = useState<Entries>(problem ? 'sent' : 'untouched');
  const wasRefused = entries === 'sent' && problem !== undefined && !submit?.busy;
  const isUnsaved = submit !== undefined && (entries === 'edited' || entries === 'warned' || wasRefused);
  useUnsavedEdits(isUnsaved);
  const dismiss = (): void => (isUnsaved && entries !== 'warned' ? setEntries('warned') : onClose());
  return (
    <RadixDialog.Root open onOpenChange={dismiss}>
      <RadixDialog.Portal>
        <RadixDialog.Overlay className="overlay" />
        <RadixDialog.Content
          asChild
          aria-describedby={undefined}
          // A stray click must not throw away what was typed.
          onInteractOutside={(event) => event.preventDefault()}
          onOpenAutoFocus={(event) => {
            event.preventDefault();
            const form = event.currentTarget as HTMLElement;
            (form.querySelector<HTMLElement>('.field :is(input, select):enabled') ?? form).focus();
          }}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
        >
          <form
            className={`dialog dialog-${size}`}
            onChange={() => setEntries('edited')}
            // Toggles are buttons, which raise no change event.
            onClick={({ target }) => (target as Element).closest('.segmented, .chips') && setEntries('edited')}
            onSubmit={(event) => {
              event.preventDefault();
              event.stopPropagation();
              if (entries !== 'untouched') setEntries('sent');
              if (!submit?.busy) void submit?.onSubmit();
            }}
          >
            <div className="dialog-header">
              <RadixDialog.Title>{title}</RadixDialog.Title>
              <RadixDialog.Close className="icon-button" aria-label="Close the dialog">
                <X />
              </RadixDialog.Close>
            </div>
            <div className="dialog-body stack">{children}</div>
            <div className="dialog-footer">
              <ProblemBanner problem={problem} />
              {entries === 'warned' && (
                <Banner tone="warning">Your changes are not saved. Close again to discard them.</Banner>
              )}
              <div className="row">{footer}</div>
              <Button onClick={onClose}>{submit ? 'Cancel' : 'Close'}</Button>
              {submit && (
                <Button
                  type="submit"
                  kind={submit.danger ? 'danger' : 'primary'}
                  busy={submit.busy}
                  disabled={submit.disabled}
                >
                  {submit.label}
                </Button>
              )}
            </div>
          </form>
        </RadixDialog.Content>
      </RadixDialog.Portal>
    </RadixDialog.Root>
  );
}

interface NameDialogProps extends Pick<DialogProps, 'title' | 'onClose' | 'problem'> {
  readonly initial?: string;
  readonly submitLabel: string;
  readonly busy?: boolean;
  readonly onSubmit: (name: string) => unknown;
}

export function NameDialog({ initial = '', submitLabel, busy, onSubmit, ...dialog }: NameDialogProps): ReactElement {
  const [name, setName] = useState(initial);
  const submit = { label: submitLabel, busy, disabled: name.trim() === '', onSubmit: () => onSubmit(name.trim()) };
  return (
    <Dialog {...dialog} submit={submit}>
      <TextField label="Name" value={name} onChange={setName} />
    </Dialog>
  );
}
