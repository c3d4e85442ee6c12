% Car alarm system, rebuilt from the requirements and state machine in
% Aichernig and Joebstl (MBT 2012). Their full model is not published there.
% This is cas_1.pl with the times and their range multiplied by 1000.
%
% mode:     0 flash only       1 flash and sound   2 armed           3 closed, locked
%           4 closed, unlocked 5 open, locked      6 open, unlocked  7 silent, open
% leaving:  0 nothing due      1 both alarms to switch off           2 flashing steadily
%           3 one alarm still to switch off        4 sound to switch off
% raising:  0 nothing due      1 disarming due     2 disarmed
%           3 one alarm on     4 both alarms on
% arming:   1 while the armed signal is due

type(mode_id, X) :- X in 0..7.
type(stage, X) :- X in 0..4.
type(flag, X) :- X in 0..1.
type(seconds, X) :- X in 0..270000.

var([mode], mode_id).
var([leaving, raising], stage).
var([arming, flash, sound], flag).

state_def([mode, leaving, raising, arming, flash, sound]).
init([6, 0, 0, 0, 0, 0]).

input(['Close', 'Open', 'Lock', 'Unlock']).

as :-
  actions(
    'after'(T)::(true) => (
         ((T #= 20000 #/\ mode #= 3) => (mode := 2; arming := 1))
      [] ((T #= 30000 #/\ mode #= 1 #/\ raising #= 4) => (mode := 0; leaving := 4; raising := 0))
      [] ((T #= 270000 #/\ mode #= 0 #/\ leaving #= 2) => (mode := 7; leaving := 1; raising := 0))
    ),
    'Close'::(true) => (
         ((mode #= 6 #/\ leaving #= 0) => (mode := 4))
      [] ((mode #= 5) => (mode := 3))
      [] ((mode #= 7 #/\ leaving #= 0) => (mode := 2; arming := 1))
    ),
    'Open'::(true) => (
         ((mode #= 4 #/\ raising #\= 1) => (mode := 6; raising := 0))
      [] ((mode #= 3) => (mode := 5))
      [] ((mode #= 2 #/\ arming #\= 1) => (mode := 1; raising := 1))
    ),
    'Lock'::(true) => (
         ((mode #= 6 #/\ leaving #= 0) => (mode := 5))
      [] ((mode #= 4 #/\ raising #\= 1) => (mode := 3; raising := 0))
    ),
    'Unlock'::(true) => (
         ((mode #= 5) => (mode := 6))
      [] ((mode #= 3) => (mode := 4))
      [] ((mode #= 2 #/\ arming #\= 1) => (mode := 4; raising := 1))
      [] ((mode #= 1 #/\ raising #= 4) => (mode := 6; leaving := 1; raising := 0))
      [] ((mode #= 0 #/\ leaving #= 2) => (mode := 6; leaving := 1))
      [] ((mode #= 7 #/\ leaving #= 0) => (mode := 6))
    ),
    'AlarmArmed_SetOn'::(mode #= 2 #/\ arming #= 1) => (arming := 0),
    'AlarmArmed_SetOff'::(true) => (
         ((mode #= 1 #/\ raising #= 1) => (raising := 2))
      [] ((mode #= 4 #/\ raising #= 1) => (raising := 2))
    ),
    'OpticalAlarm_SetOn'::(mode #= 1 #/\ flash #= 0) => (
         ((raising #= 2) => (raising := 3; flash := 1))
      [] ((raising #= 3) => (raising := 4; flash := 1))
    ),
    'AcousticAlarm_SetOn'::(mode #= 1 #/\ sound #= 0) => (
         ((raising #= 2) => (raising := 3; sound := 1))
      [] ((raising #= 3) => (raising := 4; sound := 1))
    ),
    'OpticalAlarm_SetOff'::(mode #= 6 #\/ mode #= 7) => (
         ((leaving #= 1) => (leaving := 3; flash := 0))
      [] ((leaving #= 3 #/\ flash #= 1) => (leaving := 0; flash := 0))
    ),
    'AcousticAlarm_SetOff'::(true) => (
         ((mode #= 0 #/\ leaving #= 4) => (leaving := 2; sound := 0))
      [] ((mode #= 6 #\/ mode #= 7) => (
              ((leaving #= 1) => (leaving := 3; sound := 0))
           [] ((leaving #= 3 #/\ flash #= 0) => (leaving := 0; sound := 0))
         ))
    )
  ),
  dood(
       'Close' [] 'Open' [] 'Lock' [] 'Unlock'
    [] [X:seconds]:'after'(X)
    [] 'AlarmArmed_SetOn' [] 'AlarmArmed_SetOff'
    [] 'OpticalAlarm_SetOn' [] 'OpticalAlarm_SetOff'
    [] 'AcousticAlarm_SetOn' [] 'AcousticAlarm_SetOff'
  ).
