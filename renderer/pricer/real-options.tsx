import { Pickaxe, Play } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { MarketSpec } from '../../shared/domain/market.ts';
import { canValueProjects, DEFAULT_MODEL } from '../../shared/domain/models/calibration.ts';
import type { ProjectValuation } from '../../shared/domain/pricer/project.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, EmptyState, Loaded, ProblemBanner } from '../components/feedback.tsx';
import { Subtitle } from '../components/figures.tsx';
import { Columns, Screen, Stack } from '../components/layout.tsx';
import { exampleProject, ProjectForm, type ProjectDraft } from './project-form.tsx';
import { ProjectView } from './project-view.tsx';

interface RealOptionsProps {
  readonly market: MarketSpec;
  /** The choices that the whole screen shares. */
  readonly choices: ReactNode;
  /** The screen keeps it, so that a look at the derivatives loses nothing. Undefined until it is edited. */
  readonly edited: ProjectDraft | undefined;
  readonly onEdit: (draft: ProjectDraft) => void;
}

export function RealOptions({ market, choices, edited, onEdit }: RealOptionsProps): ReactElement {
  const { asOf } = useDesk();
  const [chosen, setChosen] = useState<number>();
  const [shown, setShown] = useState<{ inputs: string; valuation: ProjectValuation }>();
  const valuing = useAction('pricer.project', { inline: true });
  const calibrating = useAction('models.calibrate', { inline: true });
  const curve = useApi('markets.curve', { market: market.id, date: asOf });
  const saved = (useApi('models.list', { market: market.id }).data ?? []).filter(({ result }) =>
    canValueProjects(result),
  );
  const calibration = chosen ?? saved.find(({ result }) => result.settings.model === DEFAULT_MODEL)?.id ?? saved[0]?.id;
  const farPrice = curve.loading ? undefined : curve.data?.quotes.at(-1)?.settle;
  const draft = edited ?? (farPrice === undefined ? undefined : exampleProject(market, farPrice));
  const inputsWith = (id: number | undefined): string => JSON.stringify([draft, asOf, id]);

  async function value(project: ProjectDraft): Promise<void> {
    const id = calibration ?? (await calibrating.run({ market: market.id, settings: { to: asOf } }))?.id;
    if (id === undefined) return;
    const valuation = await valuing.run({
      calibration: id,
      asOf,
      project,
      rate: project.rate,
      simulation: project.simulation,
    });
    setShown(valuation && { inputs: inputsWith(id), valuation });
  }

  const problem = valuing.problem ?? calibrating.problem;
  const button = (
    <Button
      kind="primary"
      icon={Play}
      busy={valuing.running || calibrating.running}
      disabled={!draft?.production.length}
      onClick={() => void (draft && value(draft))}
    >
      Value
    </Button>
  );
  const subtitle = (
    <Subtitle parts={[market.name, shown && `as of ${shown.valuation.asOf}`]} simulated={market.simulated} />
  );
  return (
    <Screen
      title="Pricer"
      subtitle={subtitle}
      actions={
        <>
          {choices}
          {button}
        </>
      }
    >
      <Columns widths={['296px', 1]}>
        <Stack>
          {calibration !== undefined && (
            <SelectField
              label="Calibration"
              help="It gives the volatilities, and the curve past the last contract. Add others under Models."
              options={saved.map(({ id, result }) => ({
                value: id,
                label: `${id}: ${result.modelName}, to ${result.to}`,
              }))}
              value={calibration}
              onChange={setChosen}
            />
          )}
          {draft ? (
            <ProjectForm market={market} draft={draft} onChange={(change) => onEdit({ ...draft, ...change })} />
          ) : (
            <Loaded answer={curve}>{() => null}</Loaded>
          )}
        </Stack>
        <Stack>
          {problem && <ProblemBanner problem={problem} />}
          {shown && shown.inputs !== inputsWith(calibration) && (
            <Banner tone="warning">The inputs have changed since these figures. Press Value.</Banner>
          )}
          {shown ? (
            <ProjectView valuation={shown.valuation} />
          ) : (
            <EmptyState icon={Pickaxe} title="What is a field or mine worth?" action={button}>
              Describe it on the left to see its value, what the options to defer, shut in and abandon add, and the
              prices at which to act.
              {calibration === undefined && ` Schwartz–Smith will first be calibrated to ${market.id}.`}
            </EmptyState>
          )}
        </Stack>
      </Columns>
    </Screen>
  );
}
