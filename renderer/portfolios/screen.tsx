import type { ReactElement } from 'react';
import { useDesk } from '../components/desk.ts';
import { Screen } from '../components/layout.tsx';
import { GettingStarted } from './getting-started.tsx';
import { usePositionImport } from './import-dialog.tsx';
import { NewPortfolioMenu } from './portfolio-menus.tsx';
import { PortfolioView } from './portfolio-view.tsx';

export function PortfoliosScreen(): ReactElement {
  const { portfolio } = useDesk();
  const importer = usePositionImport();
  return (
    <>
      {portfolio ? (
        // The key gives each portfolio its own filter and its own history of edits.
        <PortfolioView key={portfolio.id} portfolio={portfolio} onImport={importer.open} />
      ) : (
        <Screen title="Portfolios" actions={<NewPortfolioMenu onImport={importer.open} />}>
          <GettingStarted title="No portfolio yet" onImport={importer.open} />
        </Screen>
      )}
      {importer.dialog}
    </>
  );
}
