"""Connects the car alarm to `mutact run`. Each argument switches a bug on."""

import json
import sys

from alarm import Bug, CarAlarm, Device

# The clock is simulated, and ten silent minutes count as quiescence.
PATIENCE_SECONDS = 600

bugs = [Bug(name) for name in sys.argv[1:]]
outputs: list[dict[str, object]] = []


def switch(device: Device, on: bool) -> None:
    state = "On" if on else "Off"
    outputs.append({"label": f"{device.value}_Set{state}", "args": []})


def wait(alarm: CarAlarm) -> dict[str, object]:
    for seconds in range(1, PATIENCE_SECONDS + 1):
        alarm.tick()
        if outputs:
            return {"label": "after", "args": [seconds]}
    return {"label": "quiescence", "args": []}


for line in sys.stdin:
    request = json.loads(line)
    reply: dict[str, object] = {"ok": True}
    if request["op"] == "reset":
        alarm = CarAlarm(switch, bugs)
        outputs.clear()
    elif request["op"] == "input":
        getattr(alarm, request["label"].lower())()
    else:
        reply = outputs.pop(0) if outputs else wait(alarm)
    print(json.dumps(reply), flush=True)
