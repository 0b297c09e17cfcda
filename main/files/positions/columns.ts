import { FIELD_LABELS, FIELDS, type Field } from '../../../shared/domain/portfolios/fields.ts';
import { headingKey } from '../headings.ts';
import { badInput, placeOf, textAt, type Row, type Sheet } from '../sheet.ts';

/** Desks also spread a type, a quantity or a contract over several columns. */
export type ColumnName =
  Field | 'side' | 'right' | 'exercise' | 'secondMarket' | 'secondContract' | 'status' | 'closingPrice';

/** Headings in small letters with no spaces, besides each field's own label. */
const HEADINGS: Readonly<Partial<Record<ColumnName, string>>> = {
  market: 'commodity product underlying root market1',
  type: 'instrument instrumenttype producttype tradetype kind',
  contract: 'contractmonth month ticker symbol delivery deliverydate deliverymonth tenor period start contract1 leg1',
  quantity: 'qty lots contracts position netposition size',
  unit: 'units quantityunit uom',
  strike: 'strikeprice',
  tradePrice: 'price tradedprice entryprice fixedprice dealprice',
  expiry: 'expiration expirydate expirationdate optionexpiry maturity',
  volatility: 'vol iv impliedvol impliedvolatility volatility1 vol1',
  model: 'volatilitymodel volatilitytype voltype',
  premium: 'optionpremium',
  secondVolatility: 'vol2',
  correlation: 'corr',
  tradeDate: 'dealdate tradedon',
  book: 'desk',
  tags: 'tag labels strategy',
  reference: 'id tradeid dealid ref',
  side: 'side buysell bs longshort ls direction',
  right: 'right callput putcall cp pc optiontype',
  exercise: 'exercise style exercisestyle',
  status: 'status tradestatus orderstatus dealstatus state',
  closingPrice: 'closingprice closeoutprice exitprice closedat',
  secondMarket: 'market2',
  secondContract: 'contract2 leg2 end endmonth',
};

const BRACKETED = /[([]([^)\]]*)[)\]]/;

const NAMES = new Map<string, ColumnName>([
  ...FIELDS.map((field) => [headingKey(FIELD_LABELS[field]), field] as const),
  ...Object.entries(HEADINGS).flatMap(([name, keys]) =>
    keys.split(' ').map((key) => [key, name as ColumnName] as const),
  ),
]);

export interface Columns {
  readonly header: Row;
  readonly places: ReadonlyMap<ColumnName, number>;
  /** The headings that name nothing known. */
  readonly unknown: readonly string[];
  /** From a heading such as `Quantity (bbl)`. */
  readonly quantityUnit: string;
}

export function isHeader(row: Row): boolean {
  const names = new Set(row.cells.flatMap((cell) => NAMES.get(headingKey(cell)) ?? []));
  return names.size >= 3;
}

export function columnsOf(sheet: Sheet, header: Row): Columns {
  const places = new Map<ColumnName, number>();
  const unknown: string[] = [];
  header.cells.map(String).forEach((heading, place) => {
    const name = NAMES.get(headingKey(heading));
    if (name === undefined) {
      if (heading) unknown.push(heading);
    } else if (places.has(name)) {
      const other = textAt(header, places.get(name));
      throw badInput(
        placeOf(sheet, header, place, header),
        `this column means the same as "${other}".`,
        'Rename or remove one.',
      );
    } else places.set(name, place);
  });
  const quantityUnit = BRACKETED.exec(textAt(header, places.get('quantity')))?.[1] ?? '';
  return { header, places, unknown, quantityUnit };
}
