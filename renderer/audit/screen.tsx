import type { ReactElement } from 'react';
import { Screen } from '../components/layout.tsx';

export function AuditScreen(): ReactElement {
  return <Screen title="Audit">{null}</Screen>;
}
