import { expect, it } from 'vitest';
import { storeHistory } from '../../main/store/quotes.ts';
import { commandLine } from '../support/cli.ts';
import { twoFactorMarket } from '../support/model-panels.ts';
import { describeInChromium, describeWithData } from '../support/prerequisites.ts';
import { dataFile } from '../support/reference-data.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

function simulatedWorkspace() {
  const workspace = testWorkspace();
  storeHistory(workspace.db, twoFactorMarket({ dates: 80 }).history, {
    name: 'simulated',
    importedAt: workspace.context.now(),
  });
  return workspace;
}

it('calibrates, ranks and extends a curve from the command line', () => {
  using workspace = simulatedWorkspace();
  const { run, json } = commandLine(workspace.path);
  const { id, logLikelihood, parameters } = json('calibrate', '--market', 'CL', '--model', 'schwartz-smith');
  expect(logLikelihood).toBeGreaterThan(2000);
  expect(parameters).toMatchObject({
    kappa: expect.closeTo(1.5, 1),
    sigmaChi: expect.closeTo(0.3, 1),
    sigmaXi: expect.closeTo(0.15, 1),
  });

  const several = run('calibrate', '--market', 'CL', '--model', 'one-factor,black,Schwartz-Smith');
  expect(several.stdout).toMatch(/Schwartz–Smith.*1 of 2.*\n.*One-factor.*2 of 2/);
  expect([several.status, several.stderr]).toEqual([1, expect.stringMatching(/black: Not fitted.*no model called/)]);
  expect(json('models', 'extend', '--market', 'CL', String(id))).toEqual({ market: 'CL', calibration: id });
  expect(run('calibrate', '--market', 'CL', '--nearbys', '3-1').status).toBe(2);
});

describeWithData("Schwartz and Smith's panel", () => {
  it('gives the published maximum, from the file itself', () => {
    using workspace = testWorkspace();
    const { json } = commandLine(workspace.path);
    json('import', dataFile('wti-weekly-1990-1995-stitched.csv'), '--market', 'CL', '--constant-maturity');
    const { logLikelihood } = json('calibrate', '--market', 'CL', '--dates-per-year', '53', '--whole-months');
    expect(logLikelihood).toBeCloseTo(4027.819, 2);
  });
});

describeInChromium('the Models screen', () => {
  it('calibrates in one click, shows the best model in every view, and extends the curve with it', async () => {
    using workspace = simulatedWorkspace();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    await app.go('Models');
    await page.getByRole('button', { name: 'Calibrate' }).click();
    await page.getByRole('group', { name: /^Calibration/ }).waitFor();
    await app.settle();
    await expect
      .poll(() => page.getByRole('group', { name: /^Calibration/ }).innerText())
      .toMatch(/Schwartz–Smith\s+Best by BIC: 1 of 3/);

    const views = {
      Parameters: 'A shock halves in',
      Factors: 'Equilibrium price',
      Volatility: 'Realised correlation',
      Errors: 'Errors by maturity',
      Forecast: 'risk-neutral',
      Ranking: 'No likelihood',
    };
    for (const [name, text] of Object.entries(views)) {
      await page.getByRole('tab', { name }).click();
      await page.getByRole('tabpanel', { name }).getByText(text).first().waitFor();
    }
    await page.getByRole('combobox', { name: 'Extend the curve with' }).selectOption({ index: 1 });
    await expect.poll(() => workspace.call('models.extensions', {})).toHaveLength(1);
    expect(app.errors).toEqual([]);
  });
});
