import type { TwinReply, TwinStay, TwinValue, TwinWitness } from '../format/twin';
import { type TwinClock, byServer, serverName, showInstant, standingAt } from '../format/twin-timeline';

/** Everything that happens to one server in one execution. */
interface History {
  readonly name: string;
  readonly held: TwinValue;
  readonly request: number;
  readonly stays: readonly TwinStay[];
  readonly replies: readonly TwinReply[];
}

/** The messages of one execution that the model forbids, and those that it demands and are missing. */
export function* illegalMessages(
  witness: TwinWitness,
  held: TwinValue,
  clock: TwinClock,
): Generator<string, void> {
  const { n } = witness;
  const { agents, requests, replies } = witness.executions[held];
  if (requests.length !== n) yield `the request reaches ${requests.length} servers, but n = ${n}`;
  const stranger = replies.find((reply) => reply.server >= n);
  if (stranger) yield `${serverName(stranger.server)} replies, but n = ${n}`;

  const staysOn = byServer(agents.flat(), n);
  const repliesOf = byServer(replies, n);
  for (const [server, request] of requests.entries()) {
    const history = {
      name: serverName(server),
      held,
      request,
      stays: staysOn[server],
      replies: repliesOf[server],
    };
    yield* illegalDelays(witness, history, clock);
    yield* illegalReplies(witness, history, clock);
  }
}

function* illegalDelays(
  { setting }: TwinWitness,
  history: History,
  clock: TwinClock,
): Generator<string, void> {
  const { name, request, replies } = history;
  const messages = [
    { what: `the request to ${name}`, sent: 0, arrives: request },
    ...replies.map(({ sent, arrives }) => ({ what: `a reply from ${name}`, sent, arrives })),
  ];
  for (const { what, sent, arrives } of messages) {
    const trip = (): string =>
      `sent at ${showInstant(setting, sent)}, arrives at ${showInstant(setting, arrives)}`;
    if (sent < 0) yield `${what} is sent before the read: ${trip()}`;
    if (arrives < sent) yield `${what} arrives before it is sent: ${trip()}`;
    if (arrives - sent > clock.resolution) yield `the delay of ${what} is too long: ${trip()}`;
  }
}

function* illegalReplies(
  { setting }: TwinWitness,
  history: History,
  clock: TwinClock,
): Generator<string, void> {
  const { name, held, stays, replies } = history;
  const at = (time: number): string => showInstant(setting, time);
  const owed = forcedReplies(history, clock);
  for (const { sent, value } of replies) {
    const standing = standingAt(stays, sent, clock);
    if (standing === 'correct') {
      if (value !== held) yield `${name} lies at ${at(sent)}, when it is correct`;
      if (!owed.delete(sent))
        yield `${name} is correct at ${at(sent)} and sends a reply that nothing prompts`;
    } else if (standing === 'cured') {
      if (setting.model === 'cam' || setting.model === 'garay') {
        yield `${name} speaks at ${at(sent)}, when it is cured and must be silent`;
      }
      if (setting.model === 'bonnet' && replies.length > 1) {
        yield `${name} is cured and sends more than its one message of the round`;
      }
    }
  }
  for (const [time, occasion] of owed) yield `a forced reply is missing: ${name} ${occasion} at ${at(time)}`;
}

/** The instants at which the server has to reply, each with the reason. */
function forcedReplies({ stays, request }: History, clock: TwinClock): Map<number, string> {
  const isCorrect = (time: number): boolean => standingAt(stays, time, clock) === 'correct';
  const forced = new Map<number, string>();
  if (isCorrect(request)) forced.set(request, 'is correct when the request arrives');
  for (const { leave } of stays) {
    const time = (leave ?? Infinity) + clock.cure;
    if (time > 0 && time <= clock.read && isCorrect(time)) forced.set(time, 'becomes correct');
  }
  return forced;
}
