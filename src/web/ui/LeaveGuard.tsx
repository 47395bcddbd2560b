import type { ReactNode } from 'react';
import { NavigationType, useBeforeUnload, useBlocker, type NavigateOptions } from 'react-router';
import { Button } from './Button';
import { Dialog } from './Dialog';

/** Navigating with these options passes the guard. */
export const SAVED: NavigateOptions = { state: 'saved' };

/** Asks before unsaved work is left behind. */
export function LeaveGuard({ isActive, onDiscard }: { isActive: boolean; onDiscard?: () => void }): ReactNode {
  const blocker = useBlocker(({ currentLocation, nextLocation, historyAction }) => {
    const isSaved = nextLocation.state === SAVED.state && historyAction !== NavigationType.Pop;
    return isActive && !isSaved && nextLocation.pathname !== currentLocation.pathname;
  });
  useBeforeUnload((event) => isActive && event.preventDefault());
  if (blocker.state !== 'blocked') return null;
  return (
    <Dialog title="Leave without saving?" onClose={() => blocker.reset()}>
      <div className="row end">
        <Button onClick={() => blocker.reset()}>Keep editing</Button>
        <Button
          variant="danger"
          onClick={() => {
            onDiscard?.();
            blocker.proceed();
          }}
        >
          Discard changes
        </Button>
      </div>
    </Dialog>
  );
}
