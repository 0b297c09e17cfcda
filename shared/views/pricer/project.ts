import type { ChartSpec } from '../../contract/chart-spec.ts';
import { countOf, formatNumber, money, percent } from '../../domain/format.ts';
import { priceFormat, priceUnit } from '../../domain/market.ts';
import type { Decision, ProjectValuation, RealOption } from '../../domain/pricer/project.ts';
import type { Column } from '../table.ts';

const OPTION_NAMES: Readonly<Record<RealOption, string>> = {
  defer: 'Defer',
  shutIn: 'Shut in and restart',
  abandon: 'Abandon',
  all: 'All together',
};

export function optionColumns({ market, value, options }: ProjectValuation): Column<RealOption>[] {
  const format = money(market.currency);
  return [
    { header: 'Option', value: (option) => OPTION_NAMES[option] },
    {
      header: 'Worth',
      value: (option) => options[option].value,
      format,
      help: 'What it adds to the value as it stands. Options overlap, so together they are worth less than their sum.',
    },
    { header: 'Standard error', value: (option) => options[option].standardError, format },
    { header: 'Project with it', value: (option) => value + options[option].value, format },
  ];
}

const DECISION_WORDS: Readonly<Record<Decision, { rule: string; yes: string; no: string }>> = {
  breakEven: { rule: 'As it stands, it pays above', yes: 'It pays', no: 'It loses' },
  invest: { rule: 'Invest at once above', yes: 'Invest', no: 'Do not invest yet' },
  shutIn: { rule: 'Once built, shut in below', yes: 'Stop producing', no: 'Do not shut in' },
  restart: { rule: 'Once shut in, restart above', yes: 'Restart', no: 'Do not restart' },
  abandon: { rule: 'Abandon below', yes: 'Abandon', no: 'Keep it' },
};

export const verdictOn = ({ triggers }: ProjectValuation, decision: Decision): string =>
  DECISION_WORDS[decision][triggers[decision].now ? 'yes' : 'no'];

export function triggerColumns(valuation: ProjectValuation): Column<Decision>[] {
  const { market, triggers, spot } = valuation;
  const format = priceFormat(market);
  return [
    { header: 'Decision', value: (decision) => DECISION_WORDS[decision].rule },
    {
      header: `Spot price (${priceUnit(market)})`,
      value: (decision) => triggers[decision].price,
      format,
      help: 'Today, with the rest of the curve moved as the model expects. Empty where the decision is the same from a quarter of today’s price to four times it.',
    },
    { header: `At today’s ${formatNumber(spot, format)}`, value: (decision) => verdictOn(valuation, decision) },
  ];
}

export function projectFacts({
  market,
  asOf,
  model,
  project,
  rate,
  quotedTo,
  simulation,
}: ProjectValuation): [label: string, value: string][] {
  const output = Math.round(project.production.reduce((total, year) => total + year, 0));
  return [
    ['Model', model],
    ['Curve', `${market.id} on ${asOf}, quoted to ${quotedTo} and then the model’s`],
    ['Output', `${countOf(output, market.unit, market.unit)} in ${countOf(project.production.length, 'year')}`],
    ['Years to defer, and of lease', `${project.deferYears} and ${project.leaseYears}`],
    ['Interest rate', formatNumber(rate, percent(2))],
    [
      'Simulation',
      `${countOf(simulation.paths, 'path')}, seed ${simulation.seed}, ${countOf(project.decisionsPerYear, 'decision')} a year`,
    ],
  ];
}

export function projectChart({ market, bySpot, spot, triggers }: ProjectValuation): ChartSpec {
  const invest = triggers.invest.price;
  const isDrawn =
    invest !== null && bySpot.some((point) => point.spot > invest) && bySpot.some((point) => point.spot < invest);
  return {
    title: 'Value against today’s spot price',
    x: { kind: 'number', title: `Spot price (${priceUnit(market)})`, format: priceFormat(market) },
    y: { kind: 'number', title: `Value (${market.currency})`, format: money(market.currency) },
    series: [
      {
        kind: 'line',
        name: 'With its options',
        colour: 0,
        points: bySpot.map((point) => [point.spot, point.withOptions]),
      },
      {
        kind: 'line',
        name: 'As it stands',
        colour: 1,
        dashed: true,
        points: bySpot.map((point) => [point.spot, point.value]),
      },
    ],
    rules: [
      { axis: 'x', at: spot, label: 'Today' },
      ...(isDrawn ? [{ axis: 'x', at: invest, label: 'Invest' } as const] : []),
    ],
  };
}
