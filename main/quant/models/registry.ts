import { Failure } from '../../../shared/domain/errors.ts';
import { cortazarNaranjo } from './catalogue/cortazar-naranjo.ts';
import { cortazarSchwartz } from './catalogue/cortazar-schwartz.ts';
import { gabillon, gabillonExact, gabillonRiskPrice, gabillonShock } from './catalogue/gabillon.ts';
import { gibsonSchwartz, gibsonSchwartzEuler } from './catalogue/gibson-schwartz.ts';
import { oneFactor } from './catalogue/one-factor.ts';
import { quadratic } from './catalogue/quadratic.ts';
import { residual } from './catalogue/residual.ts';
import { ribeiroHodges } from './catalogue/ribeiro-hodges.ts';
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
  ribeiroHodges,
  cortazarSchwartz,
  cortazarNaranjo(1),
  cortazarNaranjo(2),
  cortazarNaranjo(3),
  cortazarNaranjo(4),
  quadratic,
  residual,
  gabillon,
  gabillonExact,
  gabillonShock,
  gabillonRiskPrice,
  tassis,
  urich,
];

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** What the papers and their readers also call some of them. */
const ALIASES: readonly (readonly [string, Model])[] = [
  ['Ross', oneFactor],
  ['Schwartz one-factor', oneFactor],
  ['Schwartz two-factor', gibsonSchwartz],
  ['Escobar–Seco', residual],
  ['Tassis', tassis],
];

const BY_KEY = new Map([
  ...ALIASES.map(([alias, model]) => [keyOf(alias), model] as const),
  ...MODELS.flatMap((model) => [model.name, model.id].map((name) => [keyOf(name), model] as const)),
]);

/** By its id or name, whatever the case and punctuation. */
export function modelCalled(name: string): Model {
  const model = BY_KEY.get(keyOf(name));
  if (model) return model;
  throw new Failure(
    'invalid-input',
    `There is no model called "${name}".`,
    `Choose one of: ${MODELS.map((known) => known.id).join(', ')}.`,
  );
}
