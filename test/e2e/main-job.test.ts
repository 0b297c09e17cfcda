import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { openInElectron } from '../support/desktop.ts';
import { doMainJob, expectedFigures } from '../support/main-job.ts';
import { buildPackage, expectCommandLine, openPackaged } from '../support/packaged.ts';
import { describeInChromium, describeInElectron, describeWithData } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeWithData('the main job, on 18 years of WTI', () => {
  describeInElectron('in Electron', () => {
    it('gives the expected VaR and coverage grid', async () => {
      using folder = temporaryFolder();
      await using app = await openInElectron(join(folder.path, 'Desk.cantilever'));
      await doMainJob(app, expectedFigures().whole);
    });

    it.runIf(process.platform === 'linux')('gives them in the packaged app, which is fused and lean', async () => {
      using folder = temporaryFolder();
      const built = buildPackage(folder.path);
      const tool = (...args) => execFileSync('npx', args, { cwd: PROJECT, encoding: 'utf8' });
      const packed = tool('asar', 'list', join(built, 'resources/app.asar')).trim().split('\n');
      expect(packed.filter((path) => !/^\/(dist|package\.json)/.test(path))).toEqual([]);
      expect(packed.filter((path) => /\.(node|c|map)$/.test(path))).toHaveLength(1);
      expect(tool('electron-fuses', 'read', '--app', join(built, 'cantilever'))).toMatch(
        /RunAsNode.* is .*Disabled[^]*InspectArguments.* is .*Disabled[^]*OnlyLoadAppFromAsar.* is .*Enabled/,
      );

      expectCommandLine(join(built, 'cantilever-cli'), folder.path);

      await using app = await openPackaged(join(built, 'cantilever'), join(folder.path, 'Desk.cantilever'));
      await doMainJob(app, expectedFigures().year);
    });
  });

  describeInChromium('in Chromium', () => {
    it('gives the expected VaR and coverage grid', async () => {
      using folder = temporaryFolder();
      await using app = await openInChromium(join(folder.path, 'Desk.cantilever'));
      await doMainJob(app, expectedFigures().year);
    });
  });
});
