import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function OverviewScreen(): ReactElement {
  return <Screen title="Overview">{null}</Screen>;
}
