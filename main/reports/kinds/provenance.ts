import { countOf, formatLevel } from '../../../shared/domain/format.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import { REPORT_TITLES } from '../../../shared/domain/reports/reports.ts';
import type { RunHeader } from '../../../shared/domain/runs.ts';
import { drawsAtRandom, type SchemeId, type SchemeSettings } from '../../../shared/domain/schemes.ts';
import { describeNotice, gathered } from '../../../shared/views/notices/index.ts';
import { text, type Fact, type Report, type Section } from '../document.ts';

/** A report on a saved run. Its last section says how to reproduce it, starting with the run's own `settings`. */
export function reportOn(run: RunHeader, sections: readonly Section[], settings: readonly Fact[]): Report {
  const facts: Fact[] = [
    ['As-of date', run.asOf],
    ...settings,
    ['Markets', run.markets.join(', ')],
    ['Data fingerprint', run.fingerprint],
    ['Saved run', `${run.id}, made ${run.createdAt.slice(0, 16).replace('T', ' ')} UTC`],
    ['Program version', `Cantilever ${run.programVersion}`],
  ];
  const { subject, asOf, createdAt, simulated } = run;
  return {
    title: REPORT_TITLES[run.kind],
    subject,
    asOf,
    method: run.title,
    createdAt,
    simulated,
    sections: [...sections, { heading: 'How this was computed', blocks: [{ kind: 'facts', facts }] }],
  };
}

/** The settings that risk runs and backtests share. */
export function schemeFacts(schemes: readonly SchemeId[], settings: SchemeSettings): Fact[] {
  const { horizon, draws, seed, volatilityFloor, originOffset, calibrations } = settings;
  const use = drawsAtRandom(schemes, horizon) ? `with ${countOf(draws, 'draw')}` : 'unused: nothing is drawn at random';
  const facts: Fact[] = [
    ['Horizon', countOf(horizon, 'trading day')],
    ['Seed', `${seed}, ${use}`],
  ];
  if (volatilityFloor)
    facts.push(['Floor on FHS’s volatility', `${formatLevel(volatilityFloor)} of its long-run level`]);
  if (originOffset !== 0) facts.push(['Origin of the quadratic curve', `${originOffset} years back`]);
  if (calibrations.length > 0) facts.push(['Calibrations', calibrations.join(', ')]);
  return facts;
}

export function noticesSection(heading: string, notices: readonly Notice[]): Section {
  const items = gathered(notices).map(describeNotice);
  return { heading, blocks: [items.length > 0 ? { kind: 'list', items } : text('None.')] };
}
