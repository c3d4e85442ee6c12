% The sender of a go-back-N link protocol. Frames carry 8-bit sequence numbers that wrap around.
% Acknowledgements are cumulative: each names the next frame that the receiver expects, and says how
% many frames it has room for.
%
% link:     0 down   1 up   2 closing, which sends what is queued but accepts no more
% base:     the oldest frame not yet acknowledged
% next:     the frame to send next; it falls back to base when frames are lost
% high:     the first frame never sent, so frames from base up to high are in flight
% window:   how many frames the receiver allows in flight
% queued:   frames that the application has handed over and that were never sent
% timer:    ticks left to wait for an acknowledgement
% patience: where the timer starts; it doubles with each timeout
% repeats:  acknowledgements in a row that brought nothing new
% retries:  timeouts in a row

type(link_state, X) :- X in 0..2.
type(sequence, X) :- X in 0..255.
type(credit, X) :- X in 0..16.
type(frames, X) :- X in 0..1000.
type(backlog, X) :- X in 0..1016.
type(message_size, X) :- X in 0..65535.
type(ticks, X) :- X in 0..16.
type(tries, X) :- X in 0..3.

var([link], link_state).
var([base, next, high], sequence).
var([window], credit).
var([queued], frames).
var([timer, patience], ticks).
var([repeats, retries], tries).

state_def([link, base, next, high, window, queued, timer, patience, repeats, retries]).
init([0, 0, 0, 0, 0, 0, 0, 4, 0, 0]).

input([connect, submit, ack, tick, close]).

as :-
  actions(
    % The handshake settles the first sequence number and the first window.
    connect(First, Room)::(link #= 0 #/\ Room #> 0) => (
      link := 1; base := First; next := First; high := First; window := Room;
      patience := 4; repeats := 0; retries := 0
    ),

    % A message takes one frame for each 128 bytes begun, and is accepted whole or not at all.
    submit(Bytes)::(link #= 1 #/\ Bytes #> 0 #/\ queued + (Bytes + 127) div 128 #=< 1000) =>
      (queued := queued + (Bytes + 127) div 128),

    % The timer starts with the first frame in flight.
    send(Seq)::(link #\= 0 #/\ Seq #= next #/\ next #= high #/\ queued #> 0
                #/\ (high - base) mod 256 #< window) => (
      (((base #= high) => (timer := patience)) // skip);
      high := (high + 1) mod 256; next := high; queued := queued - 1
    ),
    resend(Seq)::(link #\= 0 #/\ Seq #= next #/\ next #\= high) => (next := (next + 1) mod 256),

    % An acknowledgement outside the frames in flight is stale, and is ignored.
    ack(Seq, Room)::(link #\= 0 #/\ (Seq - base) mod 256 #=< (high - base) mod 256) => (
      window := Room;
      (
           ((Seq #\= base) => (
             % It may overtake a retransmission that is under way.
             ((((next - base) mod 256 #< (Seq - base) mod 256) => (next := Seq)) // skip);
             base := Seq; repeats := 0; retries := 0; patience := 4;
             (((base #= high) => (timer := 0)) // (timer := patience))
           ))
        [] ((Seq #= base #/\ base #\= high) => (repeats := min(repeats + 1, 3)))
        [] ((Seq #= base #/\ base #= high) => skip)
      )
    ),

    % Three repeats mean that a frame was lost, so there is no need to wait for the timer.
    fast_retransmit::(link #\= 0 #/\ repeats #= 3) =>
      (next := base; repeats := 0; timer := patience),

    tick::(link #\= 0 #/\ timer #> 0) => (timer := timer - 1),
    timeout::(link #\= 0 #/\ base #\= high #/\ timer #= 0 #/\ retries #< 3) => (
      retries := retries + 1; patience := min(2 * patience, 16); timer := patience;
      next := base; repeats := 0
    ),

    % After three timeouts in vain, tell the application how many frames may not have arrived.
    link_failed(Lost)::(link #\= 0 #/\ base #\= high #/\ timer #= 0 #/\ retries #= 3
                        #/\ Lost #= queued + (high - base) mod 256) =>
      (link := 0; queued := 0; base := 0; next := 0; high := 0; window := 0),

    close::(link #= 1) => (link := 2),
    closed::(link #= 2 #/\ queued #= 0 #/\ base #= high) =>
      (link := 0; base := 0; next := 0; high := 0; window := 0)
  ),
  dood(
       [First:sequence, Room:credit]:connect(First, Room)
    [] [Bytes:message_size]:submit(Bytes)
    [] [Seq:sequence]:(send(Seq) [] resend(Seq))
    [] [Seq:sequence, Room:credit]:ack(Seq, Room)
    [] fast_retransmit [] tick [] timeout
    [] [Lost:backlog]:link_failed(Lost)
    [] close [] closed
  ).
