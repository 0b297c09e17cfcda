import { decimal, formatNumber } from '../../../shared/domain/format.ts';
import type { Units } from '../../../shared/domain/imports/options.ts';
import { priceUnit } from '../../../shared/domain/market.ts';
import { requoted } from '../../../shared/domain/markets/requoted.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { priceLevel } from '../../../shared/views/notices/imports.ts';
import type { Notes } from '../../files/notes.ts';
import { hundredth } from '../../files/numbers.ts';
import { Question } from '../../files/question.ts';
import { hasPrices, type Reading } from '../../files/read-files.ts';
import { mapValues, type DailySeries } from '../../quant/market/daily-series.ts';
import { quantile } from '../../quant/numerics/statistics.ts';
import type { Db } from '../../store/database.ts';
import { portfoliosUsing } from '../../store/portfolios.ts';
import { quotedMarkets, readRecentHistory } from '../../store/quotes.ts';
import type { Destination } from './destinations.ts';

export interface UnitChoices {
  readonly given: Units | undefined;
  /** What the last file of this shape was in. It settles a doubt, but never outweighs the prices. */
  readonly usual: Units | undefined;
}

export interface InMarketUnits extends Destination {
  readonly fileUnits: Units;
  readonly doubt: Notice | undefined;
}

const SAMPLE_SIZE = 5000;
/** No market moves this far between imports, and a change of unit moves it further. */
const SUSPICIOUS_RATIO = 25;
const RECENT_DAYS = 250;

/** The median size of the prices that are not zero. */
function typicalPrice(arrays: readonly Float64Array[]): number | undefined {
  const length = arrays.reduce((total, values) => total + values.length, 0);
  // A stride of whole weeks could land on nothing but weekends.
  const stride = 7 * Math.floor(length / SAMPLE_SIZE / 7) + 1;
  const sample: number[] = [];
  for (const values of arrays) {
    for (let i = 0; i < values.length; i += stride) if (values[i]) sample.push(Math.abs(values[i] ?? 0));
  }
  return sample.length > 0 ? quantile(Float64Array.from(sample).sort(), 0.5) : undefined;
}

/** Undefined when the prices fit neither unit. `stored` is the market's typical price so far. */
function evidentUnits(market: Specification, typical: number, stored: number | undefined): Units | undefined {
  if (market.priceRange) {
    const [low, high] = market.priceRange;
    const [fitsMajor, fitsCents] = [typical <= high, typical >= 100 * low && typical <= 100 * high];
    if (fitsMajor !== fitsCents) return fitsMajor ? 'major' : 'cents';
    // Decades ago a market that is quoted in cents may have traded below its usual range.
    if (!fitsMajor)
      return market.quotedIn === 'cents' && typical >= (100 * low) / 3 && typical < 100 * low ? 'cents' : undefined;
  }
  // A differential passes through zero, so its size says nothing of its units.
  const ratio = stored === undefined || market.parent !== null ? 1 : Math.max(typical / stored, stored / typical);
  return ratio < SUSPICIOUS_RATIO ? market.quotedIn : undefined;
}

const unitName = (market: Specification, quotedIn: Units): string => priceUnit({ ...market, quotedIn });

function unitsOf(
  market: Specification,
  reading: Reading,
  stored: number | undefined,
  choices: UnitChoices,
  notes: Notes,
): { units: Units; doubt?: Notice } {
  const typical = typicalPrice(reading.series.map(({ prices }) => prices.values));
  if (typical === undefined) return { units: choices.given ?? market.quotedIn };
  const evident = evidentUnits(market, typical, stored);
  const level = { market: market.id, sheet: reading.label, typical };
  if (choices.given) {
    if (evident && evident !== choices.given && market.priceRange) {
      notes.warn('units-as-asked', {
        ...level,
        evident: unitName(market, evident),
        asked: unitName(market, choices.given),
      });
    }
    return { units: choices.given };
  }
  const units = evident ?? choices.usual;
  if (!units) {
    const expected =
      stored === undefined
        ? `it usually trades at ${market.priceRange?.join(' to ') ?? ''} ${unitName(market, 'major')}`
        : `its stored prices are around ${formatNumber(stored, decimal(2))} ${priceUnit(market)}`;
    throw new Question(
      'units',
      `${priceLevel(level)}, but ${expected}, so their unit is unclear.`,
      'Check the market, or say which with --units major or --units cents.',
    );
  }
  if (units === market.quotedIn || units === choices.usual) return { units };
  return {
    units,
    doubt: notice('doubtful-units', { ...level, evident: unitName(market, units), usual: priceUnit(market) }),
  };
}

function converted(prices: DailySeries, to: Units): DailySeries {
  return mapValues(prices, to === 'major' ? hundredth : (price) => Number((price * 100).toPrecision(15)));
}

/** A market takes the unit of its first prices. Once prices or strikes depend on it, files are converted to it. */
export function inMarketUnits(db: Db, destination: Destination, choices: UnitChoices, notes: Notes): InMarketUnits {
  const specified = destination.market;
  const isQuoted = quotedMarkets(db).some(({ id }) => id === specified.id);
  const stored = isQuoted ? typicalPrice([readRecentHistory(db, specified, RECENT_DAYS).settles]) : undefined;
  const priced = destination.readings.filter(({ series }) => series.some(hasPrices));
  const verdicts = new Map(priced.map((reading) => [reading, unitsOf(specified, reading, stored, choices, notes)]));
  const [{ units: fileUnits } = { units: specified.quotedIn }] = verdicts.values();
  const doubted = [...verdicts.values()].find(({ doubt }) => doubt);

  const takesFileUnits =
    fileUnits !== specified.quotedIn && !isQuoted && portfoliosUsing(db, specified.id).length === 0;
  const market = takesFileUnits ? requoted(specified, fileUnits) : specified;
  const readings = destination.readings.map((reading) => {
    const units = verdicts.get(reading)?.units ?? market.quotedIn;
    if (units === market.quotedIn) return reading;
    notes.warn('units-converted', {
      market: market.id,
      kept: priceUnit(market),
      from: unitName(market, units),
      divided: units === 'cents',
    });
    return {
      ...reading,
      series: reading.series.map((series) => ({ ...series, prices: converted(series.prices, market.quotedIn) })),
    };
  });
  if (takesFileUnits) {
    notes.warn('market-requoted', { market: market.id, unit: priceUnit(market) });
  }
  return { market, readings, fileUnits: doubted?.units ?? fileUnits, doubt: doubted?.doubt };
}
