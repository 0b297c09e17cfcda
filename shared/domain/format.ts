/** How a number is shown. It is plain data, so screens, terminals, PDFs and workbooks all follow the same one. */
export interface NumberFormat {
  readonly decimals: number;
  /** An ISO 4217 code: the number is money. */
  readonly currency?: string;
  /** The number is a fraction, shown as per cent. */
  readonly percent?: boolean;
  /** Gains and rises carry a plus sign. */
  readonly signed?: boolean;
}

export const COUNT: NumberFormat = { decimals: 0 };
export const decimal = (decimals: number): NumberFormat => ({ decimals });
export const percent = (decimals = 1): NumberFormat => ({ decimals, percent: true });
export const money = (currency: string, decimals = 0): NumberFormat => ({ decimals, currency });
export const signed = (format: NumberFormat): NumberFormat => ({ ...format, signed: true });

/** Stands where there is no number. */
export const NO_VALUE = '–';

const formatters = new Map<string, Intl.NumberFormat>();

function formatterFor(format: NumberFormat, compact: boolean): Intl.NumberFormat {
  const key = [format.decimals, format.currency, format.percent, format.signed, compact].join();
  let formatter = formatters.get(key);
  if (!formatter) {
    formatter = new Intl.NumberFormat('en-US', {
      style: format.currency ? 'currency' : format.percent ? 'percent' : 'decimal',
      currency: format.currency,
      signDisplay: format.signed ? 'exceptZero' : 'auto',
      ...(compact
        ? { notation: 'compact', maximumSignificantDigits: 5 }
        : { minimumFractionDigits: format.decimals, maximumFractionDigits: format.decimals }),
    });
    formatters.set(key, formatter);
  }
  return formatter;
}

/** A true minus sign, and none on a number that rounds to zero. */
const withMinus = (text: string): string => text.replace('-', /[1-9]/.test(text) ? '−' : '');

export function formatNumber(value: number | null | undefined, format: NumberFormat): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NO_VALUE;
  // The first use of Intl is a tenth of a short command's time, and a small count has no need of it.
  if (format === COUNT && Number.isInteger(value) && value >= 0 && value < 1000) return String(value);
  return withMinus(formatterFor(format, false).format(value));
}

/** As short as it can be, for the ticks of an axis: `$12.5K`. */
export function formatCompact(value: number, format: NumberFormat): string {
  return withMinus(formatterFor({ ...format, signed: false }, true).format(Number(value.toFixed(10))));
}

/** A confidence level: `99%`, `97.5%`. */
export function formatLevel(level: number): string {
  return `${Number((100 * level).toFixed(4))}%`;
}

/** `1 quote`, `1,200 quotes`. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count, COUNT)} ${count === 1 ? singular : plural}`;
}

/** A moment, given in ISO form, as `2024-06-28 18:05` in the user's time zone. */
export function formatMoment(moment: string): string {
  return new Date(moment).toLocaleString('sv-SE', { dateStyle: 'short', timeStyle: 'short' });
}
