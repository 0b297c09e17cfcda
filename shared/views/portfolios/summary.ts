import { countOf } from '../../domain/format.ts';
import type { PortfolioSummary } from '../../domain/portfolios/portfolio.ts';

export const describeContents = ({ count, ledger }: PortfolioSummary): string =>
  countOf(count, ledger === 'trades' ? 'trade' : 'position');
