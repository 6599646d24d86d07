"""The soak's printers and queues, with all that the rest needs to know about each family."""
from dataclasses import dataclass

CARD, POSTCARD = "om_card_54x86mm", "jpn_hagaki_100x148mm"
PICTURES = ("JPEG", "PNG") * 3 + ("pdf", "pwg_raster", "apple_raster")


@dataclass(frozen=True)
class OtherSize:
    """What a simulator has loaded during its wrong-media fault."""
    media: str
    taller_than: int  # In pixels. It tells such a sheet from the usual ones.


@dataclass(frozen=True)
class Model:
    driver: str
    query: str
    media: str | None = None  # What its jobs ask for.
    other_size: OtherSize | None = None
    formats: tuple = PICTURES
    faults: tuple = ("paper-out", "ribbon-out", "jam", "cover-open")
    # The runs of faults after which the manual lets it repeat what it was printing.
    doubtful_after: tuple = ()
    sheets_at_once: int = 1
    # It prints as the data comes, so a pulled cable or a cancel leaves a part of a form.
    streams: bool = False
    # It counts a sheet that is still in its buffer, so switching it off would lose sheets.
    loses_buffer: bool = False


def selphy(model, also_doubtful_after=(), **traits):
    return Model(f"canon_selphy-{model}", f"speed=400&media={CARD}", CARD,
                 doubtful_after=(("power-off",), *also_doubtful_after), **traits)


def dnp(model, query="", sheets_to_a_panel=1):
    """A kill can find three panels out that the driver has not yet confirmed."""
    return Model(f"dnp_{model}", "speed=25" + query, sheets_at_once=3 * sheets_to_a_panel)


PRINTERS = {
    "cp760": selphy("cp760", other_size=OtherSize(POSTCARD, taller_than=1500)),
    "cp1300": selphy("cp1300", also_doubtful_after=[("unplugged", "jam")]),
    "left": selphy("cp760"),
    "right": selphy("cp790"),
    # At this speed it would doze off whenever the machine stalls for three seconds.
    "d80": Model("mitsubishi_cp-d80dw", "speed=200&sleep-minutes=0", sheets_at_once=2),
    "rx1hs": dnp("ds-rx1"),
    "ds620": dnp("ds620", "&counts=panels&buffer-frees=start", sheets_to_a_panel=2),
    "booth1": dnp("ds-rx1", "&buffer-frees=middle"),
    "booth2": dnp("ds-rx1", "&replies=padded"),
    "compuprint": Model("compuprint_3046-escpk", "speed=50", formats=PICTURES + ("text",) * 6,
                        streams=True, loses_buffer=True),
}
POOLS = {"party": ("left", "right"), "booths": ("booth1", "booth2")}
# The queues that get jobs, and their shares. A 4x6 sheet costs several times a card's in CPU.
SHARES = {"cp760": 25, "cp1300": 20, "party": 35, "d80": 8, "rx1hs": 5, "ds620": 5, "booths": 8,
          "compuprint": 12}


def printers_of(queue):
    return POOLS.get(queue, (queue,))


def model_of(queue):
    return PRINTERS[printers_of(queue)[0]]


def queue_of(printer):
    return next(queue for queue in SHARES if printer in printers_of(queue))
