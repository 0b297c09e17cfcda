import { useEffect, useState, type ReactElement } from 'react';
import type { SessionState } from '../../shared/contract/session.ts';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { call, onSessionEvent } from '../api/client.ts';
import { queryClient } from '../api/hooks.ts';
import { Loading, ProblemBanner } from '../components/feedback.tsx';
import { Row } from '../components/layout.tsx';
import { HelpMenu } from './help-menu.tsx';
import { WorkspaceMenu } from './workspace-menu.tsx';
import { Workstation } from './workstation.tsx';

/** Follows the session from one workspace to the next. Nothing of one is ever shown in another. */
export function App(): ReactElement {
  const [session, setSession] = useState<SessionState>();
  const [problem, setProblem] = useState<Problem>();

  useEffect(() => {
    const load = (): void =>
      void call('session.state', {}).then(setSession, (error: unknown) => setProblem(problemOf(error)));
    load();
    return onSessionEvent((event) => {
      if (event.type !== 'workspace-opened') return;
      setSession(undefined);
      queryClient.clear();
      load();
    });
  }, []);

  if (session?.problem === null) return <Workstation key={session.workspace.key} session={session} />;
  return (
    <main className="start stack">
      <h1>Cantilever</h1>
      <ProblemBanner problem={problem ?? session?.problem} />
      {!session && !problem && <Loading>Opening the workspace…</Loading>}
      {session && (
        <Row>
          <WorkspaceMenu session={session} label="Choose another workspace" />
          <HelpMenu />
        </Row>
      )}
    </main>
  );
}
