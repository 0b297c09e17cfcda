import { Failure } from '../../../shared/errors.ts';
import { cortazarNaranjo } from './catalogue/cortazar-naranjo.ts';
import { cortazarSchwartz } from './catalogue/cortazar-schwartz.ts';
import { gabillon, gabillonRiskPrice, gabillonShock } from './catalogue/gabillon.ts';
import { gibsonSchwartz, gibsonSchwartzEuler } from './catalogue/gibson-schwartz.ts';
import { oneFactor } from './catalogue/one-factor.ts';
import { quadratic } from './catalogue/quadratic.ts';
import { residual } from './catalogue/residual.ts';
import { schwartzSmith } from './catalogue/schwartz-smith.ts';
import { schwartzThreeFactor } from './catalogue/schwartz-three-factor.ts';
import { tassis } from './catalogue/tassis.ts';
import { urich } from './catalogue/urich.ts';
import type { Model } from './model.ts';

/** In the order that screens and the command line list them. */
export const MODELS: readonly Model[] = [
  oneFactor,
  schwartzSmith,
  gibsonSchwartz,
  gibsonSchwartzEuler,
  schwartzThreeFactor,
  cortazarSchwartz,
  cortazarNaranjo(1),
  cortazarNaranjo(2),
  cortazarNaranjo(3),
  cortazarNaranjo(4),
  quadratic,
  residual,
  gabillon,
  gabillonShock,
  gabillonRiskPrice,
  tassis,
  urich,
];

export function modelCalled(id: string): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  throw new Failure(
    'invalid-input',
    `There is no model called "${id}".`,
    `Choose one of: ${MODELS.map((known) => known.id).join(', ')}.`,
  );
}
