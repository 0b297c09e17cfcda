import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeProblem, type Problem } from '../../shared/domain/errors.ts';
import { observable, useObserved } from '../api/observable.ts';
import { IconButton } from './buttons.tsx';
import { Banner } from './feedback.tsx';

interface Toast {
  readonly text: string;
  readonly tone: 'good' | 'bad';
}

const SHOWN_MS = 5000;
const toasts = observable<readonly Toast[]>([]);

function replace(text: string, next?: Toast): void {
  toasts.set([...toasts.get().filter((other) => other.text !== text), ...(next ? [next] : [])]);
}

/** Confirms something that leaves no other trace on the screen. */
export function toast(text: string): void {
  replace(text, { text, tone: 'good' });
  setTimeout(() => replace(text), SHOWN_MS);
}

/** It stays until it is dismissed. */
export function toastProblem(problem: Problem): void {
  const text = describeProblem(problem);
  replace(text, { text, tone: 'bad' });
}

export function Toasts(): ReactElement {
  const shown = useObserved(toasts);
  return (
    <div className="toasts" aria-live="polite">
      {shown.map(({ text, tone }) => (
        <Banner key={text} tone={tone} action={<IconButton icon={X} label="Dismiss" onClick={() => replace(text)} />}>
          {text}
        </Banner>
      ))}
    </div>
  );
}
