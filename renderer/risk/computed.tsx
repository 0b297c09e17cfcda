import { useQuery } from '@tanstack/react-query';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import type { RiskRequest } from '../../shared/contract/risk.ts';
import { describeProblem, problemOf } from '../../shared/domain/errors.ts';
import { formatNumber } from '../../shared/domain/format.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { apiQuery, type Answer } from '../api/hooks.ts';
import { useJobs } from '../api/jobs.ts';
import { Button } from '../components/buttons.tsx';
import { Banner, Loading } from '../components/feedback.tsx';

export interface Computation<T> extends Answer<T> {
  readonly retry: () => void;
}

/**
 * The answer of a job that starts by itself. Unlike a query it is not asked again whenever something is written, but
 * only when `state`, a name for all that it reads, changes. With no state it waits.
 */
export function useComputation<Name extends MethodName>(
  name: Name,
  request: RequestOf<Name>,
  state: string | number | undefined,
): Computation<ResultOf<Name>> {
  const { data, error, isFetching, refetch } = useQuery({
    ...apiQuery(name, state === undefined ? null : request),
    queryKey: [name, request, state],
    staleTime: 'static',
    enabled: (query) => query.state.status !== 'error',
  });
  return {
    data: data?.value,
    problem: error && !isFetching ? problemOf(error) : undefined,
    loading: isFetching,
    retry: () => void refetch(),
  };
}

/** The portfolio as it now stands, for the questions that a saved run cannot answer. */
export interface Live {
  readonly request: RiskRequest;
  readonly state: CurrentRun['state'];
}

export interface CurrentRun extends Computation<RiskView> {
  /** Changes whenever the prices, positions or controls behind the run do, even if the run fails. */
  readonly state: string | number | undefined;
  /** No saved run is current, so one has to be computed. */
  readonly isMissing: boolean;
  /** The last run that was current. It stays in view, dimmed, until the next is ready. */
  readonly last: RiskView | undefined;
}

/** The run for the prices and positions as they stand, computed if it is not saved. `loading` while that is checked. */
export function useCurrentRun(request: RiskRequest): CurrentRun {
  // Not `useApi`, which would stand the answer to the last request in for this one.
  const current = useQuery(apiQuery('risk.current', request));
  const { run, missing } = (current.error ? undefined : current.data?.value) ?? {};
  const fresh = useComputation('risk.run', request, missing);
  const data = run ?? fresh.data;
  const [last, setLast] = useState(data);
  if (data && data !== last) setLast(data);
  return {
    data,
    last,
    isMissing: missing !== undefined,
    problem: current.error ? problemOf(current.error) : fresh.problem,
    loading: current.isFetching || fresh.loading,
    retry: current.error ? () => void current.refetch() : fresh.retry,
    state: data?.id ?? (fresh.problem && missing),
  };
}

interface NotComputedProps {
  readonly computation: Computation<unknown>;
  /** Offered where running again would only fail again. */
  readonly action?: ReactNode;
}

export function NotComputed({ computation, action }: NotComputedProps): ReactNode {
  const { problem, retry } = computation;
  if (!problem) return null;
  const isCancelled = problem.code === 'cancelled';
  const canRetry = isCancelled || problem.code === 'internal' || problem.code === 'storage';
  return (
    <Banner
      tone={isCancelled ? 'warning' : 'bad'}
      action={canRetry ? <Button onClick={retry}>Run again</Button> : action}
    >
      {describeProblem(problem)}
    </Banner>
  );
}

interface ComputedProps<T> {
  readonly computation: Computation<T>;
  readonly children: (data: T) => ReactElement;
}

export function Computed<T>({ computation, children }: ComputedProps<T>): ReactElement {
  if (computation.problem) return <NotComputed computation={computation} />;
  return computation.data === undefined ? <Loading>Computing…</Loading> : children(computation.data);
}

/** VaR and ES of the run in hand, which are known long before all that explains them. */
export function EarlyFigures(): ReactNode {
  const [job, another] = useJobs().filter(({ method }) => method === 'risk.run');
  // With two runs going, the figures might be those of a portfolio or setting that is no longer in view.
  if (!job?.headline || another) return null;
  const figures = job.headline.map(({ label, value, format }) => `${label}: ${formatNumber(value, format)}`);
  return (
    <Banner>
      <strong>{figures.join(' · ')}.</strong> Working out what drives them…
    </Banner>
  );
}
