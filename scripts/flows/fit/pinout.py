"""Which pin of a CPLD each pad must have: by the user's file, or as on the original board."""

import re
from fnmatch import fnmatchcase

from flows.common.errors import CannotRun
from flows.common.job_files import Json
from flows.fit.pads import Pads, spelled

NAMES_SHOWN = 6


def plain(name: str) -> str:
    """CUPL calls a bus's bits A0, A1 and so on."""
    return re.sub(r"[\[\]]", "", name.lower())


def some(names: list[str]) -> str:
    more = len(names) - NAMES_SHOWN
    return ", ".join(names[:NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


class Pinout:
    def __init__(self, job: Json, pads: Pads) -> None:
        self.device, self.pads = job["device"], pads
        self.pins: dict[int, str] = {}
        self.notes: list[str] = []
        given = job.get("constraints", {"pins": [], "original_board": False})
        located = [each for each in given["pins"] if each["pin"] and each["name"]]
        self.forbidden = {each["pin"] for each in given["pins"] if each["pin"]}
        self.jtag_off: bool = job["jtag_off"]
        if located and not self.fix(given, located):
            self.pins, self.forbidden = {}, set()
            self.jtag_off = self.jtag_off and job["jtag_chosen"]
        if not self.jtag_off:
            self.forbidden.update(self.device["jtag_pins"])
        self.fast = [job["fast"] if "fast" in job else self.is_fast(pad.name, given["pins"])
                     for pad in pads.all]
        self.reach_global_nets()

    @staticmethod
    def is_fast(name: str, constraints: list[Json]) -> bool:
        """A signal's own line counts before a wildcard."""
        said = sorted((plain(each["name"]) == plain(name), each["line"], each["fast"])
                      for each in constraints
                      if "fast" in each and fnmatchcase(plain(name), plain(each["name"])))
        return bool(said and said[-1][2])

    def names_of(self, number: int, by_signal: bool) -> set[str]:
        """The original board has the cartridge's signals, whatever the design calls them."""
        pad = self.pads.all[number]
        if not by_signal:
            return {plain(pad.name)}
        return {plain(spelled(signal, re.sub(r"_in$|_out(?=_n$)", "", signal["name"])))
                for signal in pad.signals if not signal["inverted"]}

    def fix(self, given: Json, located: list[Json]) -> bool:
        """False if the original board will not do."""
        path, by_signal = given["path"], given["original_board"]
        left = {plain(each["name"]): each for each in located}
        for number, pad in enumerate(self.pads.all):
            found = sorted(self.names_of(number, by_signal) & left.keys())
            if not found:
                continue
            each = left.pop(found[0])
            self.pins[number] = each["pin"]
            if pad.direction == "output" and each["pin"] in self.device["input_pins"]:
                raise CannotRun(f"{path}:{each['line']}: {pad.name} is an output, and pin "
                                f"{each['pin']} can only be an input")
        free = [pad.name for number, pad in enumerate(self.pads.all) if number not in self.pins]
        unused = [each["name"] for each in left.values()]
        if free and unused and not by_signal:
            raise CannotRun(f"{path}:{min(each['line'] for each in left.values())}: the design has "
                            f"no port {some(unused)}, and {some(free)} has no pin; is a name "
                            "misspelt?")
        strangers = [pad.name for number, pad in enumerate(self.pads.all)
                     if pad.signals and number not in self.pins]
        if strangers and by_signal:
            self.notes.append(
                f"NOT FOR THE ORIGINAL BOARD, which has no pin for {some(strangers)}. "
                "All pins were chosen freely; --constraints fixes them.")
            return False
        self.notes.append(f"The pins are those of {'the original board, ' * by_signal}{path}.")
        if free:
            self.notes.append(f"It gives no pin to {some(free)}, so those were chosen freely.")
        if unused:
            self.notes.append(f"The design does not use {some(unused)}.")
        return True

    def reach_global_nets(self) -> None:
        """A clock or a reset that is free to go anywhere takes a pin that has a global net."""
        for numbers, pins in ((self.pads.clocks(), self.device["clock_pins"]),
                              (self.pads.carrying("reset_n")[:1], self.device["reset_pins"])):
            for number in numbers:
                vacant = [pin for pin in pins if pin not in self.forbidden
                          and pin not in self.pins.values()
                          and (self.pads.all[number].direction == "input"
                               or pin not in self.device["input_pins"])]
                if vacant and number not in self.pins:
                    self.pins[number] = vacant[0]

    def on(self, kind: str) -> list[int]:
        """The pads on the device's "clock_pins" or "reset_pins"."""
        return [number for number, pin in self.pins.items() if pin in self.device[kind]]
