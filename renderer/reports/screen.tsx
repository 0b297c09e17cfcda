import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function ReportsScreen(): ReactElement {
  return <Screen title="Reports">{null}</Screen>;
}
