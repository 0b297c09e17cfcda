import { join } from 'node:path';
import { expect, it } from 'vitest';
import { formatCompact, money } from '../../shared/domain/format.ts';
import { commandLine } from '../support/cli.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

it('prices the reference option from the command line, and refuses a term that does not apply', () => {
  using folder = temporaryFolder();
  const { json, run } = commandLine(join(folder.path, 'desk.cantilever'));
  const model = ['--factors', '60,4,-2', '--volatilities', '8,6,3', '--correlations', '-0.8,0.6,-0.9'];
  expect(
    json('price', ...model, '--strike', '62', '--expiry', '0.5', '--delivery', '0.75', '--rate', '3%'),
  ).toMatchObject({
    forward: expect.closeTo(61.875, 9),
    variance: expect.closeTo(19.469141, 6),
    price: expect.closeTo(1.673206, 6),
    standardError: null,
  });
  expect(run('price', ...model, '--payoff', 'lookforward', '--strike', '62')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--strike does not apply'),
  });
});

describeInChromium('the Pricer screen', () => {
  it('shows the price that the command gives, and adds the trade to a portfolio', async () => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'desk.cantilever');
    await using app = await openInChromium(path);
    const { page } = app;
    const { json } = commandLine(path);
    await app.go('Pricer');
    await page.getByLabel('Payoff').selectOption({ label: 'Straight-line lookback' });
    const paths = page.getByLabel('Paths');
    await paths.fill('1000000');
    await paths.press('Enter');
    await page.getByText('too many to simulate').waitFor();
    await paths.fill('20000');
    await paths.press('Enter');

    await page.getByLabel('Payoff').selectOption({ label: 'Lookforward' });
    const { price } = json('price', '--market', 'SIM', '--payoff', 'lookforward');
    await expect.poll(() => page.getByRole('group', { name: /^Price \(/ }).innerText()).toContain(price.toFixed(4));

    await page.getByRole('button', { name: 'Add to portfolio' }).click();
    await page.getByRole('dialog').getByLabel('Portfolio', { exact: true }).selectOption({ label: 'A new portfolio' });
    await page.getByRole('button', { name: 'Add', exact: true }).click();
    await page.getByText('Added to Curve derivatives.').waitFor();
    const { warnings } = json('var', '--portfolio', 'Curve derivatives', '--scheme', 'HS250');
    expect(warnings).toContainEqual(expect.stringContaining('their risk is approximate'));
    expect(app.errors).toEqual([]);
  });

  it('values a field as the command does, and says when its figures are out of date', async () => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'desk.cantilever');
    await using app = await openInChromium(path);
    const { page } = app;
    await app.go('Pricer');
    await page.getByText('Real options').click();
    await page.getByRole('button', { name: 'Value', exact: true }).first().click();
    await page.getByText('What the options are worth').waitFor();
    const typed = async (name) => (await page.getByRole('textbox', { name }).inputValue()).replaceAll(',', '');
    const flags = [
      ...[
        '--calibration',
        /\d+/.exec(
          await page
            .getByText(/\(calibration \d+\)/)
            .last()
            .innerText(),
        )[0],
      ],
      ...['--production', '0,2mx3,1.5mx2,1mx2', '--unit-cost', await typed(/^Cost \(/)],
      ...['--investment', await typed('Investment'), '--fixed-cost', await typed('Fixed cost')],
      ...['--abandon-cost', await typed('Cost to abandon'), '--paths', '1000'],
    ];
    const { value, options } = commandLine(path).json('project', ...flags);
    expect(options.all.value).toBeGreaterThan(0);
    await expect
      .poll(() => page.getByRole('group', { name: 'As it stands' }).innerText())
      .toContain(formatCompact(Number(value.toPrecision(3)), money('USD')));

    await page.getByRole('textbox', { name: 'Investment' }).fill('1');
    await page.keyboard.press('Enter');
    await page.getByText('The inputs have changed').waitFor();
    expect(app.errors).toEqual([]);
  });
});
