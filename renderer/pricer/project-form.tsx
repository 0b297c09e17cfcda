import type { ReactElement } from 'react';
import { priceUnit, quoteValue, type MarketSpec } from '../../shared/domain/market.ts';
import {
  leaseOf,
  parseProduction,
  project as projectSchema,
  PROJECT_SIMULATION,
  type Project,
  type ProjectRequest,
} from '../../shared/domain/pricer/project.ts';
import { Banner } from '../components/feedback.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Disclosure, Panel, Toolbar } from '../components/layout.tsx';

/** What the user has typed. The production profile stays as text until it is valued. */
export interface ProjectDraft extends Project, Pick<ProjectRequest, 'rate' | 'simulation'> {
  readonly productionText: string;
}

const EXAMPLE_PRODUCTION = '0, 2m x3, 1.5m x2, 1m x2';

/** A field that about breaks even at `price`, in quoted units, to edit rather than start from nothing. */
export function exampleProject(market: MarketSpec, price: number): ProjectDraft {
  const production = parseProduction(EXAMPLE_PRODUCTION) ?? [];
  const rounded = (amount: number): number => Number(Math.abs(amount).toPrecision(2));
  const shareOfSales = (share: number): number =>
    rounded(share * price * quoteValue(market) * production.reduce((total, year) => total + year));
  const terms = {
    production,
    unitCost: rounded(0.55 * price),
    investment: shareOfSales(0.28),
    fixedCost: shareOfSales(0.008),
    upkeep: shareOfSales(0.003),
    shutCost: shareOfSales(0.002),
    restartCost: shareOfSales(0.002),
    abandonCost: shareOfSales(0.01),
  };
  return { ...projectSchema.parse(terms), productionText: EXAMPLE_PRODUCTION, simulation: PROJECT_SIMULATION };
}

const WIDTH = 128;

interface ProjectFormProps {
  readonly market: MarketSpec;
  readonly draft: ProjectDraft;
  readonly onChange: (change: Partial<ProjectDraft>) => void;
}

type Amount =
  | 'unitCost'
  | 'investment'
  | 'fixedCost'
  | 'upkeep'
  | 'shutCost'
  | 'restartCost'
  | 'abandonCost'
  | 'deferYears'
  | 'costGrowth'
  | 'decisionsPerYear';

export function ProjectForm({ market, draft, onChange }: ProjectFormProps): ReactElement {
  const bound = (name: Amount): { value: number; width: number; onChange: (value: number) => void } => ({
    value: draft[name],
    width: WIDTH,
    onChange: (value) => onChange({ [name]: value }),
  });
  const optional = (
    name: 'leaseYears' | 'rate',
  ): { value: number | undefined; width: number; onChange: (value: number) => void; onClear: () => void } => ({
    value: draft[name],
    width: WIDTH,
    onChange: (value) => onChange({ [name]: value }),
    onClear: () => onChange({ [name]: undefined }),
  });
  const { simulation } = draft;
  return (
    <>
      <Panel
        title="Field or mine"
        help={`It starts as an example, to be replaced with your own. Amounts are in ${market.currency}, at today’s prices.`}
      >
        <TextField
          label={`Output by year (${market.unit})`}
          help="From the investment on. 0, 2m x3 is a year of building, then three years of two million."
          value={draft.productionText}
          onChange={(productionText) => onChange({ productionText, production: parseProduction(productionText) ?? [] })}
        />
        {draft.production.length === 0 && (
          <Banner tone="warning">Write each year’s output with no thousands separators, such as 0, 2m, 500k x3.</Banner>
        )}
        <Toolbar>
          <NumberField label="Investment" min={0} {...bound('investment')} />
          <NumberField label={`Cost (${priceUnit(market)})`} min={0} {...bound('unitCost')} />
          <NumberField label="Fixed cost a year" min={0} {...bound('fixedCost')} />
          <NumberField
            label="Interest rate"
            help="The workspace’s rates if left empty."
            percent
            placeholder="Workspace"
            {...optional('rate')}
          />
        </Toolbar>
      </Panel>
      <Panel title="Its options">
        <Toolbar>
          <NumberField label="Years to defer" min={0} {...bound('deferYears')} />
          <NumberField
            label="Years of lease"
            help="From today. Output that is not produced by then is lost."
            min={1}
            placeholder={String(leaseOf(draft))}
            {...optional('leaseYears')}
          />
          <NumberField label="Cost to shut in" min={0} {...bound('shutCost')} />
          <NumberField label="Cost to restart" min={0} {...bound('restartCost')} />
          <NumberField label="Upkeep a year" help="While it is shut in." min={0} {...bound('upkeep')} />
          <NumberField
            label="Cost to abandon"
            help="Also paid at the end of its life. Negative where salvage exceeds it."
            {...bound('abandonCost')}
          />
        </Toolbar>
        <Disclosure summary="More">
          <Toolbar>
            <NumberField label="Cost growth" percent {...bound('costGrowth')} />
            <NumberField label="Decisions a year" integer min={1} max={12} {...bound('decisionsPerYear')} />
            <NumberField
              label="Paths"
              integer
              min={1000}
              width={WIDTH}
              value={simulation.paths}
              onChange={(paths) => onChange({ simulation: { ...simulation, paths } })}
            />
            <NumberField
              label="Seed"
              integer
              min={0}
              width={WIDTH}
              value={simulation.seed}
              onChange={(seed) => onChange({ simulation: { ...simulation, seed } })}
            />
          </Toolbar>
        </Disclosure>
      </Panel>
    </>
  );
}
