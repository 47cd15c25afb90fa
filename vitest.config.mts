import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Many tests start real processes, so the limits only catch hangs.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['**/*.db.test.ts', '**/node_modules', '**/fixtures', 'test/stacks'],
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: 'database',
          include: ['test/**/*.db.test.ts'],
          exclude: ['**/node_modules', '**/fixtures', 'test/stacks'],
          globalSetup: 'test/support/global-setup.ts',
        },
      },
    ],
  },
});
