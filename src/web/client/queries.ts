// Reading. These hooks suspend and throw, so the nearest <Boundary> shows loading and errors.
import { useSuspenseInfiniteQuery, useSuspenseQuery } from '@tanstack/react-query';
import type { PageInfoFragment } from '../generated/graphql';
import { serverFacts } from './cache';
import { found } from './errors';
import { request, type Operation } from './request';

const POLL_MILLISECONDS = 1000;

export interface Connection<Item> {
  nodes: Item[];
  pageInfo: PageInfoFragment;
}

export interface List<Item> {
  items: Item[];
  /** A search has none. */
  totalCount?: number;
  /** Absent once every item is here. */
  loadMore?: () => Promise<unknown>;
}

type ConnectionOf<Result, Item, More = unknown> = (result: Result) => (Connection<Item> & More) | null | undefined;

/** For what can change: it is read again after every mutation and event. */
export function useLive<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  pollWhile?: (result: Result) => boolean,
): Result {
  return useSuspenseQuery({
    queryKey: ['live', operation.toString(), variables],
    queryFn: () => request(operation, variables),
    refetchInterval: ({ state }) => (state.data && pollWhile?.(state.data) ? POLL_MILLISECONDS : false),
  }).data;
}

/** For versions and results, which never change: they are loaded once. */
export function useImmutable<Result>(key: unknown[], load: () => Promise<Result>): Result {
  return useSuspenseQuery({ queryKey: key, queryFn: load, staleTime: 'static', structuralSharing: false }).data;
}

/** A live connection, a page at a time. The operation takes `$after`. */
export function useList<Result, Variables extends { after?: string | null }, Item>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  connectionOf: ConnectionOf<Result, Item, { totalCount?: number }>,
): List<Item> {
  const { data, hasNextPage, fetchNextPage } = useSuspenseInfiniteQuery({
    queryKey: ['live', operation.toString(), variables],
    async queryFn({ pageParam: after }) {
      // A search may stop short of its first match.
      for (;;) {
        const page = found(connectionOf(await request(operation, { ...variables, after })), 'list');
        if (page.nodes.length > 0 || !page.pageInfo.hasNextPage) return page;
        after = page.pageInfo.endCursor ?? null;
      }
    },
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
  });
  return {
    items: data.pages.flatMap(({ nodes }) => nodes),
    totalCount: data.pages[0].totalCount,
    loadMore: hasNextPage ? () => fetchNextPage({ throwOnError: true }) : undefined,
  };
}

/** A whole connection, in the largest pages that the server gives. The operation takes `$first` and `$after`. */
export async function allNodes<Result, Variables extends { first: number; after?: string | null }, Item>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Omit<Variables, 'first' | 'after'>>,
  connectionOf: ConnectionOf<Result, Item>,
): Promise<Item[]> {
  const { maxPageSize: first } = await serverFacts();
  const pages: Connection<Item>[] = [];
  do {
    const after = pages.at(-1)?.pageInfo.endCursor;
    pages.push(found(connectionOf(await request(operation, { ...variables, first, after } as Variables)), 'list'));
  } while (pages.at(-1)?.pageInfo.hasNextPage);
  return pages.flatMap(({ nodes }) => nodes);
}
