import { useIsFetching, useIsMutating, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import { ranking } from '../../shared/domain/models/ranking.ts';
import { apiQuery } from '../api/hooks.ts';
import { useJobs } from '../api/jobs.ts';
import { useDesk } from '../components/desk.ts';
import { useChartLibrary, useGridLibrary } from '../components/libraries.ts';
import { gridRowsOf } from '../portfolios/rows.ts';
import { NEW_TICKET, requestOf } from '../pricer/ticket.ts';

/** Longer than the gap between one of a screen's requests and the next. */
const QUIET_MS = 150;
/** A user who goes straight on from the first screen would otherwise wait behind the reading. */
const FIRST_QUIET_MS = 800;

function useIsQuiet(): boolean {
  const isBusy = useIsFetching() + useIsMutating() + useJobs().length > 0;
  const [isQuiet, setQuiet] = useState(false);
  const [wait, setWait] = useState(FIRST_QUIET_MS);
  if (isBusy && isQuiet) setQuiet(false);
  if (isQuiet && wait !== QUIET_MS) setWait(QUIET_MS);
  useEffect(() => {
    if (isBusy) return undefined;
    const timer = setTimeout(() => setQuiet(true), wait);
    return () => clearTimeout(timer);
  }, [isBusy, wait]);
  return isQuiet;
}

/** Asks when it is this request's turn, unless the answer is known. `isDone` passes the turn on. */
function useAhead<Name extends MethodName>(
  name: Name,
  request: RequestOf<Name> | null,
  isTurn: boolean,
): { answer: ResultOf<Name> | undefined; isDone: boolean } {
  const { data, isStale, isError } = useQuery({
    ...apiQuery(name, request),
    enabled: (query) => isTurn && request !== null && query.state.status !== 'error',
  });
  return { answer: data?.value, isDone: isTurn && (isError || !isStale) };
}

/**
 * In a large workspace some screens would take up to a second to open. So the slow answers that they open with are
 * asked for while nothing else is going on, one at a time, which leaves a thread free for the user.
 */
export function ReadAhead(): null {
  const { portfolio, asOf } = useDesk();
  const id = portfolio?.count ? portfolio.id : undefined;
  const market = portfolio?.markets[0];
  const isQuiet = useIsQuiet();
  useChartLibrary();
  useGridLibrary(isQuiet);

  const valued = useAhead('portfolios.value', id ? { id, asOf } : null, isQuiet);
  useEffect(() => {
    if (valued.answer) gridRowsOf(valued.answer);
  }, [valued.answer]);
  const current = useAhead('risk.current', id ? { portfolioId: id, asOf } : null, valued.isDone);
  const run = current.answer?.run;
  const report = useAhead('reports.preview', run ? { runId: run.id } : null, current.isDone);
  const markets = useAhead('markets.list', {}, report.isDone);
  const [first] = markets.answer ?? [];
  const flags = useAhead('quality.flags', first?.prices ? { market: first.market.id } : null, markets.isDone);
  const quote = useAhead('pricer.quote', market ? requestOf(NEW_TICKET, market, asOf) : null, flags.isDone);
  const models = useAhead('models.list', {}, quote.isDone);
  const [best] = ranking((models.answer ?? []).filter(({ subject }) => subject === market));
  useAhead('models.day', best ? { id: best.run.id } : null, models.isDone);
  return null;
}
