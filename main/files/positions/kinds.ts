import { TYPED_NAMES } from '../../../shared/domain/portfolios/fields.ts';
import type { PositionType } from '../../../shared/domain/positions.ts';
import type { Entry } from './entry.ts';

/** Each word that a type can be made of, with its other spellings. */
const WORDS = {
  future: 'futures fut outright',
  forward: 'forwards fwd',
  spread: 'calendar crack crush inter intercommodity commodity cso',
  swap: 'swaps strip',
  option: 'options opt',
  call: 'calls c',
  put: 'puts p',
  american: 'amer am a',
  european: 'euro eu e',
  average: 'asian apo avg',
  curve: 'derivative',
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
  readonly type: PositionType;
  readonly has: (word: Word) => boolean;
}

function wordsIn(entry: Entry, column: 'type' | 'right' | 'exercise'): Word[] {
  const written = entry
    .text(column)
    .toLowerCase()
    .split(/[\s_-]+/);
  return written.flatMap((text) => {
    const word = MEANINGS.get(text);
    if (word || FILLERS.has(text)) return word ?? [];
    throw entry.failure(column, 'is not a known type.', REMEDY);
  });
}

function optionType(entry: Entry, has: Kind['has']): PositionType {
  if (has('call') === has('put')) throw entry.failure('type', 'has to be either a call or a put.', REMEDY);
  if (/(?:call|put)[\s_-]*spread/i.test(entry.text('type'))) {
    throw entry.failure(
      'type',
      'is two options.',
      'Give each a row. An option on a spread is a "spread call" or "spread put".',
    );
  }
  const type = has('spread') ? 'spread-option' : has('average') ? 'average-option' : 'option';
  const isUnknown = has('swap') || has('forward') || has('curve') || (has('spread') && has('average'));
  if (isUnknown || (has('american') && (has('european') || type !== 'option'))) {
    throw entry.failure('type', 'is not a kind of option that can be valued.', REMEDY);
  }
  return type;
}

/** From the Type column and, for an option, any columns for call or put and for the style of exercise. */
export function kindOf(entry: Entry): Kind {
  const words = new Set(wordsIn(entry, 'type'));
  if (words.size === 0) throw entry.missing('type', REMEDY);
  const has = (word: Word): boolean => words.has(word);
  const isAlone = (word: Word, ...others: Word[]): boolean =>
    has(word) && [...words].every((one) => one === word || others.includes(one));
  for (const word of wordsIn(entry, 'right')) words.add(word);
  if (isAlone('future')) return { type: 'future', has };
  if (isAlone('forward')) return { type: 'forward', has };
  if (isAlone('spread', 'future')) return { type: 'spread', has };
  if (isAlone('swap', 'average')) return { type: 'swap', has };
  if (isAlone('curve')) return { type: 'curve-derivative', has };
  for (const word of wordsIn(entry, 'exercise')) words.add(word);
  return { type: optionType(entry, has), has };
}
