import { Briefcase, FileUp, FlaskConical } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from './buttons.tsx';
import { useDesk } from './desk.ts';
import { EmptyState } from './feedback.tsx';

export function ImportButton({ primary = false }: { readonly primary?: boolean }): ReactElement {
  const { openImport } = useDesk();
  return (
    <Button kind={primary ? 'primary' : 'plain'} icon={FileUp} onClick={openImport}>
      Import prices
    </Button>
  );
}

/** A workspace with no prices at all is also offered simulated ones. */
export function NeedsPrices({ title = 'No prices yet' }: { readonly title?: string }): ReactElement {
  const isBare = useApi('markets.list', {}).data?.every(({ prices }) => !prices);
  const sample = useAction('markets.addSample');
  const actions = (
    <>
      <ImportButton primary />
      {isBare && (
        <Button icon={FlaskConical} busy={sample.running} onClick={() => void sample.run({})}>
          Add a simulated market
        </Button>
      )}
    </>
  );
  return (
    <EmptyState icon={FileUp} title={title} action={actions}>
      Import a history of futures settlements from CSV or Excel, or drop the files on this window.
    </EmptyState>
  );
}

/** For a workspace with no portfolio, or a portfolio with no positions. */
export function NeedsPositions(): ReactElement {
  const { portfolio, navigate } = useDesk();
  const action = (
    <Button kind="primary" onClick={() => navigate('portfolios')}>
      Go to Portfolios
    </Button>
  );
  return (
    <EmptyState
      icon={Briefcase}
      title={portfolio ? `${portfolio.name} has no positions` : 'No portfolio yet'}
      action={action}
    >
      Build a book of forwards in one click, type in positions, or import them from a file.
    </EmptyState>
  );
}
