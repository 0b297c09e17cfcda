import { Activity } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { countOf, formatNumber, percent } from '../../shared/domain/format.ts';
import type { MarketSpec } from '../../shared/domain/market.ts';
import { SURFACE_FLAG_LABELS, termLabel } from '../../shared/domain/surfaces.ts';
import type { SurfaceFlag, SurfaceFlagKind, SurfaceView } from '../../shared/domain/surfaces.ts';
import {
  impliedAndRealisedChart,
  SMILE_COLUMNS,
  smileChart,
  SURFACE_FLAG_COLUMNS,
  termStructureChart,
} from '../../shared/views/markets/surfaces.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { EmptyState, Loaded } from '../components/feedback.tsx';
import { DateField } from '../components/fields.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Columns, Toolbar } from '../components/layout.tsx';

interface TabProps {
  readonly market: MarketSpec;
  readonly date: IsoDate | undefined;
  readonly onDate: (date: IsoDate | undefined) => void;
}

const CHART_HEIGHT = 260;
/** More smiles than this on one chart cannot be told apart. */
const MOST_SMILES = 6;
const TENORS = [
  { value: 30, label: '1 month' },
  { value: 91, label: '3 months' },
  { value: 182, label: '6 months' },
  { value: 365, label: '1 year' },
];

function History({ market }: Pick<TabProps, 'market'>): ReactElement {
  const [tenorDays, setTenorDays] = useState(91);
  const answer = useApi('surfaces.history', { market: market.id, tenorDays });
  const spec = useMemo(() => answer.data && impliedAndRealisedChart(answer.data), [answer.data]);
  const tenor = <SelectField label="Term" inline options={TENORS} value={tenorDays} onChange={setTenorDays} />;
  return (
    <Loaded answer={answer}>
      {() => spec && spec.series.length > 0 && <Chart spec={spec} height={CHART_HEIGHT} actions={tenor} />}
    </Loaded>
  );
}

function Flags({
  market,
  onDate,
  flags,
}: Omit<TabProps, 'date'> & { readonly flags: readonly SurfaceFlag[] }): ReactNode {
  const [kind, setKind] = useState<SurfaceFlagKind>();
  const [chosenId, choose] = useState<string>();
  const resolve = useAction('surfaces.resolve');
  const shown = useMemo(() => flags.filter((flag) => !kind || flag.kind === kind), [flags, kind]);
  if (flags.length === 0) return null;
  const chosen = shown.find(({ id }) => id === chosenId);
  const targets = chosen ? [chosen] : kind ? shown : [];
  const open = targets.filter(({ status }) => status === 'open');
  const settled = targets.filter(({ status }) => status === 'accepted' || status === 'excluded');
  const offers = [
    ['exclude', 'Exclude', open],
    ['accept', 'Accept', open],
    ['reopen', 'Reopen', settled],
  ] as const;
  const kinds = [...new Set(flags.map((flag) => flag.kind))].map((value) => ({
    value,
    label: `${SURFACE_FLAG_LABELS[value]} (${flags.filter((flag) => flag.kind === value).length})`,
  }));
  function show(next: SurfaceFlagKind | undefined): void {
    setKind(next);
    choose(undefined);
  }
  function look({ id, from }: SurfaceFlag): void {
    choose(id);
    onDate(from);
  }
  const actions = (
    <>
      {offers.map(
        ([action, label, due]) =>
          due.length > 0 && (
            <Button
              key={action}
              disabled={resolve.running}
              onClick={() => void resolve.run({ market: market.id, flags: due.map(({ id }) => id), action })}
            >
              {label} {due.length > 1 && `all ${due.length}`}
            </Button>
          ),
      )}
      <SelectField
        label="Show"
        inline
        options={[{ value: undefined, label: `All (${flags.length})` }, ...kinds]}
        value={kind}
        onChange={show}
      />
    </>
  );
  return (
    <DataGrid
      title={`${market.id} surface flags`}
      help="Absurd smiles are always left out, and others only if you say so. Open a row to see its day, or show one kind to act on all of it."
      columns={SURFACE_FLAG_COLUMNS}
      rows={shown}
      maxRows={6}
      actions={actions}
      isCurrent={(flag) => flag === chosen}
      onOpen={look}
    />
  );
}

function Smiles({ surface }: { readonly surface: NonNullable<SurfaceView['surface']> }): ReactElement {
  const { date, smiles } = surface;
  const [term, setTerm] = useState<string>();
  const chosen = smiles.find((smile) => smile.term === term);
  const specs = useMemo(
    () => ({
      smiles: smileChart(date, chosen ? [chosen] : smiles.slice(0, MOST_SMILES)),
      terms: termStructureChart(date, smiles),
    }),
    [date, smiles, chosen],
  );
  const options = [
    { value: undefined, label: smiles.length > MOST_SMILES ? `First ${MOST_SMILES}` : 'All' },
    ...smiles.map((smile) => ({ value: smile.term, label: termLabel(smile.term) })),
  ];
  const choice = <SelectField label="Term" inline options={options} value={chosen?.term} onChange={setTerm} />;
  return (
    <Columns>
      <Chart spec={specs.smiles} height={CHART_HEIGHT} actions={choice} />
      <Chart spec={specs.terms} height={CHART_HEIGHT} />
    </Columns>
  );
}

function ProxyChoice({ market, view }: Pick<TabProps, 'market'> & { readonly view: SurfaceView }): ReactElement {
  const save = useAction('surfaces.setProxy');
  const options = [
    { value: undefined, label: 'Realised volatility' },
    ...view.others.map((id) => ({ value: id, label: `${id} surface` })),
  ];
  return (
    <SelectField
      label="Missing moves come from"
      help="On past days when this market's surface has no move, scenarios take this one's."
      inline
      options={options}
      value={view.proxy ?? undefined}
      onChange={(proxy) => void save.run({ market: market.id, proxy: proxy ?? null })}
    />
  );
}

export function VolatilityTab({ market, date, onDate }: TabProps): ReactElement {
  const { openImport } = useDesk();
  const answer = useApi('surfaces.read', { market: market.id, date });
  const flags = useApi('surfaces.flags', { market: market.id });
  const open = flags.data?.filter(({ status }) => status === 'open').length;
  function content(view: SurfaceView): ReactElement {
    const { surface } = view;
    const proxy = <ProxyChoice market={market} view={view} />;
    if (!surface) {
      const action = (
        <>
          <Button onClick={openImport}>Import volatilities</Button>
          {view.others.length > 0 && proxy}
        </>
      );
      return (
        <>
          <EmptyState icon={Activity} title={`${market.name} has no volatility surface yet`} action={action}>
            Import implied volatilities or option settlements, and options are marked to them each day. Until then, each
            needs a volatility or a premium of its own.
          </EmptyState>
          <History market={market} />
        </>
      );
    }
    const ends = [...new Set([surface.smiles[0], surface.smiles.at(-1)])].filter((smile) => smile !== undefined);
    return (
      <>
        <Toolbar>
          <DateField label="Date" inline value={surface.date} onChange={onDate} />
          {proxy}
        </Toolbar>
        <Stats>
          {ends.map(({ term, atTheMoney }) => (
            <Stat key={term} label={`${termLabel(term)} at the money`} value={formatNumber(atTheMoney, percent(1))} />
          ))}
          <Stat
            label={surface.market === market.id ? 'History' : `History of ${surface.market}`}
            value={countOf(surface.dayCount, 'day')}
            detail={`${surface.firstDate} to ${surface.lastDate}`}
          />
          {open !== undefined && (
            <Stat label="Open flags" value={String(open)} tone={open > 0 ? 'warning' : undefined} />
          )}
        </Stats>
        <Smiles surface={surface} />
        <History market={market} />
        <DataGrid
          title={`${surface.market} smiles on ${surface.date}`}
          columns={SMILE_COLUMNS}
          rows={surface.smiles}
          maxRows={8}
        />
        <Loaded answer={flags}>{(found) => <Flags market={market} onDate={onDate} flags={found} />}</Loaded>
      </>
    );
  }
  return <Loaded answer={answer}>{content}</Loaded>;
}
