import { existsSync } from 'node:fs';
import { historyUpTo } from '../../main/quant/market/history.ts';
import { calibrate, evidenceOf } from '../../main/quant/models/calibrate.ts';
import { schwartzSmith } from '../../main/quant/models/catalogue/schwartz-smith.ts';
import { calibrationSettings } from '../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { PUBLISHED_ESTIMATES, PUBLISHED_SET_UP, settingsOf, stitchedPanel } from '../support/model-panels.ts';
import { referenceHistory } from '../support/reference-data.ts';
import { report, runPeer, seconds } from './measure.ts';

const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
const REPEATS = 200;

/** The seconds that one call takes once the compiler has warmed up. */
async function perCall(work, repeats) {
  const batch = () => {
    for (let i = 0; i < repeats; i++) work();
  };
  await seconds(batch, 5);
  return (await seconds(batch, 15)) / repeats;
}

/** The floor: Schwartz–Smith alone, in closed form, on a panel with no gaps, recording nothing. */
function specialisedLikelihood(logPrices, values) {
  const { kappa, sigmaChi, sigmaXi, rho, lambdaChi, muXi, muXiStar } = values;
  const faded = (speed, years) => -Math.expm1(-speed * years) / speed;
  const noise = (years) => [
    sigmaXi ** 2 * years,
    rho * sigmaXi * sigmaChi * faded(kappa, years),
    sigmaChi ** 2 * faded(2 * kappa, years),
  ];
  const maturities = [1, 5, 9, 13, 17].map((months) => months / 12);
  const loadings = maturities.map((years) => Math.exp(-kappa * years));
  const intercepts = maturities.map((years) => {
    const [long, cross, short] = noise(years);
    return muXiStar * years - lambdaChi * faded(kappa, years) + (long + 2 * cross + short) / 2;
  });
  const errors = maturities.map((_, column) => values[`error${column + 1}`] ** 2);
  const [decay, [q00, q01, q11]] = [Math.exp(-kappa / 53), noise(1 / 53)];
  let [xi, chi, p00, p01, p11, total] = [logPrices[0], 0, 100, 0, 100, 0];
  for (let at = 0; at < logPrices.length; at += 5) {
    let variances = 1;
    for (let column = 0; column < 5; column++) {
      const loading = loadings[column];
      const m0 = p00 + p01 * loading;
      const m1 = p01 + p11 * loading;
      const precision = 1 / (m0 + m1 * loading + errors[column]);
      const surprise = logPrices[at + column] - intercepts[column] - xi - chi * loading;
      xi += m0 * precision * surprise;
      chi += m1 * precision * surprise;
      p00 -= m0 * m0 * precision;
      p01 -= m0 * m1 * precision;
      p11 -= m1 * m1 * precision;
      total += surprise * surprise * precision;
      variances *= precision;
    }
    total -= Math.log(variances);
    xi += muXi / 53;
    chi *= decay;
    p00 += q00;
    p01 = p01 * decay + q01;
    p11 = p11 * decay * decay + q11;
  }
  return -(total + logPrices.length * Math.log(2 * Math.PI)) / 2;
}

function agree(what, ours, theirs, within) {
  if (!(Math.abs(ours - theirs) < within)) throw new Error(`${what}: ${ours} against ${theirs}.`);
}

const peer = runPeer(PYTHON, 'kalman_statsmodels.py');
const panel = stitchedPanel();
const published = settingsOf(PUBLISHED_SET_UP);
const evidence = evidenceOf(panel, NO_RATES, published);
const likelihood = schwartzSmith.likelihoodOf(evidence, Object.keys(PUBLISHED_ESTIMATES));
const specialised = () => specialisedLikelihood(evidence.sample.values, PUBLISHED_ESTIMATES);
const fit = () => schwartzSmith.estimate(evidence, () => undefined);
agree('The likelihood', likelihood(PUBLISHED_ESTIMATES), peer.logLikelihoodAtPublished, 1e-5);
agree('The specialised likelihood', specialised(), peer.logLikelihoodAtPublished, 1e-5);
agree('The maximum', fit().reached[0], peer.logLikelihood, 0.01);

const likelihoodSeconds = await perCall(() => likelihood(PUBLISHED_ESTIMATES), REPEATS);
const floorSeconds = await perCall(specialised, REPEATS);
report('Schwartz–Smith, 268 × 5: one likelihood', 1e6 * likelihoodSeconds, 'µs');
report('  times as fast as statsmodels', peer.evaluationSeconds / likelihoodSeconds, '×', { atLeast: 15 });
report('  times as slow as a loop written for this model and panel alone', likelihoodSeconds / floorSeconds, '×');

const fitSeconds = await perCall(fit, 2);
report('Schwartz–Smith, 268 × 5: a fit from one start, with standard errors', 1e3 * fitSeconds, 'ms');
report('  times as fast as statsmodels', peer.fitSeconds / fitSeconds, '×', { atLeast: 8 });
report('  in likelihoods of that loop', fitSeconds / floorSeconds, '');

const wti = referenceHistory('wti');
const threeFactors = calibrationSettings.parse({ model: 'cortazar-naranjo-3' });
const perQuote = [];
for (const history of [historyUpTo(wti, wti.days[wti.days.length >> 2]), wti]) {
  // Progress is reported once a likelihood. How many of those a search needs depends on the prices, not on their number.
  // In the first quarter two speeds merge, and the search crawls along the ridge that this leaves.
  let likelihoods = 0;
  const time = await seconds(() => calibrate(history, NO_RATES, threeFactors, () => likelihoods++));
  perQuote.push(time / likelihoods / history.settles.length);
  const quotes = history.settles.length.toLocaleString('en-US');
  report(`Three factors, four starts, ${quotes} WTI quotes`, time, 's', history === wti ? { atMost: 10 } : {});
  report('  likelihoods that the search took', likelihoods, '');
}
report('  time a quote and likelihood, on all of them over that on a quarter', perQuote[1] / perQuote[0], '×', {
  atMost: 1.25,
});
