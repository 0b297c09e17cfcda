import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function MarketDataScreen(): ReactElement {
  return <Screen title="Market data">{null}</Screen>;
}
