"""What the clients mean to print. Every page bears a number of its own."""
import itertools
from dataclasses import dataclass

from harness import bar_codes, documents
from soak.printers import SHARES, model_of


@dataclass
class Order:
    number: int
    queue: str
    format: str
    pages: list
    copies: int
    on_other_size: bool
    cancel_after: float | None

    def document(self):
        if self.format == "text":
            return "\f".join(map(bar_codes.text, self.pages)).encode()
        pictures = [bar_codes.picture(page) for page in self.pages]
        if self.format in ("JPEG", "PNG"):
            return documents.encoded(pictures[0], self.format)
        return getattr(documents, self.format)(pictures, (24, 24) if "pwg" in self.format else 24)

    def options(self):
        model = model_of(self.queue)
        media = model.other_size.media if self.on_other_size else model.media
        return {"copies": self.copies, **({"media": media} if media else {})}


def plan(dice, count):
    page_numbers = itertools.count()
    orders = [_plan_one(dice, number, page_numbers) for number in range(count)]
    assert next(page_numbers) <= 2 ** bar_codes.BITS, "too many pages to tell apart"
    return orders


def _plan_one(dice, number, page_numbers):
    queue, = dice.choices(list(SHARES), list(SHARES.values()))
    model = model_of(queue)
    format = dice.choice(model.formats)
    pages = 1 if format in ("JPEG", "PNG") else dice.choice([1, 1, 2, 3])
    on_other_size = model.other_size is not None and dice.random() < 0.12
    return Order(number, queue, format, list(itertools.islice(page_numbers, pages)),
                 dice.choice([1, 1, 1, 2]), on_other_size,
                 dice.uniform(0, 1) if dice.random() < 0.12 else None)
