import { useState, type ReactElement, type ReactNode } from 'react';
import type { Problem } from '../../shared/domain/errors.ts';
import { formatMoment } from '../../shared/domain/format.ts';
import { describeRemark, type Remark } from '../../shared/domain/official/days.ts';
import { Dialog } from '../components/dialogs.tsx';
import { TextField } from '../components/fields.tsx';

interface Props {
  readonly title: string;
  readonly submitLabel: string;
  readonly action: { readonly running: boolean; readonly problem: Problem | undefined };
  /** The dialog closes when this gives a result. */
  readonly onSubmit: (remark: Omit<Remark, 'recordedAt'>) => Promise<unknown>;
  readonly onClose: () => void;
  readonly footer?: ReactNode;
  readonly children: ReactNode;
}

const AUTHOR = 'author';

/** Asks for a comment, and for the name of whoever makes it, which it remembers. */
export function RemarkDialog({ title, submitLabel, action, onSubmit, onClose, footer, children }: Props): ReactElement {
  const [comment, setComment] = useState('');
  const [by, setBy] = useState(() => localStorage.getItem(AUTHOR) ?? '');
  async function submit(): Promise<void> {
    localStorage.setItem(AUTHOR, by);
    if (await onSubmit({ comment, by: by.trim() || undefined })) onClose();
  }
  return (
    <Dialog
      size="medium"
      problem={action.problem}
      submit={{ label: submitLabel, busy: action.running, disabled: comment.trim() === '', onSubmit: submit }}
      {...{ title, footer, onClose }}
    >
      {children}
      <TextField label="Comment" value={comment} onChange={setComment} />
      <TextField label="Your name" width={240} value={by} onChange={setBy} />
    </Dialog>
  );
}

export function Remarks({ remarks }: { readonly remarks: readonly Remark[] }): ReactElement[] {
  return remarks.map((remark, index) => (
    <p key={index} className="muted">
      {formatMoment(remark.recordedAt)}: {describeRemark(remark)}
    </p>
  ));
}
