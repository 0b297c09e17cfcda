import { notice } from '../../../shared/domain/notices/index.ts';
import type { OptionPosition, Volatility } from '../../../shared/domain/positions.ts';
import { hundredth } from '../numbers.ts';
import { marginingIn } from './conventions.ts';
import type { Entry } from './entry.ts';
import type { Kind } from './kinds.ts';

/** No commodity has had a volatility of 500%, and none one under 5%. */
const LARGEST_FRACTION = 5;

function modelOf(entry: Entry): 'lognormal' | 'normal' | undefined {
  const text = entry.text('model');
  if (/^(?:normal|bachelier)$/i.test(text)) return 'normal';
  if (/^(?:log-?normal|black(?:[ -]?76)?|kirk)$/i.test(text)) return 'lognormal';
  if (text) throw entry.failure('model', 'is not a model.', 'Use lognormal (Black-76) or normal (Bachelier).');
  return undefined;
}

function lognormalIn(entry: Entry, column: 'volatility' | 'secondVolatility'): number | undefined {
  const value = entry.fraction(column);
  if (value === undefined) return undefined;
  if (value <= 0) throw entry.failure(column, 'is not a positive volatility.');
  if (value <= LARGEST_FRACTION || entry.text(column).endsWith('%')) return value;
  entry.notices.push(notice('volatility-in-percent', { above: LARGEST_FRACTION }));
  return hundredth(value);
}

function volatilityOf(entry: Entry, kind: Kind, tradePrice: number | undefined, mark: number | undefined): Volatility {
  const text = entry.text('volatility');
  const [, calibration] = /^calibration\s*#?(\d+)$/i.exec(text) ?? [];
  if (calibration) return { kind: 'calibration', id: Number(calibration) };
  const model = modelOf(entry);
  const isSpread = kind.type === 'spread-option';
  if (/^surface$/i.test(text) || (text === '' && !tradePrice && !mark && model !== 'normal' && !isSpread)) {
    if (model !== 'normal') return { kind: 'surface' };
    throw entry.failure('model', 'does not go with a surface, whose volatilities are lognormal.');
  }
  if (text === '' || /^implied$/i.test(text)) {
    if (!tradePrice && !mark) {
      throw entry.missing('volatility', 'Give it, as in 35%, or give a premium or trade price to imply it from.');
    }
    const usual = isSpread && !entry.text('correlation') ? 'normal' : 'lognormal';
    const isUnmarked = text === '' && !mark && !entry.text('premium') && !isSpread && model !== 'normal';
    return { kind: 'implied', model: model ?? usual, premium: mark, ...(isUnmarked && { untilSurface: true }) };
  }
  if (model === 'normal') {
    if (text.endsWith('%'))
      throw entry.failure('volatility', 'is in per cent, but a normal volatility is in price units a year.');
    return { kind: 'normal', value: entry.number('volatility') ?? 0 };
  }
  const second = isSpread ? lognormalIn(entry, 'secondVolatility') : undefined;
  return { kind: 'lognormal', value: lognormalIn(entry, 'volatility') ?? 0, second };
}

/** A premium is the price that was paid, unless the row has a trade price too: then it is today's. */
export function optionTerms(
  entry: Entry,
  kind: Kind,
): Pick<OptionPosition, 'right' | 'strike' | 'volatility' | 'tradePrice' | 'margining'> {
  const strike = kind.type === 'option' ? entry.fraction('strike') : entry.number('strike');
  if (strike === undefined) throw entry.missing('strike');
  const [paid, premium] = (['tradePrice', 'premium'] as const).map((column) => {
    const amount = entry.number(column);
    if (amount === undefined || amount >= 0) return amount;
    throw entry.failure(
      column,
      'is negative.',
      'Give the premium of one unit; the quantity says whether it was bought or sold.',
    );
  });
  const mark = paid === undefined ? undefined : premium;
  const shown = entry.number('mark');
  const volatility = volatilityOf(entry, kind, paid ?? premium, mark ?? (shown ? Math.abs(shown) : undefined));
  if (mark !== undefined && volatility.kind !== 'implied') entry.notices.push(notice('unused-premium', {}));
  return {
    right: kind.has('call') ? 'call' : 'put',
    strike,
    volatility,
    margining: marginingIn(entry),
    tradePrice: paid ?? premium,
  };
}

/** The legs of a spread option move apart by their correlation, unless the volatility is the spread's own. */
export function correlationOf(entry: Entry, volatility: Volatility): number | undefined {
  if ((volatility.kind === 'implied' ? volatility.model : volatility.kind) === 'normal') return undefined;
  const correlation = entry.fraction('correlation');
  if (correlation !== undefined) return correlation;
  throw entry.missing(
    'correlation',
    'Give it, or set the model to normal and give the volatility of the spread itself.',
  );
}
