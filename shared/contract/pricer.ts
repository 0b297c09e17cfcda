import { projectRequest, type ProjectValuation } from '../domain/pricer/project.ts';
import { quoteRequest, type Quote } from '../domain/pricer/quote.ts';
import { job, query } from './method.ts';

export const pricerContract = {
  'pricer.quote': query(quoteRequest).returns<Quote>(),
  'pricer.project': job('Real options', projectRequest).returns<ProjectValuation>(),
};
