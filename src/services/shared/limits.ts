const MEGABYTE = 2 ** 20;

/** What one client may ask of the server. `maxDepth` is set by PIPEWRIGHT_MAX_DEPTH, and so on. */
export const DEFAULT_LIMITS = {
  /** It holds the largest upload in base64. */
  maxBodyBytes: 96 * MEGABYTE,
  /** Of a socket message, and of the body of a caller who has not signed in. */
  maxMessageBytes: MEGABYTE / 8,
  maxTokens: 10_000,
  maxDepth: 20,
  maxAliases: 50,
  /** About one for each value that the answer could hold, and more for fields that search or calculate. */
  maxCost: 2_000_000,
  maxPageSize: 10_000,
  /** Of the networks and trees that one operation opens. Each is read whole, however small its page. */
  maxElements: 1_000_000,
  /** For each user, or each address that has not signed in, on each server. */
  maxRequestsPerMinute: 3000,
  /** For each caller on each server. More wait for their turn. */
  maxConcurrentRequests: 6,
  /** Database connections that a caller's reads hold on each server. A request's hold one. */
  maxCallerConnections: 2,
  /** Of a query, a download or an event. Storing a change and work in threads do not count. */
  maxRequestSeconds: 30,
  /** About one for each value read or answered. A caller who does more in 2 s is served in the background. */
  maxForegroundWork: 50_000,
  maxBackgroundProcesses: 3,
  /** For each user on each server. */
  maxSubscriptions: 100,
  maxSockets: 100,
  /** Unfinished runs and failure analyses of a team. */
  maxQueuedRuns: 1000,
  maxRunSeconds: 3600,
  maxRunMegabytes: 2048,
  maxRunAttempts: 5,
  /** Of a project's export or import, once unpacked. */
  maxProjectFileMegabytes: 1024,
  /** From the deletion of a project, a team or an account to its purge. */
  deletionGraceDays: 30,
};

export type Limits = typeof DEFAULT_LIMITS;

/** An infeasible town can fall short at every junction under every failure. */
export const VIOLATIONS_KEPT = 1000;
/** Of the run that `periodAnalysis` holds, and of all that a server keeps. Each takes four bytes. */
export const MAX_PERIOD_VALUES = 64_000_000;
