import {
  keepPreviousData,
  QueryClient,
  skipToken,
  useMutation,
  useQuery,
  type QueryFunction,
  type UseQueryOptions,
} from '@tanstack/react-query';
import type { MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { toastProblem } from '../components/toasts.tsx';
import { call, onSessionEvent, resultIn, send } from './client.ts';

export const queryClient = new QueryClient({
  defaultOptions: {
    // An answer holds until something is written. Being offline is normal, and a failure would only repeat.
    queries: { staleTime: Infinity, gcTime: 120_000, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

/** These tell of a saved run alone, which never changes, so no write makes them stale. */
const LASTING: readonly MethodName[] = [
  'risk.get',
  'risk.scenario',
  'risk.stressDetail',
  'risk.positions',
  'models.day',
  'models.diagnostics',
];
for (const name of LASTING) queryClient.setQueryDefaults([name], { staleTime: 'static' });

onSessionEvent((event) => {
  // An action refreshes the screens itself, once its job has ended.
  if (event.type === 'changed' && !(event.byJob && queryClient.isMutating())) void queryClient.invalidateQueries();
});

export interface Answer<T> {
  /** Undefined until the first answer, and after a failure. */
  readonly data: T | undefined;
  readonly problem: Problem | undefined;
  /** An answer is on its way. Any `data` is the previous one, perhaps to a different request. */
  readonly loading: boolean;
}

interface Cached<Name extends MethodName> {
  readonly json: string;
  readonly value: ResultOf<Name>;
}

/** How a request is asked and cached. A null request asks nothing. */
export function apiQuery<Name extends MethodName>(
  name: Name,
  request: RequestOf<Name> | null,
): UseQueryOptions<Cached<Name>> {
  const ask =
    (asked: RequestOf<Name>): QueryFunction<Cached<Name>> =>
    async ({ queryKey }) => {
      const json = await send(name, asked);
      // Most answers are the same after a write. Comparing their text spares parsing them, and rendering them again.
      const known = queryClient.getQueryData<Cached<Name>>(queryKey);
      return known?.json === json ? known : { json, value: resultIn<Name>(json) };
    };
  return { queryKey: [name, request], queryFn: request === null ? skipToken : ask(request), structuralSharing: false };
}

/** Whether `useApi` would have an answer to this very request at once, if only an old one. */
export const isAnswered = <Name extends MethodName>(name: Name, request: RequestOf<Name>): boolean =>
  queryClient.getQueryData([name, request]) !== undefined;

/** The answer to a query, kept up to date as the workspace changes. A null request asks nothing yet. */
export function useApi<Name extends MethodName>(name: Name, request: RequestOf<Name> | null): Answer<ResultOf<Name>> {
  const { data, error, isFetching } = useQuery({
    ...apiQuery(name, request),
    placeholderData: request === null ? undefined : keepPreviousData,
  });
  return { data: error ? undefined : data?.value, problem: error ? problemOf(error) : undefined, loading: isFetching };
}

export interface Action<Name extends MethodName> {
  /** Resolves once the screens show the change: to the result, or to undefined if it failed or was cancelled. */
  readonly run: (request: RequestOf<Name>) => Promise<ResultOf<Name> | undefined>;
  readonly running: boolean;
  /** Why the last run failed. Cancelling is no failure. */
  readonly problem: Problem | undefined;
  readonly reset: () => void;
}

function reportable(error: unknown): Problem | undefined {
  const problem = error ? problemOf(error) : undefined;
  return problem?.code === 'cancelled' ? undefined : problem;
}

/** A command or a job. A failure is shown as a toast, unless the caller shows `problem` itself and says `inline`. */
export function useAction<Name extends MethodName>(name: Name, { inline = false } = {}): Action<Name> {
  const { mutateAsync, isPending, error, reset } = useMutation({
    mutationFn: (request: RequestOf<Name>) => call(name, request),
    onError(failure) {
      const problem = reportable(failure);
      if (problem && !inline) toastProblem(problem);
    },
    onSettled: () => queryClient.invalidateQueries(),
  });
  return {
    run: (request) => mutateAsync(request).catch(() => undefined),
    running: isPending,
    problem: reportable(error),
    reset,
  };
}
