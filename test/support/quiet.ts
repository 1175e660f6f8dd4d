import { vi } from 'vitest';

// Commands that run inside the tests' process would write their progress among the results.
vi.mock('../../client/terminal.js', async (original) => ({ ...(await original()), say: vi.fn() }));
