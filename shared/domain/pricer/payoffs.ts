import type { CurveTrade, PayoffId, PayoffTerms } from './trade.ts';

export const TERMS = ['side', 'strike', 'average', 'regime', 'trigger', 'slopeFloor', 'observedFrom'] as const;
export type Term = (typeof TERMS)[number];

/** The parts of a trade as they read in a sentence. */
export interface Phrases {
  /** `the Dec 24 future`. */
  readonly future: string;
  /** `on 2024-11-15`, `in 0.5 years`. */
  readonly expiry: string;
  /** `each weekday from 2024-07-01 to expiry`. */
  readonly observations: string;
  readonly price: (value: number) => string;
}

/** A payoff as the user meets it. */
export interface PayoffSheet {
  readonly label: string;
  readonly terms: readonly Term[];
  readonly inWords: (terms: PayoffTerms, phrases: Phrases) => string;
}

const beyondStrike = ({ side, strike }: PayoffTerms, price: string, phrases: Phrases): string =>
  `any amount by which ${price} is ${side === 'call' ? 'above' : 'below'} ${phrases.price(strike)}`;

const TRIGGERS = { slope: 'the slope is', curvature: 'the curvature is', both: 'slope and curvature are both' };

export const PAYOFF_SHEETS: Readonly<Record<PayoffId, PayoffSheet>> = {
  european: {
    label: 'European',
    terms: ['side', 'strike'],
    inWords: (terms, phrases) => `Pays, ${phrases.expiry}, ${beyondStrike(terms, phrases.future, phrases)}.`,
  },
  asian: {
    label: 'Asian',
    terms: ['side', 'strike', 'average', 'observedFrom'],
    inWords: (terms, phrases) =>
      `Averages ${terms.average === 'spot' ? 'the spot price' : phrases.future} ${phrases.observations}. ` +
      `Pays, ${phrases.expiry}, ${beyondStrike(terms, 'the average', phrases)}.`,
  },
  'contango-conditional': {
    label: 'Contango-conditional',
    terms: ['side', 'strike', 'regime'],
    inWords: (terms, phrases) =>
      `Pays, ${phrases.expiry}, ${beyondStrike(terms, phrases.future, phrases)}, but only if the curve then slopes ` +
      `${terms.regime === 'contango' ? 'upward' : 'downward'} (${terms.regime}).`,
  },
  'slope-switch': {
    label: 'Slope switch',
    terms: [],
    inWords: (_, { expiry, future }) =>
      `Pays, ${expiry}, the price of ${future} if the curve then slopes downward, and the spot price otherwise.`,
  },
  'curvature-floor': {
    label: 'Curvature floor',
    terms: [],
    inWords: (_, { expiry, future }) =>
      `Pays, ${expiry}, the price of ${future}. If the curve then bends downward, it pays the higher price that the ` +
      'future would have with no curvature.',
  },
  'lookback-line': {
    label: 'Straight-line lookback',
    terms: ['observedFrom'],
    inWords: (_, { expiry, future, observations }) =>
      `Notes the price that ${future} would have with no curvature, ${observations}. Pays, ${expiry}, any amount by ` +
      'which the highest of these is above the price of the future.',
  },
  'lookback-factors': {
    label: 'Best-factors lookback',
    terms: ['observedFrom'],
    inWords: (_, { expiry, future, observations }) =>
      `Notes the spot price, slope and curvature ${observations}. Pays, ${expiry}, the amount by which ${future} ` +
      'would be dearer with each of the three at its highest.',
  },
  'lookback-slope': {
    label: 'Best-slope lookback',
    terms: ['slopeFloor', 'observedFrom'],
    inWords: ({ slopeFloor }, { expiry, future, observations, price }) =>
      `Notes the slope ${observations}. Pays, ${expiry}, the price that ${future} would have with the highest of ` +
      `these slopes, or with a slope of ${price(slopeFloor)} a year if that is more.`,
  },
  lookforward: {
    label: 'Lookforward',
    terms: [],
    inWords: (_, { expiry, future }) =>
      `Pays, ${expiry}, the amount by which the highest price then on the curve, from spot out to ${future}, is ` +
      'above the price of that future.',
  },
  'american-slope': {
    label: 'American slope',
    terms: ['side', 'strike', 'trigger', 'observedFrom'],
    inWords: (terms, phrases) =>
      `Watches the curve ${phrases.observations} ${phrases.expiry}. On the first day that ` +
      `${TRIGGERS[terms.trigger]} negative, it pays ${beyondStrike(terms, phrases.future, phrases)}, and ends.`,
  },
  'american-slope-optimal': {
    label: 'American slope, free exercise',
    terms: ['side', 'strike', 'trigger', 'observedFrom'],
    inWords: (terms, phrases) =>
      `Watches the curve ${phrases.observations} ${phrases.expiry}. From the first day that ` +
      `${TRIGGERS[terms.trigger]} negative, the holder may choose a day on which to take ${beyondStrike(terms, phrases.future, phrases)}.`,
  },
};

export function hasTerm(payoff: PayoffId, term: Term): boolean {
  return PAYOFF_SHEETS[payoff].terms.includes(term);
}

/** `Asian call`, `Lookforward`. */
export function payoffTitle({ payoff, side }: Pick<PayoffTerms, 'payoff' | 'side'>): string {
  return hasTerm(payoff, 'side') ? `${PAYOFF_SHEETS[payoff].label} ${side}` : PAYOFF_SHEETS[payoff].label;
}

/** `Asian call 62, expiry 2024-11-15, delivery 2025-02-20`. */
export function describeCurveTrade(trade: CurveTrade): string {
  const strike = hasTerm(trade.payoff, 'strike') ? ` ${trade.strike}` : '';
  return `${payoffTitle(trade)}${strike}, expiry ${trade.expiry}, delivery ${trade.delivery}`;
}
