import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function PricerScreen(): ReactElement {
  return <Screen title="Pricer">{null}</Screen>;
}
