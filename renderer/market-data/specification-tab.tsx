import { Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { priceUnit } from '../../shared/domain/market.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Checkbox } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Facts } from '../components/figures.tsx';
import { Columns, Panel } from '../components/layout.tsx';
import { marketOption } from '../components/markets.tsx';
import { ExpiryGrid } from './expiry-grid.tsx';
import { SpecificationDialog } from './specification-dialog.tsx';
import { HOLIDAY_LABELS, MONTH_OPTIONS, OPTION_RULE_LABELS, ruleText } from './words.ts';

const NO_RULE: [string, string] = ['Expiry', 'No rule: last trading days have to be imported'];

function factsOf(market: Specification): [string, string][] {
  const { listedMonths, extraHolidays, expiryRules, optionRule } = market;
  const months = MONTH_OPTIONS.filter(({ value }) => listedMonths.includes(value)).map(({ label }) => label);
  const extra = extraHolidays.length > 0 ? `, and ${countOf(extraHolidays.length, 'extra day')}` : '';
  const rules = expiryRules.map((rule): [string, string] => [
    rule.from ? `From ${maturityLabel(rule.from)}` : 'Expiry',
    ruleText(rule),
  ]);
  return [
    ['Lot', `${market.lotSize.toLocaleString('en-US')} ${market.unit}`],
    ['Quoted in', priceUnit(market)],
    ['Currency', market.currency],
    ['Listed months', months.length === MONTH_OPTIONS.length ? 'All' : months.join(', ')],
    ['Holidays', HOLIDAY_LABELS[market.holidays] + extra],
    ...(rules.length > 0 ? rules : [NO_RULE]),
    ['Exceptions', Object.keys(market.expiryExceptions).sort().map(maturityLabel).join(', ') || 'None'],
    ['Option expiry', optionRule ? OPTION_RULE_LABELS[optionRule] : 'Given with each position'],
  ];
}

function DeleteDialog({
  summary,
  onClose,
}: {
  readonly summary: MarketSummary;
  readonly onClose: () => void;
}): ReactElement {
  const { market, prices } = summary;
  const { data: portfolios } = useApi('markets.portfolios', { market: market.id });
  const [withPortfolios, setWithPortfolios] = useState(market.simulated);
  const remove = useAction('markets.delete', { inline: true });
  async function onSubmit(): Promise<void> {
    if ((await remove.run({ market: market.id, withPortfolios })) !== undefined) onClose();
  }
  return (
    <Dialog
      title={`Delete ${market.name}?`}
      onClose={onClose}
      problem={remove.problem}
      submit={{ label: 'Delete', danger: true, busy: remove.running, disabled: !portfolios, onSubmit }}
    >
      <p>
        {prices && `Its ${countOf(prices.quoteCount, 'price')} and your edits to them will be removed. `}
        This cannot be undone. Saved runs keep their own copy of the prices.
      </p>
      {portfolios && portfolios.length > 0 && (
        <Checkbox
          label={`Also delete the portfolios that use it: ${portfolios.join(', ')}`}
          checked={withPortfolios}
          onChange={setWithPortfolios}
        />
      )}
    </Dialog>
  );
}

export function SpecificationTab({ summary }: { readonly summary: MarketSummary }): ReactElement {
  const { market, builtIn, prices } = summary;
  const [dialog, setDialog] = useState<'edit' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const actions = (
    <>
      <Button icon={Pencil} onClick={() => setDialog('edit')}>
        Edit
      </Button>
      <Button icon={Trash2} disabled={builtIn && !prices} onClick={() => setDialog('delete')}>
        Delete
      </Button>
    </>
  );
  return (
    <Columns>
      <Panel title={marketOption(market).label} actions={actions}>
        <Facts items={factsOf(market)} />
      </Panel>
      <ExpiryGrid specification={market} />
      {dialog === 'edit' && <SpecificationDialog initial={market} onClose={close} />}
      {dialog === 'delete' && <DeleteDialog summary={summary} onClose={close} />}
    </Columns>
  );
}
