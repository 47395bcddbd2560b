export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // It compiles the tests, and points their imports of src at dist.
  testRunner: '<rootDir>/test/support/runner/runner.js',
  transform: {},
  globalSetup: '<rootDir>/test/support/postgres-setup.js',
  globalTeardown: '<rootDir>/test/support/postgres-teardown.js',
  // Jest's default leaves one of two cores idle, and these tests often wait for Postgres.
  maxWorkers: 2,
  testTimeout: 60_000,
  // A worker with nothing open still has to end the pool's low-priority threads, which on a busy machine outlasts
  // Jest's half second. The runner refuses leaks file by file.
  workerGracefulExitTimeout: 10_000,
};
