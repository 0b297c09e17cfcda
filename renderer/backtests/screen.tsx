import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function BacktestsScreen(): ReactElement {
  return <Screen title="Backtests">{null}</Screen>;
}
