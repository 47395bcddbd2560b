import { useEffect, useEffectEvent, useState } from 'react';
import type { Operation } from './request';
import { follow } from './subscriptions';

/** Catching up brings hundreds of events at once, which should cost one render. */
const BATCH_MILLISECONDS = 100;

export interface Connectivity {
  isReconnecting: boolean;
  refusal?: Error;
}

/** Follows the events of one run, project or team, from the `afterSequence` that it was first given. */
export function useEvents<Event extends { sequence: number }>(
  operation: Operation<{ event: Event }, { id: string; afterSequence: number }>,
  { id, afterSequence }: { id: string; afterSequence: number },
  onEvents: (events: Event[]) => void,
): Connectivity {
  const [connectivity, setConnectivity] = useState<Connectivity>({ isReconnecting: false });
  const deliver = useEffectEvent(onEvents);
  const start = useEffectEvent(() => afterSequence);

  useEffect(() => {
    const waiting: Event[] = [];
    let timer: number | undefined;
    const stop = follow(
      operation,
      { id, afterSequence: start() },
      {
        onEvent(event) {
          if (waiting.push(event) === 1)
            timer = window.setTimeout(() => deliver(waiting.splice(0)), BATCH_MILLISECONDS);
        },
        onConnection: (isConnected) =>
          setConnectivity((was) => (was.isReconnecting === isConnected ? { isReconnecting: !isConnected } : was)),
        onRefused: (refusal) => setConnectivity({ isReconnecting: false, refusal }),
      },
    );
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [operation, id]);

  return connectivity;
}
