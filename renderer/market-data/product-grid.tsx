import { useMemo, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { COUNT, signed } from '../../shared/domain/format.ts';
import { priceFormat, type MarketSpec } from '../../shared/domain/market.ts';
import type { ProductView } from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { DataGrid } from '../components/data-grid.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';

function productColumns(market: MarketSpec): GridColumn<ProductView>[] {
  const format = priceFormat(market);
  return [
    { header: 'Product', value: (product) => maturityLabel(product.contract), grid: { sortable: false } },
    { header: `Lot (${market.unit})`, value: (product) => product.volume, format: COUNT },
    { header: 'Settle', value: (product) => product.settle, format },
    { header: 'Change', value: (product) => product.change, format: signed(format) },
    {
      header: 'On the curve',
      value: (product) => product.implied,
      format,
      help: 'The mean of its months, by volume. Positions are valued on this.',
    },
    { header: 'Check', value: (product) => (product.disagrees ? 'Disagrees with shorter products' : null) },
  ];
}

interface ProductGridProps {
  readonly market: MarketSpec;
  readonly date: IsoDate;
  readonly products: readonly ProductView[];
  readonly onOpen: (product: ProductView) => void;
}

/** The quotes that a monthly curve was made from. */
export function ProductGrid({ market, date, products, onOpen }: ProductGridProps): ReactElement {
  const columns = useMemo(() => productColumns(market), [market]);
  return (
    <DataGrid
      title={`${market.id} products quoted on ${date}`}
      help="Open a row to correct or exclude its price."
      columns={columns}
      rows={products}
      maxRows={12}
      onOpen={onOpen}
    />
  );
}
