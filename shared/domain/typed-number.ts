const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** A number typed the way Cantilever shows them: `−1,250.5`. Anything else, such as `1,5`, is not guessed at. */
export function parseTypedNumber(typed: string): number | undefined {
  const text = typed.trim().replace('−', '-');
  const number = PLAIN.test(text) || GROUPED.test(text) ? Number(text.replaceAll(',', '')) : NaN;
  return Number.isFinite(number) ? number : undefined;
}
