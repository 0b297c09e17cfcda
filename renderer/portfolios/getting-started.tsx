import { Briefcase, FileUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../components/buttons.tsx';
import { useDesk } from '../components/desk.ts';
import { EmptyState } from '../components/feedback.tsx';
import { ImportButton } from '../components/needs.tsx';
import { useStandardPortfolios } from './standard-portfolios.ts';

const OFFERED = 3;

/** For a workspace with no portfolio, or a portfolio with no positions. */
export function GettingStarted({
  title,
  onImport,
}: {
  readonly title: string;
  readonly onImport: () => void;
}): ReactElement {
  const offers = useStandardPortfolios(useDesk().portfolio?.id).slice(0, OFFERED);
  const actions = (
    <>
      {offers.map(({ label, make }) => (
        <Button key={label} onClick={() => void make()}>
          {label}
        </Button>
      ))}
      <Button icon={FileUp} onClick={() => onImport()}>
        Import positions
      </Button>
      {offers.length === 0 && <ImportButton />}
    </>
  );
  return (
    <EmptyState icon={Briefcase} title={title} action={actions}>
      Drop a file of positions here, or paste them from Excel with their headings.{' '}
      {offers.length > 0 ? 'Or start with a ready-made book.' : 'Valuing them will need prices.'}
    </EmptyState>
  );
}
