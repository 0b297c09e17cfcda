import { Fragment, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { monthLabel } from '../../shared/domain/months.ts';
import { PAYOFF_SHEETS, type Term } from '../../shared/domain/pricer/payoffs.ts';
import type { Quote } from '../../shared/domain/pricer/quote.ts';
import { PAYOFF_IDS, payoffTerms } from '../../shared/domain/pricer/trade.ts';
import { priceText } from '../../shared/views/pricer/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Segmented, SelectField, type Option } from '../components/choices.tsx';
import { DateField, NumberField } from '../components/fields.tsx';
import { Panel, Toolbar } from '../components/layout.tsx';
import type { ChangeTicket, Ticket } from './ticket.ts';

export interface FormProps {
  readonly ticket: Ticket;
  readonly change: ChangeTicket;
  readonly market: string;
  /** The latest quote, whose defaults fill the empty fields. */
  readonly quote: Quote | undefined;
}

const WIDTH = 128;
const PAYOFFS = PAYOFF_IDS.map((value) => ({ value, label: PAYOFF_SHEETS[value].label }));

function optionsOf<T extends string>({ options }: { readonly options: readonly T[] }): Option<T>[] {
  return options.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) }));
}

function termFields({ ticket, change, quote }: FormProps): Record<Term, ReactElement> {
  const { shape } = payoffTerms;
  const bound = <Name extends Term>(name: Name): { value: Ticket[Name]; onChange: (value: Ticket[Name]) => void } => ({
    value: ticket[name],
    onChange: (value) => change({ [name]: value }),
  });
  const shown = (value: number | IsoDate | undefined): string | undefined =>
    quote && typeof value === 'number' ? priceText(quote, value) : value?.toString();
  const optional = (name: 'strike' | 'slopeFloor' | 'observedFrom'): { placeholder?: string; onClear: () => void } => ({
    placeholder: shown(quote?.listing?.trade[name]),
    onClear: () => change({ [name]: undefined }),
  });
  return {
    side: <Segmented label="Call or put" width={WIDTH} options={optionsOf(shape.side)} {...bound('side')} />,
    strike: (
      <NumberField
        label="Strike"
        help="At the money if left empty."
        width={WIDTH}
        {...bound('strike')}
        {...optional('strike')}
      />
    ),
    average: <SelectField label="Average of" width={WIDTH} options={optionsOf(shape.average)} {...bound('average')} />,
    regime: <SelectField label="Pays in" width={WIDTH} options={optionsOf(shape.regime)} {...bound('regime')} />,
    trigger: (
      <SelectField label="Turns negative" width={WIDTH} options={optionsOf(shape.trigger)} {...bound('trigger')} />
    ),
    slopeFloor: (
      <NumberField
        label="Slope floor"
        help="In price units a year. Today’s slope if left empty."
        width={WIDTH}
        {...bound('slopeFloor')}
        {...optional('slopeFloor')}
      />
    ),
    observedFrom: (
      <DateField
        label="Observed from"
        help="Days that have passed are read from the price history."
        {...bound('observedFrom')}
        {...optional('observedFrom')}
      />
    ),
  };
}

export function TradeForm({ asOf, ...props }: FormProps & { readonly asOf: IsoDate | undefined }): ReactElement {
  const { ticket, change, market, quote } = props;
  const quoted = useApi('markets.curve', { market, date: asOf }).data?.quotes ?? [];
  const contracts = quoted.flatMap(({ contract, days }) =>
    days > 0 ? [{ value: contract, label: monthLabel(contract) }] : [],
  );
  const fields = termFields(props);
  return (
    <Panel title="Trade">
      <SelectField label="Payoff" options={PAYOFFS} value={ticket.payoff} onChange={(payoff) => change({ payoff })} />
      <Toolbar>
        <SelectField
          label="Future"
          width={WIDTH}
          options={contracts}
          value={ticket.contract ?? quote?.listing?.contract ?? ''}
          onChange={(contract) => change({ contract })}
        />
        <DateField
          label="Expiry"
          value={ticket.expiry}
          placeholder={quote?.listing?.trade.expiry}
          onChange={(expiry) => change({ expiry })}
          onClear={() => change({ expiry: undefined })}
        />
        {PAYOFF_SHEETS[ticket.payoff].terms.map((term) => (
          <Fragment key={term}>{fields[term]}</Fragment>
        ))}
      </Toolbar>
    </Panel>
  );
}
