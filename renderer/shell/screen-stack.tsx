import { Activity, memo, type ReactElement, type ReactNode } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { Button } from '../components/buttons.tsx';
import type { ScreenId, Target } from '../components/desk.ts';
import { Banner } from '../components/feedback.tsx';
import { SCREENS } from './screens.ts';

/** A screen that has been opened. A new `count` starts it afresh. */
export interface Visit {
  readonly target: Target;
  readonly count: number;
}
export type Visits = Partial<Record<ScreenId, Visit>>;

/** With a target the screen starts afresh. Without one it is opened only if it has not been. */
export function withVisit(visits: Visits, screen: ScreenId, target?: Target): Visits {
  const last = visits[screen];
  return last && !target ? visits : { ...visits, [screen]: { target: target ?? {}, count: (last?.count ?? 0) + 1 } };
}

/** Hiding or showing a screen does not render it again. */
const VIEWS = SCREENS.map(({ id, View }) => ({ id, View: memo(View) }));

export function Broken({ resetErrorBoundary }: FallbackProps): ReactElement {
  return (
    <Banner tone="bad" action={<Button onClick={() => resetErrorBoundary()}>Try again</Button>}>
      This part of Cantilever met a fault of its own. The other screens and your data are not affected. The log, under
      Help, has the details.
    </Banner>
  );
}

/** Screens that were opened keep their state while hidden, but ask for nothing. A fault in one stays in it. */
export function ScreenStack({ current, visits }: { readonly current: ScreenId; readonly visits: Visits }): ReactNode {
  return VIEWS.map(({ id, View }) => {
    const visit = visits[id];
    return (
      visit && (
        <Activity key={`${id} ${visit.count}`} mode={id === current ? 'visible' : 'hidden'}>
          <ErrorBoundary FallbackComponent={Broken}>
            <View target={visit.target} />
          </ErrorBoundary>
        </Activity>
      )
    );
  });
}
