import type { IsoDate } from '../../shared/domain/dates.ts';
import { hasTerm } from '../../shared/domain/pricer/payoffs.ts';
import { DEFAULT_SIMULATION, DEFAULT_WINDOW, type QuoteRequest } from '../../shared/domain/pricer/quote.ts';

/** What the user has chosen. Whatever is left out takes its default, which the quote reports back. */
export interface Ticket extends Omit<QuoteRequest, 'curve' | 'expiry' | 'delivery'> {
  readonly expiry?: IsoDate;
}

export type ChangeTicket = (change: Partial<Ticket>) => void;

export const NEW_TICKET: Ticket = {
  payoff: 'european',
  side: 'call',
  average: 'future',
  regime: 'contango',
  trigger: 'slope',
  volatilities: { kind: 'history', window: DEFAULT_WINDOW },
  simulation: DEFAULT_SIMULATION,
};

/** Contracts, prices and volatilities mean nothing in another market. */
export const FOR_ANOTHER_MARKET: Partial<Ticket> = {
  contract: undefined,
  expiry: undefined,
  observedFrom: undefined,
  strike: undefined,
  slopeFloor: undefined,
  volatilities: NEW_TICKET.volatilities,
};

/** A field that the payoff hides keeps its value for later, but must not bear on the quote. */
export function requestOf(ticket: Ticket, market: string, asOf: IsoDate | undefined): QuoteRequest {
  return {
    ...ticket,
    curve: { kind: 'market', market, asOf },
    strike: hasTerm(ticket.payoff, 'strike') ? ticket.strike : undefined,
    observedFrom: hasTerm(ticket.payoff, 'observedFrom') ? ticket.observedFrom : undefined,
  };
}
