import { sql as runs } from './001-runs.ts';
import { sql as markets } from './002-markets.ts';
import { sql as quotes } from './003-quotes.ts';
import { sql as portfolios } from './004-portfolios.ts';
import { sql as riskControls } from './005-risk-controls.ts';
import { sql as reports } from './006-reports.ts';
import { sql as runStates } from './007-run-states.ts';
import { sql as ownMarkets } from './008-own-markets.ts';
import { sql as surfaces } from './009-surfaces.ts';
import { sql as ledger } from './010-ledger.ts';
import { sql as derived } from './011-derived.ts';

/** A workspace's `user_version` counts how many of these it has had. A released one is never edited: add the next. */
export const MIGRATIONS: readonly string[] = [
  runs,
  markets,
  quotes,
  portfolios,
  riskControls,
  reports,
  runStates,
  ownMarkets,
  surfaces,
  ledger,
  derived,
];
