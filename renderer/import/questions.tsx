import type { ReactElement, ReactNode } from 'react';
import { describeChoices, type ImportOptions } from '../../shared/domain/imports/options.ts';
import type { ImportPreview, MarketReport } from '../../shared/domain/imports/report.ts';
import type { Topic } from '../../shared/domain/imports/spelling.ts';
import { priceUnit } from '../../shared/domain/market.ts';
import { Button } from '../components/buttons.tsx';
import { Banner, ProblemBanner } from '../components/feedback.tsx';
import { Row } from '../components/layout.tsx';

type Change = (changes: ImportOptions) => void;

/** A question's own remedy names a flag of the command line. These say the same for the dialog. */
const PROMPTS: Record<Topic, { readonly text: string; readonly answers?: Record<string, ImportOptions> }> = {
  dateOrder: {
    text: 'Which is it?',
    answers: { 'Day first': { dateOrder: 'dmy' }, 'Month first': { dateOrder: 'mdy' } },
  },
  currency: { text: 'Choose the currency on the left.' },
  decimalMark: {
    text: 'Which is it?',
    answers: { 'Decimal point': { decimalMark: 'point' }, 'Decimal comma': { decimalMark: 'comma' } },
  },
  units: {
    text: 'Check the market, or say which it is.',
    answers: { 'Whole currency': { units: 'major' }, Cents: { units: 'cents' } },
  },
  date: { text: 'Enter the trading day on the left.' },
  contract: { text: 'Enter the contract or nearby on the left.' },
  market: { text: 'Choose the market on the left.' },
  columns: { text: 'Say below what each column holds.' },
  products: { text: 'Choose on the left.' },
  expiries: { text: 'Add a table of expiries, or choose on the left a market whose calendar it shares.' },
};

const SKIPPING = 'Correct the file, or tick Skip bad rows.';

interface ObstacleProps {
  readonly problem: NonNullable<ImportPreview['problem']>;
  readonly onChange: Change;
  readonly onAddFiles: () => void;
}

/** Why the files cannot be imported yet, with the buttons that would mend it. */
export function Obstacle({ problem, onChange, onAddFiles }: ObstacleProps): ReactElement {
  if (!problem.topic)
    return (
      <ProblemBanner
        problem={problem.skippable ? { ...problem, remedy: SKIPPING } : problem}
        action={<Button onClick={onAddFiles}>Choose it again</Button>}
      />
    );
  const { text, answers = {} } = PROMPTS[problem.topic];
  const buttons = (
    <Row>
      {Object.entries(answers).map(([label, changes]) => (
        <Button key={label} onClick={() => onChange(changes)}>
          {label}
        </Button>
      ))}
      {problem.topic === 'expiries' && <Button onClick={onAddFiles}>Add a table</Button>}
    </Row>
  );
  return (
    <Banner tone="warning" action={buttons}>
      {problem.message} {text}
    </Banner>
  );
}

interface UnitsDoubtProps {
  readonly report: MarketReport;
  readonly onConfirm: (doubt: string) => void;
  /** Left out when the files hold several markets, which one choice of unit would not suit. */
  readonly onChange?: Change;
}

export function UnitsDoubt({
  report: { market, fileUnits, unitsDoubt },
  onConfirm,
  onChange,
}: UnitsDoubtProps): ReactElement {
  const other = fileUnits === 'cents' ? 'major' : 'cents';
  const buttons = (
    <Row>
      <Button onClick={() => onConfirm(unitsDoubt ?? '')}>Yes, {priceUnit({ ...market, quotedIn: fileUnits })}</Button>
      {onChange && (
        <Button onClick={() => onChange({ units: other })}>No, {priceUnit({ ...market, quotedIn: other })}</Button>
      )}
    </Row>
  );
  return (
    <Banner tone="warning" action={buttons}>
      {unitsDoubt} Is that right?
    </Banner>
  );
}

export function Remembered({
  options,
  onForget,
}: {
  readonly options: ImportOptions;
  readonly onForget: () => void;
}): ReactNode {
  const sentence = describeChoices(options);
  return sentence && <Banner action={<Button onClick={onForget}>Start afresh</Button>}>{sentence}</Banner>;
}
