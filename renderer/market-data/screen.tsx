import { Plus } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { countOf } from '../../shared/domain/format.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { blankSpecification } from '../../shared/domain/specifications.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { Loaded } from '../components/feedback.tsx';
import { Badge } from '../components/figures.tsx';
import { Screen, Tabs } from '../components/layout.tsx';
import { FreshnessBadge, hasCurve, summaryOption } from '../components/markets.tsx';
import { ImportButton, NeedsPrices } from '../components/needs.tsx';
import { ImportHistory } from '../import/import-history.tsx';
import { CurveTab } from './curve-tab.tsx';
import { PricesTab, QuotesTab, ShapeTab } from './history-tabs.tsx';
import { QualityTab } from './quality-tab.tsx';
import { RatesTab } from './rates-tab.tsx';
import { SpecificationDialog } from './specification-dialog.tsx';
import { SpecificationTab } from './specification-tab.tsx';
import { VolatilityTab } from './volatility-tab.tsx';

interface MarketTabsProps {
  readonly summary: MarketSummary;
  /** Undefined until the user picks one. */
  readonly tab: string | undefined;
  readonly onTab: (tab: string) => void;
  readonly onMarket: (market: string) => void;
}

function MarketTabs({ summary, tab, onTab, onMarket }: MarketTabsProps): ReactElement {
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
    prices ? content : <NeedsPrices title={`${market.name} has no prices yet`} />;
  const quality = <>Quality {openFlags > 0 && <Badge tone="warning">{countOf(openFlags, 'flag')}</Badge>}</>;
  const tabs = [
    { id: 'curve', label: 'Curve', content: priced(<CurveTab {...{ market, date, onDate }} />) },
    { id: 'prices', label: 'Prices', content: priced(<PricesTab market={market} />) },
    { id: 'shape', label: 'Shape', content: priced(<ShapeTab market={market} />) },
    { id: 'quotes', label: 'Quotes', content: priced(<QuotesTab market={market} onOpen={openCurve} />) },
    { id: 'volatility', label: 'Volatility', content: <VolatilityTab {...{ market, date, onDate }} /> },
    { id: 'quality', label: quality, content: priced(<QualityTab market={market} flags={flags} />) },
    {
      id: 'specification',
      label: 'Specification',
      content: <SpecificationTab summary={summary} onImported={onMarket} />,
    },
    { id: 'imports', label: 'Imports', content: <ImportHistory market={market.id} /> },
    { id: 'rates', label: 'Rates', content: <RatesTab /> },
  ];
  const first = prices && !hasCurve(prices) ? 'prices' : 'curve';
  return <Tabs label="Market data" tabs={tabs} value={tab ?? first} onChange={onTab} />;
}

export function MarketDataScreen({ target }: ScreenProps): ReactElement {
  const markets = useApi('markets.list', {});
  const [chosen, choose] = useState(target.market);
  const [tab, setTab] = useState(target.tab);
  const [adding, setAdding] = useState(false);
  const summaries = markets.data ?? [];
  const summary = summaries.find(({ market }) => market.id === chosen) ?? summaries[0];
  const subtitle = summary?.prices && (
    <>
      {summary.prices.firstDate} to {summary.prices.lastDate}
      <FreshnessBadge prices={summary.prices} />
    </>
  );
  const actions = (
    <>
      <SelectField
        label="Market"
        inline
        width={230}
        options={summaries.map(summaryOption)}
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
    <Screen title="Market data" subtitle={subtitle} actions={actions}>
      <Loaded answer={markets}>
        {() =>
          summary && <MarketTabs key={summary.market.id} summary={summary} tab={tab} onTab={setTab} onMarket={choose} />
        }
      </Loaded>
      {adding && (
        <SpecificationDialog initial={blankSpecification('')} onSaved={showNew} onClose={() => setAdding(false)} />
      )}
    </Screen>
  );
}
