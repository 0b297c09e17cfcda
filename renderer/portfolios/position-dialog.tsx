import { useState, type ReactElement } from 'react';
import { problemOf, unwrap, type Problem } from '../../shared/domain/errors.ts';
import { FIELDS, typeNamed, usesField, type PositionText } from '../../shared/domain/portfolios/fields.ts';
import type { Position } from '../../shared/domain/positions.ts';
import { call } from '../api/client.ts';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { PositionForm } from './position-form.tsx';

interface PositionDialogProps {
  readonly title: string;
  readonly submitLabel: string;
  /** One lot of a future in the chosen portfolio's market, where it says nothing else. */
  readonly initial?: PositionText;
  /** Why the initial text was not accepted. */
  readonly problem?: Problem;
  /** The dialog closes unless this fails. Its `text` has every field, empty where the type has no use for it. */
  readonly onSubmit: (position: Position, text: PositionText) => unknown;
  readonly onClose: () => void;
}

/** A form for one position of any type. It saves nothing itself. */
export function PositionDialog({
  title,
  submitLabel,
  initial,
  onSubmit,
  onClose,
  ...props
}: PositionDialogProps): ReactElement {
  const market = useDesk().portfolio?.markets[0];
  const [text, setText] = useState<PositionText>({
    market,
    type: 'future',
    quantity: '1',
    unit: 'lots',
    model: 'lognormal',
    ...initial,
  });
  const [problem, setProblem] = useState(props.problem);
  const [busy, setBusy] = useState(false);

  async function submit(): Promise<void> {
    const type = typeNamed(text.type);
    const shown = Object.fromEntries(
      FIELDS.map((field) => [field, (!type || usesField(type, field) ? text[field] : '') ?? '']),
    );
    setBusy(true);
    try {
      await onSubmit(unwrap(await call('portfolios.parse', { text: shown })), shown);
      onClose();
    } catch (error) {
      setProblem(problemOf(error));
      setBusy(false);
    }
  }

  return (
    <Dialog size="medium" submit={{ label: submitLabel, busy, onSubmit: submit }} {...{ title, problem, onClose }}>
      <PositionForm text={text} onChange={setText} />
    </Dialog>
  );
}
