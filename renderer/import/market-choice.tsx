import { useState, type ReactElement, type ReactNode } from 'react';
import { BUILT_IN_MARKETS, builtInMarketCalled } from '../../shared/domain/markets/built-in.ts';
import { useApi } from '../api/hooks.ts';
import { Chips, SelectField, type Option } from '../components/choices.tsx';
import { TextField } from '../components/fields.tsx';
import { marketOption } from '../components/markets.tsx';
import type { ChoicesProps } from './choices.tsx';

/** No market has this id. */
const NEW = '';
const MOST_CHIPS = 12;

export function MarketChoice({ preview, options, onChange }: ChoicesProps): ReactElement {
  const { data: summaries = [] } = useApi('markets.list', {});
  const [isNaming, setNaming] = useState(false);
  const real = [...BUILT_IN_MARKETS, ...summaries.map(({ market }) => market)].filter(({ simulated }) => !simulated);
  const markets: Option<string | undefined>[] = [...new Map(real.map((market) => [market.id, market])).values()].map(
    marketOption,
  );
  const { markets: priced = [], surfaces = [] } = preview?.report ?? {};
  const ids = new Set([...priced.map(({ market }) => market.id), ...surfaces.map(({ market }) => market)]);
  const found = options.market === undefined && [...ids].join(', ');
  const isNew = isNaming || (options.market !== undefined && !markets.some(({ value }) => value === options.market));

  function choose(market: string | undefined): void {
    setNaming(market === NEW);
    onChange({ market: market === NEW ? undefined : market });
  }
  return (
    <>
      <SelectField
        label="Market"
        options={[
          { value: undefined, label: found ? `${found} (as found)` : 'As found' },
          ...markets,
          { value: NEW, label: 'A new market…' },
        ]}
        value={isNew ? NEW : options.market}
        onChange={choose}
      />
      {isNew && (
        <TextField
          label="Its id"
          placeholder="Up to 16 letters and digits"
          value={options.market ?? ''}
          onChange={(text) => onChange({ market: text.trim() || undefined })}
        />
      )}
      {(isNew || options.like !== undefined || preview?.relevant.includes('like')) && (
        <SelectField
          label="A new market starts from"
          help="It takes that market's lot, currency, holidays and expiry rule. You can change them later."
          options={[{ value: undefined, label: 'As found' }, ...markets]}
          value={options.like}
          onChange={(like) => onChange({ like })}
        />
      )}
    </>
  );
}

/** A few products are all in view. Of an exchange's hundreds, the familiar ones are, and the rest are in a list. */
export function ProductChoice({ preview, options, onChange }: ChoicesProps): ReactNode {
  const products = preview?.products ?? [];
  if (products.length < 2 && !options.products && preview?.problem?.topic !== 'products') return null;
  const chosen = options.products ?? products.filter((product) => product.chosen).map(({ symbol }) => symbol);
  const isInView = (symbol: string): boolean =>
    products.length <= MOST_CHIPS || builtInMarketCalled(symbol) !== undefined;
  const inView = [...new Set([...products.map(({ symbol }) => symbol).filter(isInView), ...chosen])];
  const others = products.filter(({ symbol }) => !inView.includes(symbol));
  return (
    <>
      <Chips
        label="Products"
        options={inView.map((symbol) => ({ value: symbol, label: symbol }))}
        value={chosen}
        onChange={(symbols) => onChange({ products: [...symbols] })}
      />
      {others.length > 0 && (
        <SelectField<string | undefined>
          label="Add another product"
          options={others.map(({ symbol, description }) => ({ value: symbol, label: `${symbol} ${description}` }))}
          value={undefined}
          onChange={(symbol) => symbol && onChange({ products: [...chosen, symbol] })}
        />
      )}
    </>
  );
}
