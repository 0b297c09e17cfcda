import { quoteRequest, type Quote } from '../pricer/quote.ts';
import { query } from './method.ts';

export const pricerContract = {
  'pricer.quote': query(quoteRequest).returns<Quote>(),
};
