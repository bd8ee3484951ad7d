import { defineConfig } from 'vitest/config';

// Time limits here only end a hang. No test asserts a speed.
const suite = (name: string, include: string[], seconds: number, more = {}) => ({
  test: {
    name,
    include,
    testTimeout: seconds * 1000,
    hookTimeout: seconds * 1000,
    expect: { poll: { timeout: (seconds * 1000) / 3, interval: 20 } },
    ...more,
  },
});

export default defineConfig({
  test: {
    projects: [
      suite('unit', ['test/**/*.test.ts'], 180, { exclude: ['**/*.system.test.ts', 'test/{pi,image}/**'] }),
      // The system tests share one set of sysfs files, and an emulated Pi needs the cores.
      suite('system', ['test/**/*.system.test.ts'], 180, { fileParallelism: false }),
      suite('pi', ['test/pi/*.test.ts'], 1200, { fileParallelism: false }),
      suite('image', ['test/image/*.test.ts'], 4500, { fileParallelism: false }),
    ],
  },
});
