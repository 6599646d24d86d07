"""Pulling a simulator's cable when it has all of a sheet, and will finish it by itself."""
import re

from harness.program import wait_for

# The driver, a name, a query that leaves about two seconds after the last data, and the size.
TIMED = {"selphy": ("canon_selphy-cp760", "timed", "speed=8&media=om_card_54x86mm",
                    "om_card_54x86mm"),
         "d80": ("mitsubishi_cp-d80dw", "timed", "speed=4&media=na_index-4x6_4x6in",
                 "na_index-4x6_4x6in")}
LARGE_WRITES = {"selphy": 3, "d80": 1}


def unplug_after_last_data(printer, family):
    """The server needs wire-trace."""
    wait_for(lambda: len(re.findall(r"> \d{6,} bytes of data", printer.server.log()))
             >= LARGE_WRITES[family], "the last data")
    printer.fault("unplugged")
    printer.wait_for_reason("offline")
