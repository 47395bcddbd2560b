import type { RunQuery } from '../generated/graphql';

export type Run = NonNullable<RunQuery['run']>;
