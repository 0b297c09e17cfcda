import { Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { MarketSpec } from '../../shared/domain/market.ts';
import { curveFacts, unitOf, volatilityFacts } from '../../shared/views/pricer/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Segmented, SelectField } from '../components/choices.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { Loaded } from '../components/feedback.tsx';
import { Facts, Subtitle } from '../components/figures.tsx';
import { Columns, Panel, Screen, Stack } from '../components/layout.tsx';
import { marketOption } from '../components/markets.tsx';
import { NeedsPrices } from '../components/needs.tsx';
import { AddDialog } from './add-dialog.tsx';
import { ModelForm } from './model-form.tsx';
import type { ProjectDraft } from './project-form.tsx';
import { QuoteView } from './quote-view.tsx';
import { RealOptions } from './real-options.tsx';
import { FOR_ANOTHER_MARKET, NEW_TICKET, requestOf, type ChangeTicket } from './ticket.ts';
import { TradeForm } from './trade-form.tsx';

const SUBJECTS = [
  { value: 'derivative', label: 'Derivatives' },
  { value: 'project', label: 'Real options' },
] as const;

interface PricerProps {
  readonly markets: readonly MarketSpec[];
  readonly initial: MarketSpec;
}

function Pricer({ markets, initial }: PricerProps): ReactElement {
  const { asOf } = useDesk();
  const [chosen, setChosen] = useState(initial.id);
  const [ticket, setTicket] = useState(NEW_TICKET);
  const [subject, setSubject] = useState<'derivative' | 'project'>('derivative');
  const [projects, setProjects] = useState<Readonly<Record<string, ProjectDraft>>>({});
  const [isAdding, setAdding] = useState(false);
  const market = markets.find(({ id }) => id === chosen) ?? initial;
  const answer = useApi('pricer.quote', subject === 'derivative' ? requestOf(ticket, market.id, asOf) : null);
  const quote = answer.data;
  const change: ChangeTicket = (changes) => setTicket((before) => ({ ...before, ...changes }));
  const form = { ticket, change, market: market.id, quote };

  function chooseMarket(id: string): void {
    setChosen(id);
    change(FOR_ANOTHER_MARKET);
  }

  const choices = (
    <>
      <Segmented label="Price" inline options={SUBJECTS} value={subject} onChange={setSubject} />
      <SelectField
        label="Market"
        inline
        options={markets.map(marketOption)}
        value={market.id}
        onChange={chooseMarket}
      />
    </>
  );
  if (subject === 'project') {
    const onEdit = (draft: ProjectDraft): void => setProjects({ ...projects, [market.id]: draft });
    return (
      <RealOptions key={market.id} market={market} choices={choices} edited={projects[market.id]} onEdit={onEdit} />
    );
  }

  return (
    <Screen
      title="Pricer"
      subtitle={
        <Subtitle parts={[market.name, quote?.listing && `as of ${quote.listing.asOf}`]} simulated={market.simulated} />
      }
      actions={
        <>
          {choices}
          <Button kind="primary" icon={Plus} disabled={!quote || answer.loading} onClick={() => setAdding(true)}>
            Add to portfolio
          </Button>
        </>
      }
    >
      <Columns widths={['296px', 1]}>
        <Stack>
          <TradeForm {...form} asOf={asOf} />
          <ModelForm {...form} problem={answer.problem} />
          {quote && (
            <>
              <Panel title="Behind the price">
                <Facts items={curveFacts(quote)} />
              </Panel>
              <Panel
                title="Volatilities in use"
                help={`Standard deviations in ${unitOf(quote)}, not per cent. Those of the factors are over a year.`}
              >
                <p className="muted">{quote.volatilitySource}</p>
                <Facts items={volatilityFacts(quote)} />
              </Panel>
            </>
          )}
        </Stack>
        <Stack>
          <Loaded answer={answer}>{(priced) => <QuoteView quote={priced} />}</Loaded>
        </Stack>
      </Columns>
      {isAdding && quote?.listing && (
        <AddDialog quote={quote} listing={quote.listing} onClose={() => setAdding(false)} />
      )}
    </Screen>
  );
}

export function PricerScreen({ target }: ScreenProps): ReactElement {
  const { portfolio } = useDesk();
  const listed = useApi('markets.list', {});
  const markets = (listed.data ?? []).flatMap(({ market, prices }) => (prices ? [market] : []));
  const initial = markets.find(({ id }) => id === (target.market ?? portfolio?.markets[0])) ?? markets[0];
  if (initial) return <Pricer markets={markets} initial={initial} />;
  return (
    <Screen title="Pricer">
      <Loaded answer={listed}>{() => <NeedsPrices />}</Loaded>
    </Screen>
  );
}
