import type { Day } from '../../../shared/domain/dates.ts';
import { isSpreadName, parseContractName, type NamedMonth } from '../contract-names.ts';
import { parseDate } from '../dates.ts';
import type { Catalogue } from './entry.ts';
import { isFinancial, productCalled } from './products.ts';

/** What a broker's symbol says. */
export interface BrokerSymbol {
  readonly root?: string;
  readonly month?: NamedMonth;
  readonly expiry?: Day;
  readonly right?: 'call' | 'put';
  readonly strike?: string;
  /** The strike has no decimal point, and may be in hundredths or thousandths: `LOZ5 C7000`. */
  readonly isScaled?: boolean;
  /** An option's own root, where the symbol starts with its future's. */
  readonly optionRoot?: string;
}

const [RIGHT, STRIKE] = ['(?<right>CALL|PUT|C|P)', '(?<strike>\\d+(?:\\.\\d+)?)'];
const OPTION_FORMS = [
  // ./CLZ5 LOZ5 251117C70
  `\\./(?<name>[A-Z\\d]+?[FGHJKMNQUVXZ]\\d) ?(?<optionRoot>[A-Z\\d]+)[FGHJKMNQUVXZ]\\d (?<date>\\d{6})${RIGHT}${STRIKE}`,
  // LOZ5 C7000, CLZ5C 70 Comdty
  `(?<name>.+?\\d)[ _-]?${RIGHT}[ _-]?${STRIKE}(?: COMDTY)?`,
  // CL Dec 25 70 Call, CL 17NOV25 70 C
  `(?<name>.+\\d) ${STRIKE} ?${RIGHT}`,
].map((form) => new RegExp(`^${form}$`));

/** The options clearing house's form, which only options on shares and indices have. */
export const isEquityOption = (text: string): boolean => /^[A-Z.]{1,6} *\d{6}[CP]\d{8}$/.test(text);

function futureIn(text: string, catalogue: Catalogue): BrokerSymbol | undefined {
  const [, root, date = ''] = /^(\w+) (\d\d[A-Z]{3}\d\d)$/.exec(text) ?? [];
  const expiry = parseDate(date, () => 'dmy');
  if (expiry !== undefined) return { root, expiry };
  const isRoot = (one: string): boolean => productCalled(one, catalogue) !== undefined || isFinancial(one, catalogue);
  const name = parseContractName(text, isRoot);
  return name?.kind === 'month' ? { root: name.root, month: name } : undefined;
}

/** Undefined for whatever is not one contract: a nearby, a spread, a strip or a tenor. */
export function parseSymbol(written: string, catalogue: Catalogue): BrokerSymbol | undefined {
  const text = written.slice(0, 80).toUpperCase().replace(/\s+/g, ' ');
  for (const form of OPTION_FORMS) {
    const { name = '', right = '', strike = '', date, optionRoot } = form.exec(text)?.groups ?? {};
    const future = name ? futureIn(name, catalogue) : undefined;
    if (!future) continue;
    const expiry = date ? parseDate(`20${date}`, () => 'ymd') : future.expiry;
    const isScaled = form === OPTION_FORMS[1] && !/\.|COMDTY/.test(text.slice(name.length));
    return { ...future, expiry, right: right.startsWith('C') ? 'call' : 'put', strike, isScaled, optionRoot };
  }
  return isSpreadName(text) ? undefined : futureIn(written, catalogue);
}
