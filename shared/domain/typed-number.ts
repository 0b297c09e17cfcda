const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** A number typed the way Cantilever shows them: `−1,250.5`. Anything else, such as `1,5`, is not guessed at. */
export function parseTypedNumber(typed: string): number | undefined {
  const text = typed.trim().replace('−', '-');
  const number = PLAIN.test(text) || GROUPED.test(text) ? Number(text.replaceAll(',', '')) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

const POWERS: Readonly<Record<string, number>> = { k: 3, m: 6, mm: 6, b: 9, bn: 9 };

/** As `parseTypedNumber`, or in thousands, millions or billions: `250k`, `1.2m`, `1bn`. */
export function parseTypedAmount(typed: string): number | undefined {
  const [, digits = typed, suffix = ''] = /^(.*\d)\s*(k|mm?|bn?)$/i.exec(typed.trim()) ?? [];
  const number = parseTypedNumber(digits);
  return number === undefined || !suffix
    ? number
    : Number((number * 10 ** (POWERS[suffix.toLowerCase()] ?? 0)).toPrecision(15));
}
