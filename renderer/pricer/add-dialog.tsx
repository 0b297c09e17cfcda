import { useState, type ReactElement } from 'react';
import { describeCurveTrade } from '../../shared/domain/pricer/payoffs.ts';
import type { Quote } from '../../shared/domain/pricer/quote.ts';
import { premiumFormat, unitOf } from '../../shared/views/pricer/tables.ts';
import { useAction } from '../api/hooks.ts';
import { Segmented, SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner } from '../components/feedback.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { toast } from '../components/toasts.tsx';

interface AddDialogProps {
  readonly quote: Quote;
  readonly listing: NonNullable<Quote['listing']>;
  readonly onClose: () => void;
}

const SIGNS = [
  { value: 1, label: 'Long' },
  { value: -1, label: 'Short' },
];

export function AddDialog({ quote, listing: { market, asOf, trade }, onClose }: AddDialogProps): ReactElement {
  const { portfolios: all, portfolio: current } = useDesk();
  const portfolios = all.filter(({ ledger }) => ledger !== 'trades');
  const [portfolio, setPortfolio] = useState(portfolios.find(({ id }) => id === current?.id)?.id ?? null);
  const [name, setName] = useState('Curve derivatives');
  const [sign, setSign] = useState(1);
  const [lots, setLots] = useState(1);
  const [tradePrice, setTradePrice] = useState(Number(quote.price.toFixed(premiumFormat(quote).decimals)));
  const append = useAction('portfolios.append', { inline: true });
  const create = useAction('portfolios.create', { inline: true });
  const options = [
    ...portfolios.map(({ id, name: label }) => ({ value: id, label })),
    { value: null, label: 'A new portfolio' },
  ];

  async function add(): Promise<void> {
    const quantity = sign * lots;
    const positions = [
      { type: 'curve-derivative', market: market.id, quantity, tradePrice, tradeDate: asOf, trade } as const,
    ];
    const added = await (portfolio === null
      ? create.run({ name, positions })
      : append.run({ id: portfolio, positions }));
    if (!added) return;
    toast(`Added to ${portfolios.find(({ id }) => id === portfolio)?.name ?? name}.`);
    onClose();
  }

  return (
    <Dialog
      title="Add to a portfolio"
      onClose={onClose}
      problem={(portfolio === null ? create : append).problem}
      submit={{ label: 'Add', onSubmit: add, busy: append.running || create.running, disabled: lots === 0 }}
    >
      <p>
        {market.id} {describeCurveTrade(trade)}
      </p>
      <SelectField<number | null> label="Portfolio" options={options} value={portfolio} onChange={setPortfolio} />
      {portfolio === null && <TextField label="Name" value={name} onChange={setName} />}
      <Toolbar>
        <Segmented label="Side" options={SIGNS} value={sign} onChange={setSign} />
        <NumberField label="Lots" min={0} width={80} value={lots} onChange={setLots} />
        <NumberField label={`Trade price (${unitOf(quote)})`} value={tradePrice} onChange={setTradePrice} />
      </Toolbar>
      <Banner>
        The position is dated {asOf} and keeps these factor volatilities.
        {quote.simulation && ' It is priced by simulation, so its VaR is approximate, and each risk run says so.'}
      </Banner>
    </Dialog>
  );
}
