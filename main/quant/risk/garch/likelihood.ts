/** The indices of the parameters in a vector: returns are intercept + loading·regressor, plus an error. */
export const [INTERCEPT, LOADING, CONSTANT, REACTION, MEMORY] = [0, 1, 2, 3, 4];
export const PARAMETER_COUNT = 5;

/**
 * Returns and a regressor, each of mean 0 and mean square 1 and uncorrelated, with the errors and variances of the last
 * parameters tried.
 */
export interface Sample {
  readonly returns: Float64Array;
  readonly regressor: Float64Array;
  readonly errors: Float64Array;
  /** One more than there are returns: the last is the forecast. */
  readonly variances: Float64Array;
  /** Working space. */
  readonly weights: Float64Array;
}

/** The mean squared error, which stands for the variance and the squared error of the day before the first. */
const startUp = (parameters: Float64Array): number => 1 + parameters[INTERCEPT]! ** 2 + parameters[LOADING]! ** 2;

/** Minus the Gaussian log-likelihood, without its constant. */
export function misfit({ returns, regressor, errors, variances }: Sample, parameters: Float64Array): number {
  const intercept = parameters[INTERCEPT]!;
  const loading = parameters[LOADING]!;
  const constant = parameters[CONSTANT]!;
  const reaction = parameters[REACTION]!;
  const memory = parameters[MEMORY]!;
  let variance = constant + (reaction + memory) * startUp(parameters);
  let total = 0;
  let product = 1;
  for (let t = 0; t < returns.length; t++) {
    const error = returns[t]! - intercept - loading * regressor[t]!;
    errors[t] = error;
    variances[t] = variance;
    total += (error * error) / variance;
    // Logarithms would be most of the work, so one is taken for each sixteen variances.
    product *= variance;
    if (t % 16 === 15) {
      total += Math.log(product);
      product = 1;
    }
    variance = constant + reaction * error * error + memory * variance;
  }
  variances[returns.length] = variance;
  return 0.5 * (total + Math.log(product));
}

/**
 * How much the misfit rises with each day's variance, counting what that passes on to later days. These weights stand
 * in for the fifteen recursions that the variance's second derivatives would otherwise need.
 */
function fillWeights({ errors, variances, weights }: Sample, memory: number): void {
  let weight = 0;
  weights[errors.length] = 0;
  for (let t = errors.length - 1; t >= 0; t--) {
    const precision = 1 / variances[t]!;
    weight = 0.5 * precision * (1 - errors[t]! * errors[t]! * precision) + memory * weight;
    weights[t] = weight;
  }
}

/**
 * The exact gradient and Hessian (its lower triangle, by rows of five) at the parameters last given to `misfit`.
 * Digits in the names are indices of parameters: `d` is the variance's derivative, `g` the gradient, `h` the Hessian.
 */
export function differentiate(
  sample: Sample,
  parameters: Float64Array,
  gradient: Float64Array,
  hessian: Float64Array,
): void {
  const { regressor, errors, variances, weights } = sample;
  const reaction = parameters[REACTION]!;
  const memory = parameters[MEMORY]!;
  fillWeights(sample, memory);
  const persistence = reaction + memory;
  const first = 2 * weights[0]!;
  // prettier-ignore
  let d0 = 2 * persistence * parameters[INTERCEPT]!, d1 = 2 * persistence * parameters[LOADING]!,
    d2 = 1, d3 = startUp(parameters), d4 = d3,
    g0 = 0, g1 = 0, g2 = 0, g3 = 0, g4 = 0,
    h00 = first * persistence,
    h10 = 0, h11 = h00,
    h20 = 0, h21 = 0, h22 = 0,
    h30 = first * parameters[INTERCEPT]!, h31 = first * parameters[LOADING]!, h32 = 0, h33 = 0,
    h40 = h30, h41 = h31, h42 = 0, h43 = 0, h44 = 0;

  for (let t = 0; t < errors.length; t++) {
    const error = errors[t]!;
    const x = regressor[t]!;
    const precision = 1 / variances[t]!;
    const pull = error * precision;
    const later = weights[t + 1]!;
    const byVariance = 0.5 * (precision - pull * pull);
    const byVarianceTwice = precision * (pull * pull - 0.5 * precision);
    const byBoth = pull * precision;
    const byMeanTwice = precision + 2 * reaction * later;
    const byReactionAndMean = -2 * error * later;
    const across0 = byVarianceTwice * d0 + byBoth;
    const across1 = byVarianceTwice * d1 + byBoth * x;

    g0 += byVariance * d0 - pull;
    g1 += byVariance * d1 - pull * x;
    g2 += byVariance * d2;
    g3 += byVariance * d3;
    g4 += byVariance * d4;
    h00 += d0 * across0 + byBoth * d0 + byMeanTwice;
    h10 += d1 * across0 + (byBoth * d0 + byMeanTwice) * x;
    h11 += d1 * across1 + (byBoth * d1 + byMeanTwice * x) * x;
    h20 += d2 * across0;
    h21 += d2 * across1;
    h22 += d2 * d2 * byVarianceTwice;
    h30 += d3 * across0 + byReactionAndMean;
    h31 += d3 * across1 + byReactionAndMean * x;
    h32 += d3 * d2 * byVarianceTwice;
    h33 += d3 * d3 * byVarianceTwice;
    h40 += d4 * across0 + later * d0;
    h41 += d4 * across1 + later * d1;
    h42 += d2 * (d4 * byVarianceTwice + later);
    h43 += d3 * (d4 * byVarianceTwice + later);
    h44 += d4 * (d4 * byVarianceTwice + 2 * later);

    d0 = memory * d0 - 2 * reaction * error;
    d1 = memory * d1 - 2 * reaction * error * x;
    d2 = memory * d2 + 1;
    d3 = memory * d3 + error * error;
    d4 = memory * d4 + variances[t]!;
  }
  gradient.set([g0, g1, g2, g3, g4]);
  // prettier-ignore
  hessian.set([
    h00, 0, 0, 0, 0,
    h10, h11, 0, 0, 0,
    h20, h21, h22, 0, 0,
    h30, h31, h32, h33, 0,
    h40, h41, h42, h43, h44,
  ]);
}
