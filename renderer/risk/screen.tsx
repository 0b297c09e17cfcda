import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function RiskScreen(): ReactElement {
  return <Screen title="Risk">{null}</Screen>;
}
