import { InvalidArgumentError } from '@commander-js/extra-typings';
import { isoDate, type IsoDate } from '../../../shared/domain/dates.ts';
import { parseTypedNumber } from '../../../shared/domain/typed-number.ts';
import { hundredth } from '../../files/numbers.ts';

export function numberArgument(text: string): number {
  const number = parseTypedNumber(text);
  if (number === undefined) throw new InvalidArgumentError('It must be a number.');
  return number;
}

/** `0.99` or `99%`. */
export function fractionArgument(text: string): number {
  return text.endsWith('%') ? hundredth(numberArgument(text.slice(0, -1))) : numberArgument(text);
}

export function dateArgument(text: string): IsoDate {
  if (!isoDate.safeParse(text).success) throw new InvalidArgumentError('It must be a date such as 2024-06-28.');
  return text;
}

export function currencyArgument(text: string): string {
  if (!/^[a-z]{3}$/i.test(text)) throw new InvalidArgumentError('It must be a currency code such as GBP.');
  return text.toUpperCase();
}

/** Items split by commas, gathered over repeats of the flag. */
export function listArgument(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}
