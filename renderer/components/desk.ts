import { createContext, useContext } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { required } from '../../shared/domain/errors.ts';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';

export type ScreenId =
  | 'overview'
  | 'market-data'
  | 'portfolios'
  | 'risk'
  | 'backtests'
  | 'models'
  | 'pricer'
  | 'reports'
  | 'audit'
  | 'record';

/** Where on a screen to go. A screen reads the parts that mean something to it. */
export interface Target {
  readonly tab?: string;
  readonly runId?: number;
  readonly market?: string;
}

/** What the top bar has chosen, and the ways from one screen to another. */
export interface Desk {
  readonly portfolios: readonly PortfolioSummary[];
  /** Undefined only when the workspace has none. */
  readonly portfolio: PortfolioSummary | undefined;
  readonly choosePortfolio: (id: number) => void;
  /** Undefined stands for the latest prices. */
  readonly asOf: IsoDate | undefined;
  /** With a target the screen starts afresh there; without one it is as the user left it. */
  readonly navigate: (screen: ScreenId, target?: Target) => void;
  readonly openImport: () => void;
}

export const DeskContext = createContext<Desk | undefined>(undefined);

export function useDesk(): Desk {
  return required(useContext(DeskContext), 'The desk');
}

export interface ScreenProps {
  /** For the screen's initial state. */
  readonly target: Target;
}
