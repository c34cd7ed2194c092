/*
 * The CAM register in Promela, for SPIN. cam.m is the same system, rule for rule, and lists the constants that the
 * driver defines; docs/benchmarks.md gives the bounds and the reductions. Promela has no rulesets, so the driver also
 * defines EACH_ROUND(m) as m(0) m(1) ..., and EACH_VALUE(m, r) as m(r, 0) m(r, 1) ...
 *
 * Each rule is one d_step. SPIN has no scalarsets, so each ends by sorting the servers.
 */

#define WAIT (2 * DELTA)
/* A set of values is a mask. Bit i is the i-th write. The top bit is SLOTS forged pairs, newer than any write. */
#define JUNK (1 << (WRITES + 1))
/* Unless a write can push another out of V, a true vote never helps the adversary and a forged one never hurts it. */
#define EVICTS (WRITES >= SLOTS)

#define MOVE 0
#define DELIVER 1
#define SETTLE 2

/*
 * A server's part in the maintenance rounds is in masks too, with a bit for each round. Those masks come first: with
 * the servers sorted by them, partial-order reduction leaves fewer states.
 */
typedef Server {
  byte asked;             /* the request is in flight */
  byte mine;              /* this server is the asker */
  byte subscribed;
  bit host, writeDue, ackDue, readDue;
  bit reader;             /* the reader is subscribed */
  byte stay;              /* ticks until the agent may leave */
  byte V = 1;
  byte replies;           /* what the reader will have from this server when the read ends */
#if !TAG_MAINTENANCE
  byte doubted;           /* a ⊥ of this server can reach the round */
  byte retracted;         /* a ⊥ of this server must reach the round */
#endif
#if EVICTS
  byte late[ROUNDS];      /* an echo that may miss the end of the wait */
#endif
  byte votes[ROUNDS]      /* what the asker will have from this server when the wait ends */
}

Server server[N];
byte phase, hosts;
byte open;                /* rounds 0 to open - 1 are open, the oldest first */
byte left[ROUNDS];
byte written;
byte oldest;              /* the oldest write that a read may still return */
byte writeLeft, readLeft, ackLeft;
bit writing, reading;
byte overdue = N;         /* the first server with a message that has been in flight for δ, or N */
byte fresh;               /* the rounds that began in this instant */

/* Scratch, kept out of the state. */
hidden int i, j, k, v, count, quorum, kept, live, cured, due, regular;
hidden byte recovered[N];

#define HAS(mask, index) ((mask) >> (index) & 1)
#define WITHOUT(mask, index) ((mask) & ((1 << (index)) - 1) | (mask) >> ((index) + 1) << (index))
#define WHEN(condition, action) if :: (condition) -> action :: else fi

c_code {
  static int compareServers(int a, int b) { return memcmp(&now.server[a], &now.server[b], sizeof now.server[0]); }

  static void sortServers(void) {
    for (int a = 1; a < N; a++) {
      for (int b = a; b > 0 && compareServers(b - 1, b) > 0; b--) {
        struct Server moved;
        memcpy(&moved, &now.server[b], sizeof moved);
        memcpy(&now.server[b], &now.server[b - 1], sizeof moved);
        memcpy(&now.server[b - 1], &moved, sizeof moved);
      }
    }
  }

  /* SPIN refuses what looks like a call inside c_expr. */
  \#define DIFFERS_FROM_PREVIOUS (Pnode->_pid == 0 || compareServers(Pnode->_pid - 1, Pnode->_pid))
}

/* Ends each rule. `fresh` and `overdue` follow from the rest of the state; a guard cannot hold their loops. */
inline finish() {
  c_code { sortServers(); };
  fresh = 0;
  for (k : 0 .. open - 1) { fresh = fresh | (left[k] == WAIT) << k }
  overdue = N;
  for (i : 0 .. N - 1) {
    due = server[i].writeDue && writeLeft == 0 || server[i].readDue && readLeft == DELTA ||
      server[i].ackDue && ackLeft == 0;
    for (k : 0 .. open - 1) { due = due || HAS(server[i].asked, k) && left[k] == DELTA }
    WHEN(due && phase != SETTLE, overdue = i; break)
  }
  skip
}

inline adopt(s, values) {
  kept = server[s].V | values;
  WHEN(kept >= JUNK, kept = JUNK);
#if EVICTS
  count = 0;
  for (v : 0 .. WRITES) {
    count = count + HAS(kept, WRITES - v);
    WHEN(count > SLOTS, kept = kept & ~(1 << (WRITES - v)))
  }
#endif
  server[s].V = kept
}

/* A tally is read only when its wait ends, so a vote is settled as it is sent: it must count if δ is left. */
inline reply(s, values) {
  WHEN(reading && (readLeft >= DELTA || values == JUNK), server[s].replies = server[s].replies | values)
}

inline echo(s, r, values) {
  if
#if !TAG_MAINTENANCE
  :: HAS(server[s].retracted, r) || HAS(server[s].doubted, r) && values != JUNK
#endif
  :: else ->
    if
    :: left[r] >= DELTA || !EVICTS && values == JUNK -> server[s].votes[r] = server[s].votes[r] | values
#if EVICTS
    :: left[r] < DELTA && (server[s].votes[r] | values) != server[s].votes[r] -> server[s].late[r] = values
#endif
    :: else
    fi
  fi
}

inline pushEchoes(s) {
  for (k : 0 .. open - 1) { WHEN(HAS(server[s].subscribed, k), echo(s, k, server[s].V)) }
}

#if !TAG_MAINTENANCE
inline doubt(s, r) {
  server[s].doubted = server[s].doubted | 1 << r;
  server[s].votes[r] = server[s].votes[r] & JUNK
}

inline retract(s, r) {
  server[s].doubted = server[s].doubted | 1 << r;
  server[s].retracted = server[s].retracted | 1 << r;
  server[s].votes[r] = 0
}

inline broadcastRetraction(s) {
  for (k : 0 .. open - 1) { WHEN(left[k] >= DELTA, retract(s, k)) }
}
#endif

/* Sets `cured` to the ticks since the agent left, or to more than WAIT if the server is not curing. */
inline measureCure(s) {
  cured = WAIT + 1;
  for (k : 0 .. open - 1) { WHEN(HAS(server[s].mine, k), cured = WAIT - left[k]) }
}

inline closeRound(closed) {
  open--;
  for (k : closed .. open) { left[k] = (k < open -> left[k + 1] : 0) }
  for (i : 0 .. N - 1) {
    server[i].asked = WITHOUT(server[i].asked, closed);
    server[i].subscribed = WITHOUT(server[i].subscribed, closed);
    server[i].mine = WITHOUT(server[i].mine, closed);
#if !TAG_MAINTENANCE
    server[i].doubted = WITHOUT(server[i].doubted, closed);
    server[i].retracted = WITHOUT(server[i].retracted, closed);
#endif
    for (k : closed .. open) {
#if EVICTS
      server[i].late[k] = (k < open -> server[i].late[k + 1] : 0);
#endif
      server[i].votes[k] = (k < open -> server[i].votes[k + 1] : 0)
    }
  }
}

inline tally(votesOfServer, threshold) {
  quorum = 0;
  for (v : 0 .. WRITES + 1) {
    count = 0;
    for (i : 0 .. N - 1) { count = count + HAS(votesOfServer, v) }
    WHEN(count >= threshold, quorum = quorum | 1 << v)
  }
}

/* Ends the oldest round. What its asker pushes is sent once all the rounds of this instant have ended. */
inline endRound() {
  tally(server[i].votes[0], ECHO);
  for (i : 0 .. N - 1) { WHEN(HAS(server[i].mine, 0), adopt(i, quorum); recovered[i] = 1) }
  closeRound(0)
}

inline endRead() {
  tally(server[i].replies, REPLY);
  /* Stale values have been forgotten, so any true value will do. */
  regular = quorum != 0 && quorum < JUNK;
  assert(regular);
  reading = 0;
  for (i : 0 .. N - 1) {
    server[i].replies = 0;
    if :: TAG_READS -> server[i].reader = 0 :: else -> server[i].ackDue = 1 fi
  }
  WHEN(!TAG_READS, ackLeft = DELTA)
}

/* A value that no read may return evicts no newer one either, so it is dead. */
inline forgetStale() {
  oldest = written - writing;
  live = 2 * JUNK - (1 << oldest);
  for (i : 0 .. N - 1) {
    server[i].V = server[i].V & live;
    for (k : 0 .. open - 1) { server[i].votes[k] = server[i].votes[k] & live }
  }
}

inline lie(s) {
  reply(s, JUNK);
#if !EVICTS
  for (k : 0 .. open - 1) {
#if !TAG_MAINTENANCE
    doubt(s, k);
#endif
    echo(s, k, JUNK)
  }
#endif
}

inline tick() {
  phase = MOVE;
  writeLeft = writeLeft - writing;
  readLeft = readLeft - reading;
  ackLeft = ackLeft - (ackLeft > 0);
  for (k : 0 .. open - 1) { left[k]-- }
  for (i : 0 .. N - 1) {
    server[i].stay = server[i].stay - (server[i].stay > 0);
#if EVICTS
    for (k : 0 .. open - 1) { server[i].late[k] = 0 }
#endif
  }
}

inline delivered() { WHEN(phase == MOVE, phase = DELIVER) }

/* Timers fire, and operations end and start. */
inline fire(write, read) {
  phase = SETTLE;
  for (i : 0 .. N - 1) {
    recovered[i] = 0;
    WHEN(server[i].host, lie(i))
  }
  do :: open > 0 && left[0] == 0 -> endRound() :: else -> break od;
  WHEN(writeLeft == 0, writing = 0);
  WHEN(reading && readLeft == 0, endRead());
  WHEN(!reading, forgetStale());
  WHEN(write, written++; writing = 1; writeLeft = DELTA);
  WHEN(read, reading = 1; readLeft = WAIT);
  for (i : 0 .. N - 1) {
    measureCure(i);
    WHEN(write, server[i].writeDue = 1);
    WHEN(read, server[i].readDue = 1);
    /* An untagged read also hears the lies that are in flight when it begins. */
    WHEN(read && (server[i].host || !TAG_READS && cured + 1 < DELTA), reply(i, JUNK));
    WHEN(recovered[i], pushEchoes(i));
    WHEN(recovered[i] && PUSH_ON_RECOVERY && server[i].reader, reply(i, server[i].V));
#if !TAG_MAINTENANCE
    WHEN(cured == DELTA, broadcastRetraction(i));
#endif
  }
  WHEN(!write && !read && ackLeft < DELTA && !EVICTS, tick());
  finish()
}

#define ME server[_pid]
/* Of several equal servers only the first takes a step: the others would reach the same sorted state. */
#define FIRST c_expr { DIFFERS_FROM_PREVIOUS }

/* What an agent leaves behind is overwritten by the cure, so a host has no state. */
inline arrive() {
  hosts++;
  ME.host = 1; ME.stay = DWELL; ME.V = 0; ME.reader = 0; ME.subscribed = 0;
  for (j : 0 .. ROUNDS - 1) { WHEN(HAS(ME.mine, j), closeRound(j)) }
}

inline leave() {
  hosts--;
  ME.host = 0;
  j = open;
  open++;
  left[j] = WAIT;
  ME.mine = 1 << j;
  for (i : 0 .. N - 1) {
    server[i].asked = server[i].asked | 1 << j;
#if !TAG_MAINTENANCE
    /* An untagged round also hears what is in flight when it begins. */
    measureCure(i);
    WHEN(cured <= WAIT, doubt(i, j));
    WHEN(cured < DELTA, server[i].votes[j] = JUNK);
    WHEN(cured == 0, retract(i, j));
#endif
  }
#if !TAG_MAINTENANCE
  broadcastRetraction(_pid)
#endif
}

inline onWrite() {
  ME.writeDue = 0;
  WHEN(!ME.host, adopt(_pid, 1 << written); WHEN(ME.reader, reply(_pid, 1 << written)); pushEchoes(_pid))
}

inline onRead() {
  ME.readDue = 0;
  WHEN(!ME.host, ME.reader = 1; reply(_pid, ME.V))
}

inline onEchoRequest(r) {
  ME.asked = ME.asked & ~(1 << r);
  WHEN(!ME.host, ME.subscribed = ME.subscribed | 1 << r; echo(_pid, r, ME.V))
}

#define RULE(guard, action) :: d_step { (guard) && FIRST -> action; finish() }

/*
 * Partial-order reduction, by hand, since SPIN's own gives up on global variables. Deliveries to different servers
 * commute, and the timers cannot fire before an overdue message has arrived. So its receiver goes first.
 */
#define DELIVERY(guard, action) RULE((!REDUCE || overdue == N || overdue == _pid) && (guard), delivered(); action)

#define ECHO_REQUEST(r) DELIVERY(HAS(ME.asked, r) && phase != SETTLE, onEchoRequest(r))
#define LATE_ECHO(r) DELIVERY(ME.late[r], ME.votes[r] = ME.votes[r] | ME.late[r]; ME.late[r] = 0)
#define HOST_ECHO(r, value) DELIVERY(ME.host && r < open && phase != SETTLE && !HAS(ME.votes[r], value) \
  && (value >= oldest && value <= written || value == WRITES + 1), ME.votes[r] = ME.votes[r] | 1 << value)
#define HOST_ECHOES(r) EACH_VALUE(HOST_ECHO, r)

active [N] proctype node() {
  do
  RULE(phase == MOVE && hosts < F && !ME.host && !(ME.mine & fresh), arrive())
  RULE(phase == MOVE && ME.host && ME.stay == 0, leave())
  DELIVERY(ME.writeDue && (phase != SETTLE || writeLeft == DELTA), onWrite())
  DELIVERY(ME.readDue && (phase != SETTLE || readLeft == WAIT), onRead())
#if !TAG_READS
  DELIVERY(ME.ackDue && (phase != SETTLE || ackLeft == DELTA), ME.ackDue = 0; ME.reader = 0)
#endif
  EACH_ROUND(ECHO_REQUEST)
#if EVICTS
  EACH_ROUND(LATE_ECHO)
  EACH_ROUND(HOST_ECHOES)
#endif
  od
}

#define MAY_FIRE (phase != SETTLE && overdue == N)
#define MAY_WRITE (written < WRITES && writeLeft == 0)

active proctype clock() {
  do
  :: d_step { MAY_FIRE && readLeft == 0 -> fire(0, 1) }
  :: d_step { MAY_FIRE && MAY_WRITE && readLeft == 0 -> fire(1, 1) }
  :: d_step { MAY_FIRE && MAY_WRITE -> fire(1, 0) }
  :: d_step { MAY_FIRE -> fire(0, 0) }
  :: d_step { phase == SETTLE -> tick(); finish() }
  od
}
