import { z } from 'zod';
import { Failure } from '../../../shared/domain/errors.ts';
import { marketId } from '../../../shared/domain/market.ts';
import { isStrip } from '../../../shared/domain/maturities.ts';
import { MONTH_CODES } from '../../../shared/domain/months.ts';
import { blankSpecification, specification } from '../../../shared/domain/specifications.ts';
import type { Specification, SpecificationDraft } from '../../../shared/domain/specifications.ts';
import { transaction, type Db } from '../../store/database.ts';
import { findMarket, findOrDraftMarket, listMarkets, readMarket, saveMarket } from '../../store/markets.ts';
import { redateContracts } from '../../store/quotes.ts';
import { readMaturities } from '../../store/series.ts';

/** One market may lean on another, but that one must stand on its own prices. */
function checkLinks(db: Db, market: Specification): void {
  const others = listMarkets(db).filter(({ id }) => id !== market.id);
  if (market.proxy !== null && !others.some(({ id }) => id === market.proxy)) {
    const cause = 'there is no other market with that id';
    throw new Failure('invalid-input', `${market.id} cannot have ${market.proxy} as its proxy: ${cause}.`);
  }
  const links = [
    ['parent', 'be a differential to'],
    ['pricesFrom', 'take its prices from'],
  ] as const;
  for (const [field, verb] of links) {
    const id = market[field];
    if (id === null) continue;
    const refusal = (cause: string): Failure =>
      new Failure('invalid-input', `${market.id} cannot ${verb} ${id}: ${cause}.`);
    const linked = others.find((other) => other.id === id);
    if (!linked) throw refusal('there is no other market with that id');
    if (linked[field] !== null) throw refusal(`${id} itself leans on ${linked[field]}`);
    const dependant = others.find((other) => other[field] === market.id);
    if (dependant) throw refusal(`${dependant.id} leans on ${market.id}`);
  }
}

function checkDelivery(db: Db, { id, delivery, expiryRules, listedMonths }: Specification): void {
  if (delivery && (expiryRules.length === 0 || listedMonths !== MONTH_CODES)) {
    const message = `${id} delivers through its months, so it needs an expiry rule and every month listed.`;
    throw new Failure('invalid-input', message, 'Give it those, or start it from TTF or DEB.');
  }
  if (!delivery && readMaturities(db, id).some(([maturity]) => isStrip(maturity))) {
    throw new Failure(
      'conflict',
      `${id} has prices of quarters, seasons or years, so it must deliver through its months.`,
    );
  }
}

export function saveSpecification(db: Db, draft: SpecificationDraft, isNew: boolean): Specification {
  return transaction(db, () => {
    const before = findMarket(db, draft.id);
    if (isNew && before) {
      throw new Failure('conflict', `${draft.id} already stands for ${before.name}.`, 'Choose another id.');
    }
    saveMarket(db, { ...draft, simulated: before?.simulated ?? draft.simulated });
    const market = readMarket(db, draft.id);
    checkLinks(db, market);
    checkDelivery(db, market);
    redateContracts(db, market);
    return market;
  });
}

/** Another product on the same terms. Option symbols, borrowed prices and the usual range are the model's alone. */
export const modelledOn = (model: Specification, id: string): Specification => ({
  ...model,
  id,
  name: id,
  priceRange: null,
  optionSymbols: [],
  pricesFrom: null,
});

/** Changes some fields of a market. A new one starts from `like`, or else blank. */
export function changeSpecification(db: Db, name: string, fields: object, like?: string): Specification {
  const known = findMarket(db, name);
  if (known && like !== undefined) {
    throw new Failure('conflict', `${known.id} already exists, so it cannot start from ${like}.`, 'Choose another id.');
  }
  const { id } = known ?? findOrDraftMarket(db, name);
  const start = known ?? (like === undefined ? blankSpecification(id) : modelledOn(readMarket(db, like), id));
  const whole = z.strictObject(specification.shape).safeParse({ ...start, ...fields, id, simulated: start.simulated });
  if (whole.success) return saveSpecification(db, whole.data, false);
  const faults = whole.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new Failure('invalid-input', `The specification of ${id} is not valid. ${faults.join('; ')}.`);
}

const named = z.looseObject({ id: marketId });
const specificationFile = z.union([named.transform((one) => [one]), z.array(named).min(1)]);

/** A file holds one specification or a list. Fields that it leaves out stay as they are. All are saved, or none. */
export function importSpecifications(db: Db, fileName: string, text: string): Specification[] {
  const remedy = 'Export a market to see the form.';
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Failure('invalid-input', `${fileName} is not JSON: ${(error as Error).message}.`, remedy);
  }
  const entries = specificationFile.safeParse(json).data;
  if (!entries) throw new Failure('invalid-input', `${fileName} needs an id, such as CL, for each market.`, remedy);
  // A parent may stand after its child in the file.
  const leans = (entry: Record<string, unknown>): number =>
    Number(Boolean(entry.parent ?? entry.pricesFrom ?? entry.proxy));
  return transaction(db, () =>
    entries.sort((a, b) => leans(a) - leans(b)).map((entry) => changeSpecification(db, entry.id, entry)),
  );
}
