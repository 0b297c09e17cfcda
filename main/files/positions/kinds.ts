import { notice } from '../../../shared/domain/notices/index.ts';
import { TYPED_NAMES } from '../../../shared/domain/portfolios/fields.ts';
import type { PositionType } from '../../../shared/domain/positions.ts';
import { isSpreadName } from '../contract-names.ts';
import type { Entry } from './entry.ts';
import type { Product } from './products.ts';
import { plainWords, saysNoInstrument, signOfSide } from './words.ts';

/** Each word that a type can be made of, with its other spellings. */
const WORDS = {
  future: 'futures fut futs f outright',
  forward: 'forwards fwd',
  spread: 'calendar crack crush inter intercommodity commodity cso',
  swap: 'swaps strip',
  option: 'options opt fop fsfop oof',
  call: 'calls c',
  put: 'puts p',
  american: 'amer am a',
  european: 'euro eu e',
  average: 'asian apo avg',
  curve: 'derivative',
  physical: 'phys cargo',
  inventory: 'storage',
};
type Word = keyof typeof WORDS;

const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([word, others]) =>
    [word, ...others.split(' ')].map((one) => [one, word as Word] as const),
  ),
);
const FILLERS = new Set(['', 'on', 'price', 'listed', 'vanilla']);

const REMEDY = `Use one of: ${TYPED_NAMES.join(', ')}.`;

export interface Kind {
  /** An option's strike says whether it rolls. */
  readonly type: Exclude<PositionType, 'rolling-option'>;
  readonly has: (word: Word) => boolean;
}

/** A type can start or end with a side, as in `short call`. */
export function splitSide(text: string): { sign?: number; words: string[] } {
  const whole = text.length > 1 ? signOfSide(text) : undefined;
  if (whole || saysNoInstrument(text)) return { sign: whole, words: [] };
  const words = plainWords(text).split(' ');
  const side = words.find((word) => word.length > 2 && signOfSide(word));
  return { sign: signOfSide(side ?? ''), words: words.filter((word) => word !== side && !FILLERS.has(word)) };
}

export function isTypeName(text: string): boolean {
  const { words } = splitSide(text);
  return words.length > 0 && words.every((word) => MEANINGS.has(word));
}

function wordsIn(entry: Entry, column: 'type' | 'right' | 'exercise'): Word[] {
  const cells = column === 'type' ? entry.filled(column) : [{ text: entry.text(column), place: undefined }];
  return cells.flatMap(({ text, place }) =>
    splitSide(text).words.map((written) => {
      const word = MEANINGS.get(written);
      if (word) return word;
      const cause = 'is not a known type.';
      throw place === undefined ? entry.failure(column, cause, REMEDY) : entry.failureAt(place, cause, REMEDY);
    }),
  );
}

/** What a row with no type is. A month alone could be a swap's, so among rows that have types it takes a symbol. */
function impliedWord(entry: Entry): Word {
  if (entry.text('right')) return 'option';
  const contract = entry.text('contract');
  const hasTerms = (['volatility', 'premium'] as const).some((name) => entry.text(name)) || entry.number('strike');
  const isSwapLike = entry.filled('side').some(({ text }) => /pay|rec|fix|float/i.test(text));
  const isSymbol = entry.catalogue.symbol(contract)?.root !== undefined;
  if (hasTerms || isSwapLike || (!isSymbol && entry.columns.places.has('type'))) throw entry.missing('type', REMEDY);
  if (isSpreadName(contract) || entry.text('secondContract')) {
    if (!isSpreadName(contract) || !/^\W?[a-z]+\d/i.test(contract)) throw entry.missing('type', REMEDY);
    return 'spread';
  }
  if (!isSymbol) entry.notices.push(notice('taken-as-future', {}));
  return 'future';
}

function optionType(entry: Entry, has: Kind['has']): Kind['type'] {
  if (has('call') === has('put')) throw entry.failure('type', 'has to be either a call or a put.', REMEDY);
  if (/(?:call|put)[\s_-]*spread/i.test(entry.text('type'))) {
    throw entry.failure(
      'type',
      'is two options.',
      'Give each a row. An option on a spread is a "spread call" or "spread put".',
    );
  }
  const type = has('spread') ? 'spread-option' : has('average') ? 'average-option' : 'option';
  const isUnknown =
    has('swap') ||
    has('forward') ||
    has('curve') ||
    has('physical') ||
    has('inventory') ||
    (has('spread') && has('average'));
  if (isUnknown || (has('american') && (has('european') || type !== 'option'))) {
    throw entry.failure('type', 'is not a kind of option that can be valued.', REMEDY);
  }
  return type;
}

/** From the columns of types and, for an option, any columns for call or put and for the style of exercise. */
export function kindOf(entry: Entry, listed?: Product['exercise']): Kind {
  const words = new Set(wordsIn(entry, 'type'));
  if (words.size === 0) words.add(impliedWord(entry));
  if (listed) words.add('option');
  const has = (word: Word): boolean => words.has(word);
  const isAlone = (word: Word, ...others: Word[]): boolean =>
    has(word) && [...words].every((one) => one === word || others.includes(one));
  for (const word of wordsIn(entry, 'right')) words.add(word);
  if (!entry.columns.places.has('type') && has('future')) words.delete('option');
  if (isAlone('future')) return { type: 'future', has };
  if (isAlone('forward')) return { type: 'forward', has };
  if (isAlone('spread', 'future')) return { type: 'spread', has };
  if (isAlone('swap', 'average')) return { type: 'swap', has };
  if (isAlone('inventory', 'physical')) return { type: 'inventory', has };
  if (isAlone('physical', 'forward')) return { type: 'physical', has };
  if (isAlone('curve')) return { type: 'curve-derivative', has };
  for (const word of wordsIn(entry, 'exercise')) words.add(word);
  if (listed && !has('american') && !has('european')) words.add(listed);
  return { type: optionType(entry, has), has };
}
