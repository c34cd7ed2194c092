-- The CAM register in Murphi, for Rumur. cam.pml is the same system, rule for rule; docs/benchmarks.md gives the
-- bounds and the reductions. The driver puts these constants in front:
--
--   N, F            servers and agents
--   DELTA, DWELL    the delay bound and the least stay, in ticks
--   REPLY, ECHO     thresholds
--   SLOTS           the size of V
--   WRITES          writes in one execution
--   ROUNDS          maintenance rounds that can be open at once
--   TAG_READS, PUSH_ON_RECOVERY, TAG_MAINTENANCE    the repairs, 0 or 1
--   REDUCE          partial-order reduction, 0 or 1

const
  WAIT: 2 * DELTA;
  -- A set of values is a mask. Bit i is the i-th write. The top bit is SLOTS forged pairs, newer than any write.
  JUNK: 1 << (WRITES + 1);
  -- Unless a write can push another out of V, a true vote never helps the adversary and a forged one never hurts it.
  EVICTS: WRITES >= SLOTS;

type
  Id: scalarset(N);
  Round: 0 .. ROUNDS - 1;
  Value: 0 .. WRITES + 1;
  Values: 0 .. 2 * JUNK - 1;
  -- A server's part in one round. It names no other server, so sorting the servers is a full symmetry reduction.
  Link: record
    asked: boolean;       -- the request is in flight
    subscribed: boolean;
    votes: Values;        -- what the asker will have from this server when the wait ends
    late: Values;         -- an echo that may miss the end of the wait
    mine: boolean;        -- this server is the asker
    doubted: boolean;     -- a ⊥ of this server can reach the round
    retracted: boolean;   -- a ⊥ of this server must reach the round
  end;
  Server: record
    host: boolean;
    stay: 0 .. DWELL;     -- ticks until the agent may leave
    V: Values;
    writeDue: boolean;
    ackDue: boolean;
    readDue: boolean;
    reader: boolean;      -- the reader is subscribed
    replies: Values;      -- what the reader will have from this server when the read ends
    link: array [Round] of Link;
  end;

var
  server: array [Id] of Server;
  phase: enum { MOVE, DELIVER, SETTLE };
  hosts: 0 .. F;
  open: 0 .. ROUNDS;      -- rounds 0 to open - 1 are open, the oldest first
  left: array [Round] of 0 .. WAIT;
  written: 0 .. WRITES;
  oldest: 0 .. WRITES;    -- the oldest write that a read may still return
  writing: boolean;
  writeLeft: 0 .. DELTA;
  reading: boolean;
  readLeft: 0 .. WAIT;
  ackLeft: 0 .. DELTA;

-- Rumur reads `&` and `|` as logical when the left side is a bare variable.
function unite(a: Values; b: Values): Values; begin return (a + 0) | b; end;
function meet(a: Values; b: Values): Values; begin return (a + 0) & b; end;
function has(values: Values; v: Value): boolean; begin return ((1 << v) & values) != 0; end;

function newest(values: Values): Values;
var kept: Values; count: 0 .. WRITES + 1;
begin
  if values >= JUNK then return JUNK; end;
  if !EVICTS then return values; end;
  kept := 0;
  count := 0;
  for v: 0 .. WRITES do
    if count < SLOTS & has(values, WRITES - v) then
      kept := unite(kept, 1 << (WRITES - v));
      count := count + 1;
    end;
  end;
  return kept;
end;

-- A tally is read only when its wait ends, so a vote is settled as it is sent: it must count if δ is left.
procedure reply(var s: Server; values: Values);
begin
  if reading & (readLeft >= DELTA | values = JUNK) then s.replies := unite(s.replies, values); end;
end;

procedure echo(var s: Server; k: Round; values: Values);
begin
  alias link: s.link[k] do
    if link.retracted | (link.doubted & values != JUNK) then return; end;
    if left[k] >= DELTA | (!EVICTS & values = JUNK) then
      link.votes := unite(link.votes, values);
    elsif EVICTS & unite(link.votes, values) != link.votes then
      link.late := values;
    end;
  end;
end;

procedure pushEchoes(var s: Server);
begin
  for k: Round do
    if s.link[k].subscribed then echo(s, k, s.V); end;
  end;
end;

procedure doubt(var link: Link);
begin
  link.doubted := true;
  link.votes := meet(link.votes, JUNK);
end;

procedure retract(var link: Link);
begin
  link.doubted := true;
  link.retracted := true;
  link.votes := 0;
end;

procedure broadcastRetraction(var s: Server);
begin
  for k: Round do
    if k < open & left[k] >= DELTA then retract(s.link[k]); end;
  end;
end;

-- Ticks since the agent left, or more than WAIT if the server is not curing.
function curedFor(var s: Server): 0 .. WAIT + 1;
begin
  for k: Round do
    if s.link[k].mine then return WAIT - left[k]; end;
  end;
  return WAIT + 1;
end;

procedure closeRound(closed: Round);
begin
  for k: Round do
    if k >= closed & k + 1 < ROUNDS then
      left[k] := left[k + 1];
      for i: Id do server[i].link[k] := server[i].link[k + 1]; end;
    end;
  end;
  left[ROUNDS - 1] := 0;
  for i: Id do clear server[i].link[ROUNDS - 1]; end;
  open := open - 1;
end;

-- Ends the oldest round. What its asker pushes is sent once all the rounds of this instant have ended.
procedure endRound(var recovered: array [Id] of boolean);
var quorum: Values; count: 0 .. N;
begin
  quorum := 0;
  for v: Value do
    count := 0;
    for i: Id do
      if has(server[i].link[0].votes, v) then count := count + 1; end;
    end;
    if count >= ECHO then quorum := unite(quorum, 1 << v); end;
  end;
  for i: Id do
    if server[i].link[0].mine then
      server[i].V := newest(unite(server[i].V, quorum));
      recovered[i] := true;
    end;
  end;
  closeRound(0);
end;

procedure endRead();
var quorum: Values; count: 0 .. N;
begin
  quorum := 0;
  for v: Value do
    count := 0;
    for i: Id do
      if has(server[i].replies, v) then count := count + 1; end;
    end;
    if count >= REPLY then quorum := unite(quorum, 1 << v); end;
  end;
  -- Stale values have been forgotten, so any true value will do.
  assert quorum != 0 & quorum < JUNK "regular";
  reading := false;
  for i: Id do
    server[i].replies := 0;
    if TAG_READS = 1 then server[i].reader := false; else server[i].ackDue := true; end;
  end;
  if TAG_READS = 0 then ackLeft := DELTA; end;
end;

-- A value that no read may return evicts no newer one either, so it is dead.
procedure forgetStale();
var live: Values;
begin
  oldest := writing ? written - 1 : written;
  live := 2 * JUNK - (1 << oldest);
  for i: Id do
    server[i].V := meet(server[i].V, live);
    for k: Round do server[i].link[k].votes := meet(server[i].link[k].votes, live); end;
  end;
end;

procedure lie(var s: Server);
begin
  reply(s, JUNK);
  for k: Round do
    if k < open & !EVICTS then
      if TAG_MAINTENANCE = 0 then doubt(s.link[k]); end;
      echo(s, k, JUNK);
    end;
  end;
end;

procedure tick();
begin
  phase := MOVE;
  if writing then writeLeft := writeLeft - 1; end;
  if reading then readLeft := readLeft - 1; end;
  if ackLeft > 0 then ackLeft := ackLeft - 1; end;
  for k: Round do
    if k < open then left[k] := left[k] - 1; end;
  end;
  for i: Id do
    if server[i].stay > 0 then server[i].stay := server[i].stay - 1; end;
    if EVICTS then
      for k: Round do server[i].link[k].late := 0; end;
    end;
  end;
end;

procedure delivered();
begin
  if phase = MOVE then phase := DELIVER; end;
end;

-- Whether a message to this server has been in flight for δ.
function overdue(var s: Server): boolean;
begin
  return (s.writeDue & writeLeft = 0) | (s.readDue & readLeft = DELTA) | (s.ackDue & ackLeft = 0)
    | exists k: Round do s.link[k].asked & left[k] = DELTA end;
end;

-- Partial-order reduction, by hand. Deliveries to different servers commute, and the timers cannot fire before an
-- overdue message has arrived. So its receiver goes first. Any such receiver will do, so symmetry stays sound.
function turnOf(i: Id): boolean;
begin
  if REDUCE = 1 & phase != SETTLE then
    for j: Id do
      if overdue(server[j]) then return j = i; end;
    end;
  end;
  return true;
end;

startstate
begin
  clear server; clear left;
  phase := MOVE;
  hosts := 0; open := 0; written := 0; oldest := 0;
  writing := false; writeLeft := 0; reading := false; readLeft := 0; ackLeft := 0;
  for i: Id do server[i].V := 1; end;
end;

ruleset i: Id do alias s: server[i] do
  -- What an agent leaves behind is overwritten by the cure, so a host has no state.
  rule "an agent arrives" phase = MOVE & hosts < F & !s.host & curedFor(s) > 0 ==>
  begin
    hosts := hosts + 1;
    s.host := true; s.stay := DWELL; s.V := 0; s.reader := false;
    for k: Round do s.link[k].subscribed := false; end;
    for k: Round do
      if s.link[k].mine then closeRound(k); end;
    end;
  end;

  rule "an agent leaves" phase = MOVE & s.host & s.stay = 0 ==>
  var k: Round;
  begin
    hosts := hosts - 1;
    s.host := false;
    k := open;
    open := open + 1;
    left[k] := WAIT;
    s.link[k].mine := true;
    for j: Id do alias link: server[j].link[k] do
      link.asked := true;
      -- An untagged round also hears what is in flight when it begins.
      if TAG_MAINTENANCE = 0 then
        if curedFor(server[j]) <= WAIT then doubt(link); end;
        if curedFor(server[j]) < DELTA then link.votes := JUNK; end;
        if curedFor(server[j]) = 0 then retract(link); end;
      end;
    end; end;
    if TAG_MAINTENANCE = 0 then broadcastRetraction(s); end;
  end;

  rule "WRITE" s.writeDue & (phase != SETTLE | writeLeft = DELTA) & turnOf(i) ==>
  begin
    delivered();
    s.writeDue := false;
    if !s.host then
      s.V := newest(unite(s.V, 1 << written));
      if s.reader then reply(s, 1 << written); end;
      pushEchoes(s);
    end;
  end;

  rule "READ" s.readDue & (phase != SETTLE | readLeft = WAIT) & turnOf(i) ==>
  begin
    delivered();
    s.readDue := false;
    if !s.host then s.reader := true; reply(s, s.V); end;
  end;

  rule "READ_ACK" s.ackDue & (phase != SETTLE | ackLeft = DELTA) & turnOf(i) ==>
  begin
    delivered();
    s.ackDue := false;
    s.reader := false;
  end;

  ruleset k: Round do alias link: s.link[k] do
    rule "ECHO_REQ" link.asked & phase != SETTLE & turnOf(i) ==>
    begin
      delivered();
      link.asked := false;
      if !s.host then link.subscribed := true; echo(s, k, s.V); end;
    end;

    rule "a late ECHO arrives in time" EVICTS & link.late != 0 & turnOf(i) ==>
    begin
      link.votes := unite(link.votes, link.late);
      link.late := 0;
    end;

    ruleset v: Value do
      rule "a host echoes" EVICTS & s.host & k < open & phase != SETTLE
        & ((v >= oldest & v <= written) | v = WRITES + 1) & !has(link.votes, v) & turnOf(i) ==>
      begin
        delivered();
        link.votes := unite(link.votes, 1 << v);
      end;
    end;
  end; end;
end; end;

ruleset write: boolean; read: boolean do
  rule "timers fire, and operations end and start"
    phase != SETTLE & (!write | (written < WRITES & writeLeft = 0)) & (!read | readLeft = 0)
    & !exists i: Id do overdue(server[i]) end ==>
  var recovered: array [Id] of boolean;
  begin
    phase := SETTLE;
    for i: Id do
      recovered[i] := false;
      if server[i].host then lie(server[i]); end;
    end;
    while open > 0 & left[0] = 0 do endRound(recovered); end;
    if writeLeft = 0 then writing := false; end;
    if reading & readLeft = 0 then endRead(); end;
    if !reading then forgetStale(); end;
    if write then written := written + 1; writing := true; writeLeft := DELTA; end;
    if read then reading := true; readLeft := WAIT; end;
    for i: Id do alias s: server[i] do
      if write then s.writeDue := true; end;
      if read then
        s.readDue := true;
        -- An untagged read also hears the lies that are in flight when it begins.
        if s.host | (TAG_READS = 0 & curedFor(s) + 1 < DELTA) then reply(s, JUNK); end;
      end;
      if recovered[i] then
        pushEchoes(s);
        if PUSH_ON_RECOVERY = 1 & s.reader then reply(s, s.V); end;
      end;
      if TAG_MAINTENANCE = 0 & curedFor(s) = DELTA then broadcastRetraction(s); end;
    end; end;
    if !write & !read & ackLeft < DELTA & !EVICTS then tick(); end;
  end;
end;

rule "a tick passes" phase = SETTLE ==> begin tick(); end;
