import { useMemo, useRef, useState } from 'react';
import { problemOf } from '../../shared/domain/errors.ts';
import type { PositionText } from '../../shared/domain/portfolios/fields.ts';
import type {
  PositionChange,
  PositionEdit,
  RefusedEdit,
  StoredPosition,
} from '../../shared/domain/portfolios/portfolio.ts';
import { call } from '../api/client.ts';
import { queryClient } from '../api/hooks.ts';
import { toastProblem } from '../components/toasts.tsx';
import { useUnsavedEdits } from '../components/unsaved.ts';

type Step = readonly PositionChange[];

interface History {
  readonly done: readonly Step[];
  readonly undone: readonly Step[];
}

const STEPS_KEPT = 200;

export interface Editor {
  /** Saves all the edits as one step, or resolves to those that stopped it. */
  readonly edit: (edits: readonly PositionEdit[]) => Promise<readonly RefusedEdit[]>;
  readonly remove: (positions: readonly StoredPosition[]) => void;
  /** Undefined when there is no step to take. */
  readonly undo: (() => void) | undefined;
  readonly redo: (() => void) | undefined;
  /** What was typed and is not yet among the stored positions on the screen, by position. */
  readonly typed: ReadonlyMap<number, PositionText>;
}

const refresh = (): Promise<void> => queryClient.invalidateQueries();

const reversed = (step: Step): PositionChange[] =>
  step.map(({ id, before, after }) => ({ id, before: after, after: before })).reverse();

/** Each edit is saved at once, in the order it was made, and can be undone. */
export function useEditor(id: number): Editor {
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  // A queued step has to see the history as the steps before it left it, not as it was rendered.
  const history = useRef<History>({ done: [], undone: [] });
  const [shown, setShown] = useState<History>({ done: [], undone: [] });
  const [pending, setPending] = useState<readonly (readonly PositionEdit[])[]>([]);
  const [saving, setSaving] = useState(0);
  useUnsavedEdits(saving > 0);

  function keep(next: History): void {
    history.current = next;
    setShown(next);
  }
  const record = (step: Step): void =>
    keep({ done: [...history.current.done.slice(1 - STEPS_KEPT), step], undone: [] });

  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    setSaving((count) => count + 1);
    const result = queue.current.then(work).finally(() => setSaving((count) => count - 1));
    queue.current = result.catch(() => undefined);
    return result;
  }

  function change(work: () => Promise<void>): void {
    inTurn(work).then(refresh, (error: unknown) => toastProblem(problemOf(error)));
  }

  function travel(from: keyof History, to: keyof History): void {
    change(async () => {
      const { [from]: steps, [to]: others } = history.current;
      const step = steps.at(-1);
      if (!step) return;
      // A step that is refused, as after an import, would otherwise block those under it.
      keep({ ...history.current, [from]: steps.slice(0, -1) });
      const made = await call('portfolios.change', { id, changes: reversed(step) });
      keep({ ...history.current, [to]: [...others, made] });
    });
  }

  async function edit(edits: readonly PositionEdit[]): Promise<readonly RefusedEdit[]> {
    setPending((all) => [...all, edits]);
    const settle = (): void => setPending((all) => all.filter((other) => other !== edits));
    const refused = await inTurn(async () => {
      const outcome = await call('portfolios.edit', { id, edits: [...edits] });
      if ('refused' in outcome) return outcome.refused;
      record(outcome.changes);
      return [];
    }).catch((error: unknown) => [{ place: 0, problem: problemOf(error) }]);
    if (refused.length > 0) settle();
    else void refresh().then(settle);
    return refused;
  }

  const typed = useMemo(() => {
    const texts = new Map<number, PositionText>();
    for (const { id: position, text } of pending.flat()) {
      if (position !== undefined) texts.set(position, { ...texts.get(position), ...text });
    }
    return texts;
  }, [pending]);

  return {
    edit,
    remove(positions) {
      const changes = positions.map((stored) => ({ id: stored.id, before: stored.position, after: null }));
      change(async () => record(await call('portfolios.change', { id, changes })));
    },
    undo: shown.done.length > 0 ? () => travel('done', 'undone') : undefined,
    redo: shown.undone.length > 0 ? () => travel('undone', 'done') : undefined,
    typed,
  };
}
