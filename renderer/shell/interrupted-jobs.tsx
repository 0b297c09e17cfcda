import type { ReactNode } from 'react';
import { formatMoment } from '../../shared/domain/format.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Banner } from '../components/feedback.tsx';

export function InterruptedJobs(): ReactNode {
  const { data: jobs = [] } = useApi('workspace.interruptedJobs', {});
  const dismiss = useAction('workspace.dismissInterruptedJobs');
  if (jobs.length === 0) return null;
  const list = jobs.map(({ title, startedAt }) => `${title} (started ${formatMoment(startedAt)})`).join(', ');
  return (
    <Banner tone="warning" action={<Button onClick={() => void dismiss.run({})}>Dismiss</Button>}>
      Interrupted when Cantilever last closed: {list}. Nothing was left half saved; run it again if you need it.
    </Banner>
  );
}
