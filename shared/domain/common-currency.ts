const USUAL_CURRENCY = 'USD';

/** The currency that some markets share. If they differ: dollars if any has them, or else the first by code. */
export function commonCurrency(currencies: readonly string[]): string {
  return currencies.includes(USUAL_CURRENCY) ? USUAL_CURRENCY : ([...currencies].sort()[0] ?? USUAL_CURRENCY);
}
