import { sampleHistory } from '../../main/quant/market/sample-market.ts';
import { quoteOf } from '../../main/quant/pricing/curve-derivatives/quote/index.ts';
import { listedDeal } from '../../main/quant/pricing/curve-derivatives/quote/requested-deal.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { position } from '../../shared/domain/positions.ts';
import { quoteRequest } from '../../shared/domain/pricer/quote.ts';
import { noProgress } from '../../shared/domain/progress.ts';
import { pnlAt, withPrices } from '../support/books.ts';
import { marketDataOf } from '../support/markets.ts';
import { report, seconds } from './measure.ts';

const history = sampleHistory();
const [data, asOf] = [marketDataOf([history]), history.days.at(-1)];

for (const payoff of ['asian', 'lookback-factors']) {
  const request = quoteRequest.parse({ curve: { kind: 'market', market: 'SIM' }, payoff });
  const deal = listedDeal(request, { data, market: 'SIM', asOf }, { window: 250 });
  const quote = () => quoteOf(deal, request.simulation, undefined, noProgress);
  report(`Half-year ${payoff}: price, sensitivities and charts`, await seconds(quote, 3), 's');

  const held = position.parse({ type: 'curve-derivative', market: 'SIM', quantity: 1, trade: deal.listing.trade });
  const book = pricePortfolio([held], data, asOf);
  const moves = Array.from({ length: 1000 }, (_, i) => withPrices(book, (price) => price * (0.95 + i / 10_000)));
  const revalue = () => moves.map((prices) => pnlAt(book, prices, asOf + 1));
  report(`Half-year ${payoff}: 1,000 scenarios`, await seconds(revalue), 's');
}
