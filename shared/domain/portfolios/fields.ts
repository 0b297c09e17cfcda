import { z } from 'zod';
import { monthLabel } from '../months.ts';
import type { Position, PositionType, Volatility } from '../positions.ts';
import { describeDelivery, describeLegs, describeMonths } from './describe.ts';

/** A position as people write it. Files, the clipboard, the grid and the form all go through these fields. */
export const FIELD_LABELS = {
  market: 'Market',
  type: 'Type',
  contract: 'Contract',
  quantity: 'Quantity',
  unit: 'Unit',
  strike: 'Strike',
  tradePrice: 'Trade price',
  expiry: 'Expiry',
  volatility: 'Volatility',
  model: 'Model',
  premium: 'Premium',
  secondVolatility: 'Volatility 2',
  correlation: 'Correlation',
  tradeDate: 'Trade date',
  book: 'Book',
  tags: 'Tags',
  reference: 'Reference',
  terms: 'Terms',
  settlesOn: 'Settles on',
  exercisesInto: 'Exercises into',
  margining: 'Margining',
  index: 'Price index',
} as const;
export type Field = keyof typeof FIELD_LABELS;
export const FIELDS = Object.keys(FIELD_LABELS) as Field[];

export const positionText = z.partialRecord(z.enum(FIELDS), z.string().max(2000));
export type PositionText = z.infer<typeof positionText>;

export interface InstrumentSheet {
  /** What the Type field can say. */
  readonly names: readonly string[];
  /** Those that it uses besides the ones that all share. */
  readonly fields: readonly Field[];
  /** Ways to fill in the Contract field. */
  readonly examples: string;
}

const SHARED: readonly Field[] = [
  'market',
  'type',
  'quantity',
  'unit',
  'tradePrice',
  'tradeDate',
  'book',
  'tags',
  'reference',
];
const OPTION: readonly Field[] = ['contract', 'strike', 'volatility', 'model', 'premium', 'margining'];
const STRIPS = 'Jan 25, Q1 25, Cal 25 or Jan 25 to Jun 25';

export const INSTRUMENT_SHEETS: Readonly<Record<PositionType, InstrumentSheet>> = {
  future: { names: ['future'], fields: ['contract'], examples: 'Dec 24, CLZ24, nearby 1, Q1 25 or Y+1' },
  forward: {
    names: ['forward'],
    fields: ['contract'],
    examples: '90 weekdays, 90 calendar days, 2025-03-14, Dec 24 or Q1 25',
  },
  spread: {
    names: ['spread'],
    fields: ['contract'],
    examples: 'Dec 24 - Jan 25, CL1 - CL2 or 2*RBZ24 + HOZ24 - 3*CLZ24',
  },
  swap: { names: ['swap'], fields: ['contract', 'settlesOn'], examples: STRIPS },
  option: {
    names: ['call', 'put', 'American call', 'American put'],
    fields: [...OPTION, 'expiry', 'exercisesInto'],
    examples: 'Dec 24, CLZ24, or nearby 4 with a strike such as 100%',
  },
  'rolling-option': { names: [], fields: OPTION, examples: 'nearby 4' },
  'average-option': { names: ['average call', 'average put'], fields: [...OPTION, 'settlesOn'], examples: STRIPS },
  'spread-option': {
    names: ['spread call', 'spread put'],
    fields: [...OPTION, 'expiry', 'secondVolatility', 'correlation'],
    examples: 'Dec 24 - Jan 25 or HOZ24 - CLZ24',
  },
  'curve-derivative': { names: ['curve derivative'], fields: ['terms'], examples: '' },
  physical: { names: ['physical'], fields: ['contract', 'index', 'settlesOn'], examples: STRIPS },
  inventory: { names: ['inventory'], fields: ['contract'], examples: 'nearby 1 or Dec 24' },
};

export function usesField(type: PositionType, field: Field): boolean {
  return SHARED.includes(field) || INSTRUMENT_SHEETS[type].fields.includes(field);
}

const percentText = (fraction: number): string => `${Number((100 * fraction).toPrecision(15))}%`;

function volatilityText(volatility: Volatility): PositionText {
  switch (volatility.kind) {
    case 'lognormal': {
      const { value, second } = volatility;
      return { volatility: percentText(value), secondVolatility: second ? percentText(second) : undefined };
    }
    case 'normal':
      return { volatility: String(volatility.value), model: 'normal' };
    case 'implied':
      return {
        volatility: volatility.untilSurface ? '' : 'implied',
        model: volatility.model,
        premium: volatility.premium?.toString(),
      };
    case 'surface':
      return { volatility: 'surface' };
    case 'calibration':
      return { volatility: `calibration ${volatility.id}` };
  }
}

function instrumentText(held: Position): PositionText {
  switch (held.type) {
    case 'future':
      return { type: 'future', contract: describeDelivery(held.contract) };
    case 'forward':
      return { type: 'forward', contract: describeDelivery(held.delivery) };
    case 'spread':
      return { type: 'spread', contract: describeLegs(held.legs) };
    case 'swap':
      return { type: 'swap', contract: describeMonths(held.months), settlesOn: held.settlement ?? 'average' };
    case 'option':
      return {
        type: held.exercise === 'american' ? `American ${held.right}` : held.right,
        contract: describeDelivery({ kind: 'month', month: held.month }),
        exercisesInto: held.exercisesInto && (held.exercisesInto === 'cash' ? 'cash' : monthLabel(held.exercisesInto)),
        expiry: held.expiry,
      };
    case 'rolling-option':
      return {
        type: held.exercise === 'american' ? `American ${held.right}` : held.right,
        contract: describeDelivery(held.contract),
        strike: percentText(held.moneyness),
      };
    case 'average-option':
      return {
        type: `average ${held.right}`,
        contract: describeMonths(held.months),
        settlesOn: held.settlement ?? 'average',
      };
    case 'spread-option':
      return {
        type: `spread ${held.right}`,
        contract: describeLegs(held.legs),
        expiry: held.expiry,
        correlation: held.correlation?.toString(),
      };
    case 'curve-derivative':
      return { type: 'curve derivative', terms: JSON.stringify(held.trade) };
    case 'physical':
      return {
        type: 'physical',
        contract: describeDelivery(held.contract),
        index: held.index,
        settlesOn: held.settlement,
      };
    case 'inventory':
      return { type: 'inventory', contract: describeDelivery(held.contract) };
  }
}

/** Reading this text gives the position back. */
export function textOf(held: Position): PositionText {
  return {
    market: held.market,
    quantity: String(held.quantity),
    unit: held.quantityIn,
    tradePrice: held.tradePrice?.toString(),
    tradeDate: held.tradeDate,
    book: held.book,
    tags: held.tags.join(', '),
    reference: held.reference,
    ...instrumentText(held),
    ...('strike' in held && { strike: String(held.strike) }),
    ...('volatility' in held && { margining: held.margining, ...volatilityText(held.volatility) }),
  };
}

export const SIDES = ['Long', 'Short'] as const;
export type Side = (typeof SIDES)[number];

export const sideOf = (quantity = ''): Side => (/^\s*[-−(]/.test(quantity) ? 'Short' : 'Long');

/** The quantity with the sign of a side. */
export function onSide(side: Side, quantity = ''): string {
  return (side === 'Short' ? '-' : '') + quantity.trim().replace(/^[-−+(]|\)$/g, '');
}

/** The type that one of the registered names stands for. */
export function typeNamed(name = ''): PositionType | undefined {
  return (Object.keys(INSTRUMENT_SHEETS) as PositionType[]).find((type) =>
    INSTRUMENT_SHEETS[type].names.includes(name),
  );
}

/** The names of the types that can be typed in. A curve derivative comes from the Pricer. */
export const TYPED_NAMES = Object.values(INSTRUMENT_SHEETS).flatMap(({ names, fields }) =>
  fields.includes('terms') ? [] : names,
);
