import type { ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { averagingOf } from '../../shared/domain/markets/options.ts';
import type { PositionEdit } from '../../shared/domain/portfolios/portfolio.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Banner } from '../components/feedback.tsx';
import { toastProblem } from '../components/toasts.tsx';
import type { Editor } from './editor.ts';
import type { GridRow } from './rows.ts';

interface SettlementOfferProps {
  readonly rows: readonly GridRow[];
  readonly editor: Editor;
}

/** Swaps and averages that were saved without a convention keep their meaning until the user takes their market's. */
export function SettlementOffer({ rows, editor }: SettlementOfferProps): ReactElement | false {
  const { data: markets = [] } = useApi('markets.list', {});
  const edits = rows.flatMap(({ id, position }): PositionEdit[] => {
    if ((position.type !== 'swap' && position.type !== 'average-option') || position.settlement) return [];
    const market = markets.find((summary) => summary.market.id === position.market)?.market;
    const usual = market && (position.type === 'swap' ? market.swapSettlement : averagingOf(market));
    return usual && usual !== 'average' ? [{ id, text: { settlesOn: usual } }] : [];
  });
  async function apply(chosen: readonly PositionEdit[]): Promise<void> {
    const [refused] = await editor.edit(chosen);
    if (refused) toastProblem(refused.problem);
  }
  const action = (
    <>
      <Button onClick={() => void apply(edits)}>Follow the market</Button>
      <Button onClick={() => void apply(edits.map(({ id }) => ({ id, text: { settlesOn: 'average' } })))}>
        Keep averages
      </Button>
    </>
  );
  return (
    edits.length > 0 && (
      <Banner action={action}>
        Choose how to settle {countOf(edits.length, 'position')} saved as a plain monthly average. Either choice can be
        undone.
      </Banner>
    )
  );
}
