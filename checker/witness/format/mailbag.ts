import type { Body, Message, Process } from '../../../model/messages';

const keyOf = (type: Body['type'], sent: number, from: Process, to: Process): string =>
  `${type} ${sent} ${from} ${to}`;

/** The messages in flight, found as a witness names them: by type, time sent, sender and receiver. */
export class Mailbag {
  private readonly alike = new Map<string, Message[]>();

  add(message: Message): void {
    this.like(message).push(message);
  }

  /** Takes the first such message after `skip` of them. */
  take(type: Body['type'], sent: number, from: Process, to: Process, skip: number): Message | undefined {
    return this.alike.get(keyOf(type, sent, from, to))?.splice(skip, 1)[0];
  }

  /** Takes this message, and says how many like it were ahead of it. */
  remove(message: Message): number {
    const list = this.like(message);
    const place = list.indexOf(message);
    list.splice(place, 1);
    return place;
  }

  private like({ body, sent, from, to }: Message): Message[] {
    const key = keyOf(body.type, sent, from, to);
    const list = this.alike.get(key) ?? [];
    this.alike.set(key, list);
    return list;
  }
}
