import { ROLE_LABELS } from '../../../shared/domain/imports/mapping.ts';
import { FIELD_LABELS, FIELDS } from '../../../shared/domain/portfolios/fields.ts';
import { headingKey } from '../headings.ts';
import type { RawCell, Row } from '../sheet.ts';

export type ColumnName = keyof typeof ROLE_LABELS.positions;

/**
 * In small letters with no spaces, besides each field's own label. A bar starts headings that count only where the
 * table has none of those before it.
 */
const HEADINGS: Readonly<Partial<Record<ColumnName, string>>> = {
  market: 'commodity product root market1 productcode commoditycode productname 品种',
  underlying: 'underlying underlyingsymbol underlier',
  type: `instrument instrumenttype producttype tradetype kind dealtype contracttype securitytype sectype assettype
    assetclass assetcategory`,
  contract: `contractmonth month ticker symbol delivery deliverydate deliverymonth tenor period start contract1 leg1
    contractname contractcode contractsymbol localsymbol instrumentname financialinstrument security prompt promptmonth
    maturitymonthyear contractperiod strip 合约 合约代码`,
  year: 'contractyear deliveryyear | year',
  quantity: `qty lots contracts netposition netqty netquantity netpos netlots net openqty openquantity position pos
    numberofcontracts nooflots 手数 数量 持仓量 | size | totalqty orderqty qtytofill`,
  filled: 'filledqty qtyfilled filledquantity fillqty fillquantity execqty executedqty executedquantity cumqty filled',
  long: `long longs longqty longquantity longlots longposition longpos qtylong quantitylong lotslong 买持仓 |
    buy buys bought buyqty buyquantity buylots boughtqty qtybought`,
  short: `short shorts shortqty shortquantity shortlots shortposition shortpos qtyshort quantityshort lotsshort 卖持仓 |
    sell sells sold sellqty sellquantity selllots soldqty qtysold`,
  multiplier: `multiplier mult contractsize lotsize contractmultiplier pointvalue unitsperlot unitspercontract
    contractunit spc 合约乘数`,
  unit: 'units quantityunit uom',
  strike: 'strikeprice exerciseprice strikepx',
  tradePrice: `tradedprice entryprice fixedprice dealprice tprice tradepx avgfillprice averagefillprice fillprice
    execprice executionprice costprice costbasisprice 成交价 开仓价 differential |
    price avgprice averageprice avgpx avgentryprice averageentryprice avgopenprice averageopenprice | openprice netprice`,
  mark: 'mark markprice marketprice settle settlement settleprice settlementprice closeprice | last lastprice',
  closingPrice: 'closingprice closeoutprice',
  exitPrice: 'exitprice avgexitprice',
  exitDate: 'exitdate exittime exitedat closedat closedon closingtime closetime',
  expiry: 'expiration expirydate expirationdate optionexpiry maturity exp expdate | maturitydate',
  volatility: 'vol iv impliedvol impliedvolatility volatility1 vol1',
  model: 'volatilitymodel volatilitytype voltype',
  premium: 'optionpremium',
  secondVolatility: 'vol2',
  correlation: 'corr',
  tradeDate: `dealdate tradedon 成交日期 | filltime filledtime exectime executiontime executiondate execdate tradetime
    opendate opendatetime enteredat entrytime entrydate`,
  book: 'desk 账簿',
  tags: 'tag labels | strategy',
  reference: 'tradeid dealid ref | fillid execid executionid id | orderid ordernumber',
  side: `side buysell bs longshort ls direction action payreceive payrec receivepay payerreceiver marketposition
    boughtsold sign 买卖 方向`,
  status: 'status tradestatus orderstatus dealstatus',
  right: 'right callput putcall cp pc optiontype callorput putorcall',
  exercise: 'exercise style exercisestyle',
  secondMarket: 'market2',
  secondContract: 'contract2 leg2 end endmonth',
  settlesOn: 'settlementbasis',
  margining: 'premiumstyle marginstyle',
  index: 'pricingindex pricedon index',
  description: 'description',
  currency: 'currency ccy currencyprimary',
  detail: 'datadiscriminator levelofdetail',
};

export interface Heading {
  readonly name: ColumnName;
  /** Of the columns with one name, those of the lowest tier are read. */
  readonly tier: number;
}

const MEANINGS = new Map<string, Heading>([
  ...FIELDS.map((name) => [headingKey(FIELD_LABELS[name]), { name, tier: 0 }] as const),
  ...Object.entries(HEADINGS).flatMap(([name, tiers]) =>
    tiers
      .split('|')
      .flatMap((keys, tier) =>
        (keys.match(/\S+/g) ?? []).map((key) => [key, { name: name as ColumnName, tier }] as const),
      ),
  ),
]);

export const headingOf = (cell: RawCell): Heading | undefined => MEANINGS.get(headingKey(cell));

const UNIT = /^(?:bbls?|barrels?|mmbtus?|bushels?|gallons?|gal|tonnes?|mt|ounces?|oz|pounds?|lbs?|mwh?|therms?|units)$/;

export const isUnitName = (heading: RawCell): boolean => UNIT.test(headingKey(heading));

export const QUANTITIES: readonly ColumnName[] = ['quantity', 'filled', 'long', 'short'];
export const INSTRUMENTS: readonly ColumnName[] = ['contract', 'type', 'market', 'underlying', 'description'];

const namesIn = ({ cells }: Row): ColumnName[] =>
  cells.flatMap((cell) => headingOf(cell)?.name ?? (isUnitName(cell) ? 'quantity' : []));

/** It says how much, and of what. */
export function isHeader(row: Row): boolean {
  const names = namesIn(row);
  return [QUANTITIES, INSTRUMENTS].every((wanted) => wanted.some((name) => names.includes(name)));
}

/** Enough is known that the values may tell the rest. */
export const isLikeHeader = (row: Row): boolean => new Set(namesIn(row)).size >= 3;
