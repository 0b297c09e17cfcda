import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function PortfoliosScreen(): ReactElement {
  return <Screen title="Portfolios">{null}</Screen>;
}
