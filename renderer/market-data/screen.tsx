import { FileUp, FlaskConical, Plus } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/dates.ts';
import { countOf } from '../../shared/format.ts';
import { freshness } from '../../shared/markets/tables.ts';
import type { Coverage, MarketSummary } from '../../shared/markets/views.ts';
import { blankSpecification } from '../../shared/specifications.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { EmptyState, Loaded } from '../components/feedback.tsx';
import { Badge, SimulatedBadge } from '../components/figures.tsx';
import { Screen, Tabs } from '../components/layout.tsx';
import { ImportButton } from '../components/needs.tsx';
import { ImportHistory } from '../import/import-history.tsx';
import { CurveTab } from './curve-tab.tsx';
import { PricesTab, QuotesTab, ShapeTab } from './history-tabs.tsx';
import { QualityTab } from './quality-tab.tsx';
import { RatesTab } from './rates-tab.tsx';
import { SpecificationDialog } from './specification-dialog.tsx';
import { SpecificationTab } from './specification-tab.tsx';

function Reach({ prices }: { readonly prices: Coverage }): ReactElement {
  return (
    <>
      {prices.firstDate} to {prices.lastDate}
      {prices.daysBehind === null ? (
        <SimulatedBadge />
      ) : (
        <Badge tone={prices.daysBehind === 0 ? 'good' : 'warning'}>{freshness(prices)}</Badge>
      )}
    </>
  );
}

function NoPrices({ name, offerSample }: { readonly name: string; readonly offerSample: boolean }): ReactElement {
  const sample = useAction('markets.addSample');
  const actions = (
    <>
      <ImportButton primary />
      {offerSample && (
        <Button icon={FlaskConical} busy={sample.running} onClick={() => void sample.run({})}>
          Add a simulated market
        </Button>
      )}
    </>
  );
  return (
    <EmptyState icon={FileUp} title={`${name} has no prices yet`} action={actions}>
      Import its settlements from CSV or Excel, or drop the files on this window.
    </EmptyState>
  );
}

interface MarketTabsProps {
  readonly summary: MarketSummary;
  readonly offerSample: boolean;
  /** Undefined until the user picks one. */
  readonly tab: string | undefined;
  readonly onTab: (tab: string) => void;
}

function MarketTabs({ summary, offerSample, tab, onTab }: MarketTabsProps): ReactElement {
  const { market, prices } = summary;
  const { asOf } = useDesk();
  // A date chosen here holds until the top bar's changes.
  const [chosen, setChosen] = useState<{ date: IsoDate | undefined; asOf: IsoDate | undefined }>();
  const date = chosen && chosen.asOf === asOf ? chosen.date : asOf;
  const onDate = (next: IsoDate | undefined): void => setChosen({ date: next, asOf });
  const flags = useApi('quality.flags', prices && { market: market.id });
  const openFlags = flags.data?.filter((flag) => !flag.accepted).length ?? 0;

  function openCurve(on: IsoDate): void {
    onDate(on);
    onTab('curve');
  }
  const priced = (content: ReactNode): ReactNode =>
    prices ? content : <NoPrices name={market.name} offerSample={offerSample} />;
  const quality = <>Quality {openFlags > 0 && <Badge tone="warning">{countOf(openFlags, 'flag')}</Badge>}</>;
  const tabs = [
    { id: 'curve', label: 'Curve', content: priced(<CurveTab {...{ market, date, onDate }} />) },
    { id: 'prices', label: 'Prices', content: priced(<PricesTab market={market} />) },
    { id: 'shape', label: 'Shape', content: priced(<ShapeTab market={market} />) },
    { id: 'quotes', label: 'Quotes', content: priced(<QuotesTab market={market} onOpen={openCurve} />) },
    { id: 'quality', label: quality, content: priced(<QualityTab market={market} flags={flags} />) },
    { id: 'specification', label: 'Specification', content: <SpecificationTab summary={summary} /> },
    { id: 'imports', label: 'Imports', content: <ImportHistory market={market.id} /> },
    { id: 'rates', label: 'Rates', content: <RatesTab /> },
  ];
  // A lone nearby has no curve to show.
  const first = prices && prices.quoteCount === prices.dayCount ? 'prices' : 'curve';
  return <Tabs label="Market data" tabs={tabs} value={tab ?? first} onChange={onTab} />;
}

export function MarketDataScreen({ target }: ScreenProps): ReactElement {
  const markets = useApi('markets.list', {});
  const [chosen, choose] = useState(target.market);
  const [tab, setTab] = useState(target.tab);
  const [adding, setAdding] = useState(false);
  const summaries = markets.data ?? [];
  const summary = summaries.find(({ market }) => market.id === chosen) ?? summaries[0];
  const options = summaries.map(({ market, prices }) => ({
    value: market.id,
    label: `${market.id} · ${market.name}${prices ? '' : ' (no prices)'}`,
  }));
  const actions = (
    <>
      <SelectField
        label="Market"
        inline
        width={230}
        options={options}
        value={summary?.market.id ?? ''}
        onChange={choose}
      />
      <Button icon={Plus} onClick={() => setAdding(true)}>
        New market
      </Button>
      <ImportButton primary={!!summary?.prices} />
    </>
  );
  function showNew(id: string): void {
    choose(id);
    setTab('specification');
  }
  return (
    <Screen title="Market data" subtitle={summary?.prices && <Reach prices={summary.prices} />} actions={actions}>
      <Loaded answer={markets}>
        {() =>
          summary && (
            <MarketTabs
              key={summary.market.id}
              summary={summary}
              offerSample={summaries.every(({ prices }) => !prices)}
              tab={tab}
              onTab={setTab}
            />
          )
        }
      </Loaded>
      {adding && (
        <SpecificationDialog initial={blankSpecification('')} onSaved={showNew} onClose={() => setAdding(false)} />
      )}
    </Screen>
  );
}
