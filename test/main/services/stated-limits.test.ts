import { expect, it } from 'vitest';
import { MAX_POSITIONS } from '../../../shared/domain/positions.ts';
import { testWorkspace } from '../../support/workspace.ts';

const future = { type: 'future', market: 'CL', contract: { kind: 'month', month: '2024-12' }, quantity: 1 };

// The workspace is empty, so these would fail in other words if any work began.
it.each([
  ['risk.run', { portfolioId: 1, settings: { draws: 1e9 } }, '“draws” must be at most 200,000'],
  ['risk.run', { portfolioId: 1, settings: { window: 1e6 } }, '“window” must be at most 5,000'],
  ['backtests.run', { portfolioId: 1, settings: { horizon: 251 } }, '“horizon” must be at most 250'],
  ['portfolios.create', { name: 'A', positions: Array(MAX_POSITIONS + 1).fill(future) }, 'at most 100,000 entries'],
])('%s refuses a request past a stated limit before doing anything (%#)', async (method, request, message) => {
  using workspace = testWorkspace();
  await expect(workspace.call(method, request)).rejects.toMatchObject({
    code: 'invalid-request',
    message: expect.stringContaining(message),
  });
});
