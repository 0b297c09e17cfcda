import { MONTH_CODES, toMonth, type IsoMonth, type Month } from '../months.ts';
import type { OptionSymbol, Settlement, Specification } from '../specifications.ts';

type OptionMarket = Pick<Specification, 'listedMonths' | 'serialOptions'>;

/** The terms of an option that say what it is written on. */
interface OptionTerms {
  readonly month: IsoMonth;
  /** A month, or `cash`. */
  readonly exercisesInto?: string;
}

const letterOf = (month: Month): string => MONTH_CODES.charAt(month % 12);

/** The future that prices an option: the one it names, or else its market's next main month. */
export function underlyingMonth(market: OptionMarket, { month, exercisesInto }: OptionTerms): Month {
  if (exercisesInto !== undefined && exercisesInto !== 'cash') return toMonth(exercisesInto);
  let future = toMonth(month);
  const wanted = market.serialOptions[letterOf(future)] ?? market.listedMonths;
  while (!wanted.includes(letterOf(future))) future++;
  return future;
}

/** The future that an option turns into when it ends in the money. Undefined for one that pays cash. */
export function exercisedFuture(market: OptionMarket, option: OptionTerms): Month | undefined {
  return option.exercisesInto === 'cash' ? undefined : underlyingMonth(market, option);
}

/** The market and the exercise style that an exchange's option symbol stands for: `LO`, `LN`. */
export function optionCalled(
  name: string,
  markets: readonly Specification[],
): (OptionSymbol & { market: Specification }) | undefined {
  const wanted = name.trim().toUpperCase();
  for (const market of markets) {
    const found = market.optionSymbols.find(({ symbol }) => symbol === wanted);
    if (found) return { ...found, market };
  }
  return undefined;
}

/** An average-price option averages even where its market's swaps do not. */
export const averagingOf = ({
  swapSettlement,
}: Pick<Specification, 'swapSettlement'>): Exclude<Settlement, 'contract'> =>
  swapSettlement === 'contract' ? 'average' : swapSettlement;
