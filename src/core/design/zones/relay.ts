// Passes on the events of several searches as those of one, in the ids of the user's own problem.
import type { DesignEvent, DesignHooks } from '../../search/events.js';

export class Relay {
  /** By the searches that are over. */
  treesPriced = 0;
  private shown = new Set<string>();

  constructor(
    private readonly isOwn: (id: string) => boolean,
    private readonly onEvent: DesignHooks['onEvent'],
  ) {}

  /** For the next search, whose first tree takes the place of the last one's. */
  listener(): (event: DesignEvent) => void {
    const tree = new Set<string>();
    return (event) => this.onEvent?.(this.translated(event, tree));
  }

  private translated(event: DesignEvent, tree: Set<string>): DesignEvent {
    if (event.type === 'PHASE') return event;
    if (event.type === 'REDUNDANT_LINKS') return { ...event, linkIds: event.linkIds.filter(this.isOwn) };
    const treesPriced = this.treesPriced + event.treesPriced;
    if (event.type === 'PROGRESS') return { ...event, treesPriced };
    for (const id of event.removedLinkIds) tree.delete(id);
    for (const id of event.addedLinkIds.filter(this.isOwn)) tree.add(id);
    const before = this.shown;
    this.shown = new Set(tree);
    const [addedLinkIds, removedLinkIds] = [
      [...tree].filter((id) => !before.has(id)),
      [...before].filter((id) => !tree.has(id)),
    ];
    return { ...event, treesPriced, addedLinkIds, removedLinkIds };
  }
}
