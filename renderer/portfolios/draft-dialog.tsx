import type { ReactElement } from 'react';
import { failureOf, type Problem } from '../../shared/domain/errors.ts';
import type { PositionText } from '../../shared/domain/portfolios/fields.ts';
import type { PositionEdit } from '../../shared/domain/portfolios/portfolio.ts';
import type { Editor } from './editor.ts';
import { PositionDialog } from './position-dialog.tsx';

/** A position on its way into the portfolio, or back into it. */
export interface Draft extends PositionEdit {
  readonly problem?: Problem;
}

interface DraftDialogProps {
  readonly draft: Draft;
  readonly editor: Editor;
  readonly onClose: () => void;
}

export function DraftDialog({ draft: { id, text, problem }, editor, onClose }: DraftDialogProps): ReactElement {
  async function save(_: unknown, typed: PositionText): Promise<void> {
    const [refused] = await editor.edit([{ id, text: typed }]);
    if (refused) throw failureOf(refused.problem);
  }
  const words =
    id === undefined
      ? { title: 'Add a position', submitLabel: 'Add' }
      : { title: 'Edit the position', submitLabel: 'Save' };
  return <PositionDialog initial={text} onSubmit={save} {...{ problem, onClose }} {...words} />;
}
