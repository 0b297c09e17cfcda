import { useIsFetching, useIsMutating, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import { apiQuery } from '../api/hooks.ts';
import { useJobs } from '../api/jobs.ts';
import { useDesk } from '../components/desk.ts';
import { useChartLibrary, useGridLibrary } from '../components/libraries.ts';

/** Longer than the gap between one of a screen's requests and the next. */
const QUIET_MS = 200;

function useIsQuiet(): boolean {
  const isBusy = useIsFetching() + useIsMutating() + useJobs().length > 0;
  const [isQuiet, setQuiet] = useState(false);
  if (isBusy && isQuiet) setQuiet(false);
  useEffect(() => {
    if (isBusy) return undefined;
    const timer = setTimeout(() => setQuiet(true), QUIET_MS);
    return () => clearTimeout(timer);
  }, [isBusy]);
  return isQuiet;
}

/** Asks when it is this request's turn, unless the answer is known. Returns it, and whether the turn has passed on. */
function useAhead<Name extends MethodName>(
  name: Name,
  request: RequestOf<Name> | null,
  isTurn: boolean,
): [answer: ResultOf<Name> | undefined, isNextTurn: boolean] {
  const { data, isStale, isError } = useQuery({
    ...apiQuery(name, request),
    enabled: (query) => isTurn && request !== null && query.state.status !== 'error',
  });
  return [data?.value, isTurn && (isError || !isStale)];
}

/**
 * With many positions, Portfolios and Reports would each take a second to open. So what they open with is asked for
 * while nothing else is going on, one thing at a time, which leaves a thread free for the user.
 */
export function ReadAhead(): null {
  const { portfolio, asOf } = useDesk();
  const id = portfolio?.count ? portfolio.id : undefined;
  const isQuiet = useIsQuiet();
  useChartLibrary();
  useGridLibrary(isQuiet);
  const [, isValued] = useAhead('portfolios.value', id ? { id, asOf } : null, isQuiet);
  const [current, isChecked] = useAhead('risk.current', id ? { portfolioId: id, asOf } : null, isValued);
  useAhead('reports.preview', current?.run ? { runId: current.run.id } : null, isChecked);
  return null;
}
