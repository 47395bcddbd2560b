// The dashboard's addresses. router.tsx says what each shows.
const at =
  (collection: string) =>
  ({ id }: { id: string }) =>
    `/${collection}/${encodeURIComponent(id)}`;

export const paths = {
  team: at('teams'),
  project: at('projects'),
  scenario: at('scenarios'),
  run: at('runs'),
  design: at('designs'),
  study: at('studies'),
  feed: (team: { id: string }): string => `${paths.team(team)}/feed`,
  comments: (design: { id: string }): string => `${paths.design(design)}?tab=comments`,
  version: ({ scenario, number }: { scenario: { id: string }; number: number }): string =>
    `${paths.scenario(scenario)}?version=${number}`,
  /** On the page of a share link: what it shows, or one design of its comparison. */
  shared: (design?: { id: string }): string =>
    `/shared${design ? `?design=${encodeURIComponent(design.id)}` : ''}${location.hash}`,
  comparison: (base: string, other: string): string => `/compare?${new URLSearchParams({ base, other }).toString()}`,
};
