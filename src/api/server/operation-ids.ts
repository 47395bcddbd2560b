// graphql-ws takes two operations for one if an id is used again before the first has wound down, and then never ends
// one of them. So it is given a serial number for each, and never sees a client's id.
import { CloseCode, MessageType, parseMessage, type Message } from 'graphql-ws';

interface SocketOperation {
  /** The client's. */
  id: string;
  /** Aborted once the operation is over, whoever ended it. */
  ended: AbortController;
  /** The JSON of its next result, where that comes ready made. */
  payload?: Buffer;
}

const ADDRESSED = /^\{"id":"(\d+)","type":"(\w+)"/;

function messageIn(text: string): Message | undefined {
  try {
    return parseMessage(text);
  } catch {
    return undefined;
  }
}

/** The open operations of one socket. */
export class OperationIds {
  private readonly bySerial = new Map<string, SocketOperation>();
  private readonly serials = new Map<string, string>();
  private count = 0;

  constructor(private readonly close: (code: number, reason: string) => void) {}

  /** Of an operation, by the id that graphql-ws knows. */
  endOf(serial: string): AbortSignal {
    return this.bySerial.get(serial)?.ended.signal ?? AbortSignal.abort();
  }

  /** A client's message as graphql-ws should hear it, if at all. */
  inward(text: string): string | undefined {
    const message = messageIn(text);
    if (message?.type !== MessageType.Subscribe && message?.type !== MessageType.Complete) return text;
    const { id } = message;
    let serial = this.serials.get(id);
    if (message.type === MessageType.Complete) {
      if (serial === undefined) return undefined;
      this.end(serial);
    } else {
      if (serial !== undefined) {
        return void this.close(CloseCode.SubscriberAlreadyExists, `Subscriber for ${id} already exists`);
      }
      this.serials.set(id, (serial = String(++this.count)));
      this.bySerial.set(serial, { id, ended: new AbortController() });
    }
    return JSON.stringify({ ...message, id: serial });
  }

  /** Has the operation's next result replaced by this JSON. */
  substitute(serial: string, payload: Buffer): void {
    const operation = this.bySerial.get(serial);
    if (operation) operation.payload = payload;
  }

  /** A message of graphql-ws as the client should get it, if at all. It may be too large to parse again. */
  outward(text: string): string | Buffer | undefined {
    const [head, serial, type] = ADDRESSED.exec(text) ?? [];
    if (head === undefined) return text;
    const operation = this.bySerial.get(serial);
    if (type !== 'next') this.end(serial);
    if (!operation) return undefined;
    const { id, payload } = operation;
    delete operation.payload;
    const start = `{"id":${JSON.stringify(id)},"type":"${type}"`;
    if (!payload) return `${start}${text.slice(head.length)}`;
    return Buffer.concat([Buffer.from(`${start},"payload":`), payload, Buffer.from('}')]);
  }

  endAll(): void {
    for (const serial of this.bySerial.keys()) this.end(serial);
  }

  private end(serial: string): void {
    const operation = this.bySerial.get(serial);
    if (!operation) return;
    this.bySerial.delete(serial);
    this.serials.delete(operation.id);
    operation.ended.abort();
  }
}
