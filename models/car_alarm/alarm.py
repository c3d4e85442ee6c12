"""The controller of a car alarm, with bugs that can be switched on.

It arms 20 seconds after the car is both closed and locked. If a door opens
then, the siren sounds for 30 seconds and the lights flash for five minutes.
Closing the door after that arms it again. Unlocking always disarms it.
"""

from collections.abc import Callable, Collection
from enum import Enum

ARMING_SECONDS = 20
SIREN_SECONDS = 30
FLASH_SECONDS = 300


class Device(Enum):
    """What the controller switches."""

    INDICATOR = "AlarmArmed"
    LIGHTS = "OpticalAlarm"
    SIREN = "AcousticAlarm"


class Bug(Enum):
    """Slips that a programmer might make."""

    LATE_ARMING = "late-arming"
    ARMS_WHEN_UNLOCKED = "arms-when-unlocked"
    ARMS_WHEN_OPEN = "arms-when-open"
    LOCK_MUST_COME_LAST = "lock-must-come-last"
    SIREN_STAYS_ON = "siren-stays-on"
    LONG_FLASH = "long-flash"
    NO_REARMING = "no-rearming"
    SIREN_ONLY_ONCE = "siren-only-once"
    COUNTDOWN_RESUMES = "countdown-resumes"


class CarAlarm:
    """Reacts to the door, the key and a clock, and calls `switch` on devices."""

    def __init__(
        self, switch: Callable[[Device, bool], None], bugs: Collection[Bug] = ()
    ) -> None:
        self._switch = switch
        self._bugs = bugs
        self._closed = False
        self._locked = False
        self._armed = False
        self._counting = False
        self._counted = 0
        self._alarm_age: int | None = None
        self._broken_into = False
        self._siren_used = False

    def close(self) -> None:
        """The last open door has closed."""
        self._closed = True
        if self._broken_into and self._alarm_age is None:
            if Bug.NO_REARMING not in self._bugs:
                self._arm()
        elif Bug.LOCK_MUST_COME_LAST not in self._bugs:
            self._start_countdown()

    def open(self) -> None:
        """A door has opened."""
        self._closed = False
        if Bug.ARMS_WHEN_OPEN not in self._bugs:
            self._counting = False
        if self._armed:
            self._disarm()
            self._start_alarm()

    def lock(self) -> None:
        """The key has locked the car."""
        self._locked = True
        self._start_countdown()

    def unlock(self) -> None:
        """The key has unlocked the car."""
        self._locked = False
        self._broken_into = False
        if Bug.ARMS_WHEN_UNLOCKED not in self._bugs:
            self._counting = False
        if self._armed:
            self._disarm()
        if self._alarm_age is not None:
            self._stop_alarm(siren_too=Bug.SIREN_STAYS_ON not in self._bugs)

    def tick(self) -> None:
        """One second has passed."""
        if self._counting:
            self._counted += 1
            late = Bug.LATE_ARMING in self._bugs
            if self._counted >= ARMING_SECONDS + late:
                self._arm()
        if self._alarm_age is not None:
            self._alarm_age += 1
            flash_start = SIREN_SECONDS if Bug.LONG_FLASH in self._bugs else 0
            if self._alarm_age == SIREN_SECONDS:
                self._switch(Device.SIREN, False)
            elif self._alarm_age == flash_start + FLASH_SECONDS:
                self._stop_alarm(siren_too=True)

    def _start_countdown(self) -> None:
        busy = self._counting or self._armed or self._broken_into
        if self._closed and self._locked and not busy:
            self._counting = True
            if Bug.COUNTDOWN_RESUMES not in self._bugs:
                self._counted = 0

    def _arm(self) -> None:
        self._armed = True
        self._broken_into = False
        self._counting = False
        self._counted = 0
        self._switch(Device.INDICATOR, True)

    def _disarm(self) -> None:
        self._armed = False
        self._switch(Device.INDICATOR, False)

    def _start_alarm(self) -> None:
        self._broken_into = True
        self._alarm_age = 0
        self._switch(Device.LIGHTS, True)
        if not (self._siren_used and Bug.SIREN_ONLY_ONCE in self._bugs):
            self._switch(Device.SIREN, True)
        self._siren_used = True

    def _stop_alarm(self, *, siren_too: bool) -> None:
        self._alarm_age = None
        self._switch(Device.LIGHTS, False)
        if siren_too:
            self._switch(Device.SIREN, False)
