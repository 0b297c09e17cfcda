import { useCallback, useMemo, useState, type ReactElement } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import type { SessionState } from '../../shared/contract/session.ts';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { useApi } from '../api/hooks.ts';
import { DeskContext, type Desk, type ScreenId, type Target } from '../components/desk.ts';
import { Loading, ProblemBanner } from '../components/feedback.tsx';
import { DropTarget } from '../components/file-drop.tsx';
import { ImportDialog } from '../import/import-dialog.tsx';
import { InterruptedJobs } from './interrupted-jobs.tsx';
import { useLeaveGuard } from './leave-guard.tsx';
import { useMenuActions } from './menu-actions.ts';
import { ReadAhead } from './read-ahead.ts';
import { Broken, ScreenStack, withVisit, type Visits } from './screen-stack.tsx';
import { Sidebar } from './sidebar.tsx';
import { TopBar } from './top-bar.tsx';

/** The portfolio that was chosen last in this workspace, remembered from launch to launch. */
function useChosenPortfolio(workspaceKey: string): [number, (id: number) => void] {
  const key = `portfolio ${workspaceKey}`;
  const [id, setId] = useState(() => Number(localStorage.getItem(key)));
  const choose = useCallback(
    (next: number) => {
      localStorage.setItem(key, String(next));
      setId(next);
    },
    [key],
  );
  return [id, choose];
}

export function Workstation({ session }: { readonly session: SessionState }): ReactElement {
  const { data: portfolios, problem } = useApi('portfolios.list', {});
  const [chosenId, choose] = useChosenPortfolio(session.workspace.key);
  const [asOf, setAsOf] = useState<IsoDate>();
  const [current, setCurrent] = useState<ScreenId>('overview');
  const [visits, setVisits] = useState<Visits>({ overview: { target: {}, count: 0 } });
  const [importing, setImporting] = useState<readonly File[]>();
  const { guard, question } = useLeaveGuard();

  // Every screen that has been opened renders again when this changes, so a mere change of screen must not change it.
  const desk = useMemo((): Desk => {
    function show(screen: ScreenId, target?: Target): void {
      setVisits((all) => withVisit(all, screen, target));
      setCurrent(screen);
      document.querySelector('main')?.scrollTo(0, 0);
    }
    const listed = portfolios ?? [];
    return {
      portfolios: listed,
      portfolio: listed.find(({ id }) => id === chosenId) ?? listed.find(({ simulated }) => !simulated) ?? listed[0],
      choosePortfolio: (id) => guard(() => choose(id)),
      asOf,
      navigate: (screen, target) => guard(() => show(screen, target)),
      openImport: () => setImporting((files) => files ?? []),
    };
  }, [portfolios, chosenId, choose, asOf, guard]);
  useMenuActions({ import: desk.openImport });

  return (
    <DeskContext value={desk}>
      <div className="shell">
        <Sidebar current={current} />
        <TopBar session={session} onAsOf={setAsOf} />
        <main tabIndex={-1}>
          <InterruptedJobs />
          <ProblemBanner problem={problem} />
          {portfolios ? <ScreenStack current={current} visits={visits} /> : !problem && <Loading />}
          <ErrorBoundary FallbackComponent={Broken} onReset={() => setImporting(undefined)}>
            {importing && <ImportDialog files={importing} onClose={() => setImporting(undefined)} />}
          </ErrorBoundary>
        </main>
      </div>
      <ErrorBoundary fallback={null}>
        <ReadAhead />
      </ErrorBoundary>
      <DropTarget otherwise={{ prompt: 'Drop to import prices', receive: setImporting }} />
      {question}
    </DeskContext>
  );
}
