import { quoteRequest, type Quote } from '../domain/pricer/quote.ts';
import { query } from './method.ts';

export const pricerContract = {
  'pricer.quote': query(quoteRequest).returns<Quote>(),
};
