import { FileUp, Plus, Undo2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { isMeasurable } from '../../shared/domain/portfolios/portfolio.ts';
import type { PortfolioSummary, PositionFilter, ValuedPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { exposureColumns, ladderTable } from '../../shared/views/portfolios/ladder.ts';
import { bookColumns, bookTotals, greekColumns } from '../../shared/views/portfolios/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField, type Option } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Loading, ProblemBanner } from '../components/feedback.tsx';
import { Subtitle } from '../components/figures.tsx';
import { Screen, Tabs } from '../components/layout.tsx';
import { useGridLibrary } from '../components/libraries.ts';
import { useWindowEvent } from '../components/window-events.ts';
import { TradeDialog } from '../record/ledger-tabs.tsx';
import { DraftDialog, type Draft } from './draft-dialog.tsx';
import { useEditor, type Editor } from './editor.ts';
import { GettingStarted } from './getting-started.tsx';
import { HeldGrid } from './held-grid.tsx';
import { OptionsTab } from './options-tab.tsx';
import { isTyping } from './paste.ts';
import { NewPortfolioMenu, PortfolioMenu } from './portfolio-menus.tsx';
import { PositionGrid } from './position-grid.tsx';
import { gridRowsOf } from './rows.ts';
import { SettlementOffer } from './settlement-offer.tsx';
import { LadderChart, Summary } from './summary.tsx';

function useUndoKeys({ undo, redo }: Editor): void {
  function press(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || isTyping(event)) return;
    event.preventDefault();
    (key === 'z' && !event.shiftKey ? undo : redo)?.();
  }
  useWindowEvent('keydown', press, { capture: true });
}

interface FilterProps {
  readonly valued: ValuedPortfolio;
  readonly filter: PositionFilter;
  readonly onChange: (filter: PositionFilter) => void;
}

function FilterField({ valued, filter, onChange }: FilterProps): ReactElement | false {
  const options: Option<PositionFilter>[] = [
    { label: 'All positions', value: {} },
    ...valued.books.map((book) => ({ label: `Book: ${book}`, value: { book } })),
    ...valued.tags.map((tag) => ({ label: `Tag: ${tag}`, value: { tag } })),
  ];
  const chosen = options.find(({ value }) => value.book === filter.book && value.tag === filter.tag)?.value ?? filter;
  const isNeeded = options.length > 1 || chosen === filter;
  return (
    isNeeded && <SelectField inline label="Show" width={150} options={options} value={chosen} onChange={onChange} />
  );
}

interface ContentsProps {
  readonly valued: ValuedPortfolio;
  readonly filter: PositionFilter;
  readonly editor: Editor;
  readonly onDraft: (draft: Draft) => void;
}

function Contents({ valued, filter, editor, onDraft }: ContentsProps): ReactElement {
  const rows = gridRowsOf(valued);
  const valuation = valued.valuation.ok ? valued.valuation.value : undefined;
  const currency = valuation?.currency ?? valued.markets[0]?.currency ?? 'USD';
  const ladder = ladderTable(valuation?.ladder ?? []);
  const empty = 'No position carries any risk on this date.';
  const tabs = [
    {
      id: 'positions',
      label: 'Positions',
      content: valued.isEditable ? (
        <PositionGrid {...{ rows, currency, editor, onDraft }} />
      ) : (
        <HeldGrid {...{ valued, rows, currency }} />
      ),
    },
    {
      id: 'greeks',
      label: 'Greeks',
      content: <DataGrid title="Greeks" columns={greekColumns(currency)} rows={rows} />,
    },
    {
      id: 'ladder',
      label: 'Delta ladder',
      content: (
        <>
          {valuation && valuation.ladder.length > 0 && <LadderChart ladder={valuation.ladder} />}
          <DataGrid
            title="Delta ladder"
            columns={ladder.columns}
            rows={ladder.rows.slice(0, -1)}
            total={ladder.rows.at(-1)}
            empty={empty}
          />
        </>
      ),
    },
    ...(valuation?.greeks.length
      ? [{ id: 'options', label: 'Vega ladder', content: <OptionsTab id={valued.id} {...{ filter, valuation }} /> }]
      : []),
    {
      id: 'factors',
      label: 'Curve exposure',
      content: (
        <DataGrid
          title="Exposure to level, slope and curvature"
          help="The gain when each rises by 1 in the market’s quoted units, such as a dollar a barrel."
          columns={exposureColumns(currency)}
          rows={valuation?.exposures ?? []}
          empty={empty}
        />
      ),
    },
    {
      id: 'books',
      label: 'Books',
      content: <DataGrid title="Books" columns={bookColumns(currency, valued.hasLedger)} rows={bookTotals(rows)} />,
    },
  ];
  return (
    <>
      {valued.valuation.ok ? (
        <Summary valuation={valued.valuation.value} rows={rows} hasLedger={valued.hasLedger} />
      ) : (
        <ProblemBanner problem={valued.valuation.problem} />
      )}
      <SettlementOffer rows={rows} editor={editor} />
      <Tabs label="Views of the portfolio" tabs={tabs} />
    </>
  );
}

export function PortfolioView({
  portfolio,
  onImport,
}: {
  readonly portfolio: PortfolioSummary;
  readonly onImport: () => void;
}): ReactElement {
  const { asOf } = useDesk();
  const [filter, setFilter] = useState<PositionFilter>({});
  const [draft, setDraft] = useState<Draft>();
  const editor = useEditor(portfolio.id);
  const { data: valued, problem, loading } = useApi('portfolios.value', { id: portfolio.id, asOf, ...filter });
  useUndoKeys(editor);
  // So that it loads while the positions are being valued.
  useGridLibrary();

  const isTraded = portfolio.ledger === 'trades';
  const hasContents = isMeasurable(portfolio);
  const last = valued?.stored.at(-1)?.position;
  const add = (): void =>
    setDraft({ text: { ...(last && { market: last.market }), book: filter.book, tags: filter.tag } });
  const subtitle = (
    <>
      <Subtitle
        parts={[portfolio.name, valued?.valuation.ok && `as of ${valued.valuation.value.asOf}`]}
        simulated={portfolio.simulated}
      />
      <PortfolioMenu portfolio={portfolio} />
      {valued && <FilterField valued={valued} filter={filter} onChange={setFilter} />}
    </>
  );
  const actions = (
    <>
      {portfolio.count === 0 && editor.undo && (
        <Button icon={Undo2} onClick={editor.undo}>
          Undo
        </Button>
      )}
      <NewPortfolioMenu onImport={onImport} />
      <Button icon={FileUp} onClick={() => onImport()}>
        Import
      </Button>
      <Button kind="primary" icon={Plus} disabled={!isTraded && valued?.isEditable === false} onClick={add}>
        {isTraded ? 'Add trade' : 'Add position'}
      </Button>
    </>
  );
  return (
    <Screen title="Portfolios" {...{ subtitle, actions }}>
      <ProblemBanner problem={problem} />
      {!hasContents && <GettingStarted title={`${portfolio.name} has no positions`} onImport={onImport} />}
      {hasContents && !valued && !problem && <Loading />}
      {hasContents && valued && (
        // Not `Loaded`, which dims: the grid must stay bright while the user types from cell to cell.
        <div className="stack" aria-busy={loading}>
          <Contents valued={valued} filter={filter} editor={editor} onDraft={setDraft} />
        </div>
      )}
      {draft && isTraded && <TradeDialog portfolioId={portfolio.id} onClose={() => setDraft(undefined)} />}
      {draft && !isTraded && <DraftDialog draft={draft} editor={editor} onClose={() => setDraft(undefined)} />}
    </Screen>
  );
}
