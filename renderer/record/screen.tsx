import { useState, type ReactElement } from 'react';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { Subtitle } from '../components/figures.tsx';
import { Screen, Tabs } from '../components/layout.tsx';
import { NeedsPositions } from '../components/needs.tsx';
import { ImportsTab, TradesTab } from './ledger-tabs.tsx';
import { BreachesTab, DaysTab, ReportedBacktestTab } from './official-tabs.tsx';
import { PnlTab } from './pnl-tab.tsx';

export function RecordScreen({ target }: ScreenProps): ReactElement {
  const { portfolio } = useDesk();
  const [chosen, setTab] = useState(target.tab);
  if (!portfolio || !(portfolio.count > 0 || portfolio.ledger)) {
    return (
      <Screen title="Record">
        <NeedsPositions />
      </Screen>
    );
  }
  const own = { portfolioId: portfolio.id };
  const tabs = [
    { id: 'pnl', label: 'P&L', content: <PnlTab portfolio={portfolio} /> },
    { id: 'days', label: 'Official days', content: <DaysTab {...own} /> },
    { id: 'breaches', label: 'Breaches', content: <BreachesTab {...own} /> },
    { id: 'backtest', label: 'Reported backtest', content: <ReportedBacktestTab {...own} /> },
    ...(portfolio.ledger === 'trades' ? [{ id: 'trades', label: 'Trades', content: <TradesTab {...own} /> }] : []),
    ...(portfolio.ledger ? [{ id: 'imports', label: 'Imports', content: <ImportsTab {...own} /> }] : []),
  ];
  return (
    <Screen title="Record" subtitle={<Subtitle parts={[portfolio.name]} simulated={portfolio.simulated} />}>
      <Tabs
        key={portfolio.id}
        label="The record"
        tabs={tabs}
        value={tabs.find(({ id }) => id === chosen)?.id ?? 'pnl'}
        onChange={setTab}
      />
    </Screen>
  );
}
