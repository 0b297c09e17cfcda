import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function ModelsScreen(): ReactElement {
  return <Screen title="Models">{null}</Screen>;
}
