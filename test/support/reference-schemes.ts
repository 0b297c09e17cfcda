/**
 * The schemes of docs/methods.md, written for reading and not for speed. They share no code with the product.
 *
 * A market is a list of curves, oldest first: `{ day, contracts: [{ expiry, settle }] }`. Each scheme takes those of
 * its window, and gives its past `shocks` and the `change` in a delivery's price along a path of shocks. `days` are the
 * as-of date and then the day on which each step ends.
 */
import { Matrix, solve } from 'ml-matrix';

const total = (values) => values.reduce((a, b) => a + b, 0);
const average = (values) => total(values) / values.length;
const movesOf = (curves) => curves.slice(1).map((after, i) => [curves[i], after]);

/** Linear between contracts, and flat outside them. */
function between(contracts, delivery, valueOf = (i) => contracts[i].settle) {
  const far = contracts.findIndex(({ expiry }) => expiry >= delivery);
  if (far <= 0) return valueOf(far === 0 ? 0 : contracts.length - 1);
  const weight = (delivery - contracts[far - 1].expiry) / (contracts[far].expiry - contracts[far - 1].expiry);
  return (1 - weight) * valueOf(far - 1) + weight * valueOf(far);
}

const marketPrice = (curves, delivery) => between(curves.at(-1).contracts, delivery);
const sameContract = ({ contracts }, { expiry }) => contracts.find((other) => other.expiry === expiry);
/** A price moves on each step that begins before its delivery. */
const stepsBefore = (delivery, path, days) => path.filter((_, step) => days[step] < delivery);

/** Those with more than three days to run, as far as the first that is at least `reach` days away. */
function fittedContracts({ day, contracts }, reach) {
  const running = contracts.filter(({ expiry }) => expiry - day > 3);
  return running.filter((_, i) => i === 0 || running[i - 1].expiry - day < reach);
}

/** HS250. */
export function historical(curves) {
  const shocks = movesOf(curves).map(([before, after]) => ({
    day: before.day,
    opening: before.contracts.filter((contract) => sameContract(after, contract)),
    closing: after.contracts.filter((contract) => sameContract(before, contract)),
  }));
  function change(delivery, path, days) {
    let growth = 1;
    stepsBefore(delivery, path, days).forEach(({ day, opening, closing }, step) => {
      const tenor = delivery - days[step];
      growth *= between(closing, day + tenor) / between(opening, day + tenor);
    });
    return marketPrice(curves, delivery) * (growth - 1);
  }
  return { shocks, change };
}

function weekdaysAfter(day, count) {
  const isWeekend = (date) => [0, 6].includes(new Date(date * 86_400_000).getUTCDay());
  while (count > 0) if (!isWeekend(++day)) count--;
  return day;
}

/** EP250, and ND250 with normal shocks. */
export function quadratic(curves, reach, offset = 0) {
  const powers = (days) => [0, 1, 2].map((power) => (days / 365 + offset) ** power);
  const fits = curves.map((curve) => {
    const contracts = fittedContracts(curve, reach);
    const design = new Matrix(contracts.map(({ expiry }) => powers(expiry - curve.day)));
    return solve(design, Matrix.columnVector(contracts.map(({ settle }) => settle))).to1DArray();
  });
  const shocks = movesOf(fits).map(([a, b]) => [Math.log(b[0] / a[0]), b[1] - a[1], b[2] - a[2]]);
  const fitted = (factors, days) => total(powers(days).map((power, i) => power * factors[i]));
  function change(delivery, path, days) {
    const taken = stepsBefore(delivery, path, days);
    let [level, slope, curvature] = fits.at(-1);
    for (const [a, b, c] of taken) [level, slope, curvature] = [level * Math.exp(a), slope + b, curvature + c];
    const left = delivery <= days.at(-1) ? 0 : delivery - weekdaysAfter(days[0], taken.length);
    return fitted([level, slope, curvature], left) - fitted(fits.at(-1), delivery - days[0]);
  }
  return { shocks, change };
}

/** A regression with GARCH(1,1) errors, at given parameters. The variance starts from the mean squared error. */
export function garch({ returns, logPrices }, { intercept, loading, constant, reaction, memory }) {
  const errors = returns.map((value, t) => value - intercept - loading * logPrices[t]);
  let variance = constant + (reaction + memory) * average(errors.map((error) => error ** 2));
  let logLikelihood = 0;
  const residuals = errors.map((error) => {
    const residual = error / Math.sqrt(variance);
    logLikelihood -= (Math.log(2 * Math.PI * variance) + residual ** 2) / 2;
    variance = constant + reaction * error ** 2 + memory * variance;
    return residual;
  });
  return { residuals, variance, logLikelihood };
}

/** MRGEP, and MRGN with normal shocks. `estimate` gives the parameters that maximise a series' likelihood. */
export function meanReverting(curves, reach, estimate) {
  const nearbys = fittedContracts(curves.at(-1), reach).map((today, rank) => {
    const pairs = movesOf(curves).map(([before, after]) => {
      const contract = fittedContracts(before, Infinity)[rank];
      return [contract.settle, sameContract(after, contract).settle];
    });
    const series = { returns: pairs.map(([a, b]) => Math.log(b / a)), logPrices: pairs.map(([a]) => Math.log(a)) };
    const parameters = estimate(series);
    return { ...today, series, parameters, ...garch(series, parameters) };
  });
  const shocks = movesOf(curves).map((_, t) => nearbys.map(({ residuals }) => residuals[t]));

  /** A rank's log return on the last step of a path. */
  function lastReturn(rank, path) {
    const { intercept, loading, constant, reaction, memory } = nearbys[rank].parameters;
    let [logPrice, variance, logReturn] = [Math.log(nearbys[rank].settle), nearbys[rank].variance, 0];
    for (const shock of path) {
      const error = Math.sqrt(variance) * shock[rank];
      logReturn = intercept + loading * logPrice + error;
      logPrice += logReturn;
      variance = constant + reaction * error ** 2 + memory * variance;
    }
    return logReturn;
  }
  function change(delivery, path, days) {
    const returns = stepsBefore(delivery, path, days).map((_, step) =>
      between(nearbys, days[0] + delivery - days[step], (rank) => lastReturn(rank, path.slice(0, step + 1))),
    );
    return marketPrice(curves, delivery) * Math.expm1(total(returns));
  }
  return { shocks, change, nearbys };
}

/** Draws with the sample mean and covariance of some vectors: their deviations, summed with normal weights. */
export function normalLike(shocks, normal) {
  const means = shocks[0].map((_, i) => average(shocks.map((shock) => shock[i])));
  return () => {
    const drawn = [...means];
    for (const shock of shocks) {
      const weight = normal() / Math.sqrt(shocks.length - 1);
      for (let i = 0; i < drawn.length; i++) drawn[i] += weight * (shock[i] - means[i]);
    }
    return drawn;
  };
}

/** MODEL, for Schwartz and Smith (2000). A shock is two independent normals, and a path has one for each calendar day. */
export function schwartzSmith(curves, { kappa, sigmaChi, sigmaXi, rho, lambdaChi, muXi, muXiStar }) {
  const faded = (speed, years) => (1 - Math.exp(-speed * years)) / speed;
  const variance = (years) =>
    sigmaChi ** 2 * faded(2 * kappa, years) + sigmaXi ** 2 * years + 2 * rho * sigmaChi * sigmaXi * faded(kappa, years);
  const logFuture = (xi, chi, years) =>
    xi + Math.exp(-kappa * years) * chi + muXiStar * years - lambdaChi * faded(kappa, years) + variance(years) / 2;
  const dt = 1 / 365;
  function change(delivery, path, days) {
    const elapsed = Math.min(delivery, days.at(-1)) - days[0];
    // The change in a log futures price does not depend on where the factors start.
    let [xi, chi] = [0, 0];
    for (const [a, b] of path.slice(0, elapsed)) {
      xi += muXi * dt + sigmaXi * Math.sqrt(dt) * a;
      chi = Math.exp(-kappa * dt) * chi;
      chi += sigmaChi * Math.sqrt(faded(2 * kappa, dt)) * (rho * a + Math.sqrt(1 - rho ** 2) * b);
    }
    const tenor = delivery - days[0];
    const logChange = logFuture(xi, chi, (tenor - elapsed) * dt) - logFuture(0, 0, tenor * dt);
    const toTradingTime = Math.sqrt(((7 / 5) * (days.length - 1)) / (days.at(-1) - days[0]));
    return marketPrice(curves, delivery) * Math.expm1(toTradingTime * logChange);
  }
  return { change };
}
