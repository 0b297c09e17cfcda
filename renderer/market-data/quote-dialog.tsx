import { useState, type ReactElement } from 'react';
import { formatNumber } from '../../shared/domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../shared/domain/market.ts';
import type { DatedPrice } from '../../shared/domain/markets/flags.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { NumberField } from '../components/fields.tsx';
import { toast } from '../components/toasts.tsx';

interface QuoteDialogProps {
  readonly market: MarketSpec;
  readonly quote: DatedPrice;
  readonly onClose: () => void;
}

export function QuoteDialog({ market, quote, onClose }: QuoteDialogProps): ReactElement {
  const [typed, setTyped] = useState(quote.settle);
  const edit = useAction('quality.edit', { inline: true });
  const name = `${maturityLabel(quote.contract)} on ${quote.date}`;

  async function save(settle: number | null): Promise<void> {
    if (settle !== quote.settle) {
      if ((await edit.run({ market: market.id, quote, settle })) === undefined) return;
      toast(`${settle === null ? 'Excluded' : 'Corrected'} ${name}.`);
    }
    onClose();
  }

  return (
    <Dialog
      title={`${market.id} ${name}`}
      onClose={onClose}
      problem={edit.problem}
      submit={{ label: 'Correct', busy: edit.running, onSubmit: () => save(typed) }}
      footer={<Button onClick={() => void save(null)}>Exclude</Button>}
    >
      <NumberField label={`Settlement (${priceUnit(market)})`} width={140} value={typed} onChange={setTyped} />
      <p className="muted">
        It stands at {formatNumber(quote.settle, priceFormat(market))}. The imported price is kept, and the Quality tab
        can restore it.
      </p>
    </Dialog>
  );
}
