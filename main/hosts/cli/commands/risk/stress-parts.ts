import { InvalidArgumentError } from '@commander-js/extra-typings';
import { shocksOf, type StressTest } from '../../../../../shared/domain/risk/stress.ts';
import { currencyArgument, numberArgument } from '../../arguments.ts';

type Parts<Key extends 'also' | 'rates' | 'currencies'> = NonNullable<StressTest[Key]>;

export const percentArgument = (text: string): number => numberArgument(text.replace(/%$/, ''));

/** `NG:20`, or with a change of volatility `NG:20:50`. */
export function shockArgument(text: string, earlier: Parts<'also'> = []): Parts<'also'> {
  const [market, level, volatility = '0', stray] = text.split(':');
  if (!market || !level || stray !== undefined)
    throw new InvalidArgumentError('It must be a market and a change in per cent, such as NG:20.');
  const changes = { level: percentArgument(level), slope: 0, curvature: 0, volatility: percentArgument(volatility) };
  return [...earlier, { kind: 'curve', market, unit: 'percent', ...changes }];
}

/** `100`, or for one currency `USD:100`. */
export function ratesArgument(text: string, earlier: Parts<'rates'> = []): Parts<'rates'> {
  const [, currency, rise = ''] = /^(?:(.*):)?(.*?)(?:bp)?$/i.exec(text) ?? [];
  return [
    ...earlier,
    { currency: currency === undefined ? undefined : currencyArgument(currency), basisPoints: numberArgument(rise) },
  ];
}

/** `EUR:-10`. */
export function fxArgument(text: string, earlier: Parts<'currencies'> = []): Parts<'currencies'> {
  const [currency = '', change] = text.split(':');
  if (!change) throw new InvalidArgumentError('It must be a currency and a change in per cent, such as EUR:-10.');
  return [...earlier, { currency: currencyArgument(currency), change: percentArgument(change) }];
}

/** A saved test with another's shocks added to it. */
export function extended(saved: StressTest, added: StressTest): StressTest {
  return {
    ...saved,
    also: [...(saved.also ?? []), ...shocksOf(added)],
    rates: [...(saved.rates ?? []), ...(added.rates ?? [])],
    currencies: [...(saved.currencies ?? []), ...(added.currencies ?? [])],
  };
}
