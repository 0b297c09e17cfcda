import { Scale, Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { describePositionIn } from '../../shared/domain/portfolios/describe.ts';
import type { Position } from '../../shared/domain/positions.ts';
import { useApi } from '../api/hooks.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { EmptyState, Loaded } from '../components/feedback.tsx';
import { Columns, Panel, Row } from '../components/layout.tsx';
import { PositionDialog } from '../portfolios/position-dialog.tsx';
import type { Live } from './computed.tsx';
import { TrialEffect } from './trial-effect.tsx';
import { useTrial } from './trials.ts';

export function WhatIfTab({ live: { request } }: { readonly live: Live }): ReactElement {
  const [{ trades }, changeTrial] = useTrial(request.portfolioId);
  const onChange = (changed: readonly Position[]): void => changeTrial({ trades: changed });
  const [isAdding, setAdding] = useState(false);
  const answer = useApi('risk.whatIf', trades.length > 0 ? { ...request, trades: [...trades] } : null);
  const markets = useApi('markets.list', {}).data;
  const describe = (trade: Position): string =>
    describePositionIn(markets?.find(({ market }) => market.id === trade.market)?.market, trade);
  const add = (
    <Button kind={trades.length === 0 ? 'primary' : 'plain'} icon={Plus} onClick={() => setAdding(true)}>
      Try a trade
    </Button>
  );
  return (
    <>
      {trades.length === 0 ? (
        <EmptyState icon={Scale} title="What would a trade do?" action={add}>
          See VaR, ES and the limits with it before you deal. Nothing is saved until you add it to the portfolio.
        </EmptyState>
      ) : (
        <Columns widths={[1, 2]}>
          <Panel title="Trades on trial" actions={add}>
            {trades.map((trade, place) => (
              <Row key={place}>
                <IconButton
                  icon={X}
                  label={`Drop ${describe(trade)}`}
                  onClick={() => onChange(trades.filter((_, other) => other !== place))}
                />
                {describe(trade)}
              </Row>
            ))}
          </Panel>
          <Loaded answer={answer}>
            {(effect) => <TrialEffect answer={effect} portfolioId={request.portfolioId} onAdded={() => onChange([])} />}
          </Loaded>
        </Columns>
      )}
      {isAdding && (
        <PositionDialog
          title="Try a trade"
          submitLabel="Try it"
          onSubmit={(trade) => onChange([...trades, trade])}
          onClose={() => setAdding(false)}
        />
      )}
    </>
  );
}
