"""Keeps the stock of a small shop."""

import asyncio
import os.path as paths
from dataclasses import (
    dataclass,
    field,  # a line end between brackets counts for nothing
)

WIDTH, *MARGINS = 24, 2, 0x_02


@dataclass(frozen=True)
class Item:
    name: str
    price: float = 0.0
    tags: list[str] = field(default_factory=lambda: [])

    def label(self, /, digits=2, *, wide=False) -> str:
        width = WIDTH * 2 if wide else WIDTH
        return f"{self.name!r:<{width}} {self.price:.{digits}f} \N{EURO SIGN}" f' {{{wide = }}}'


class Stock(dict):
    async def restock(self, *items: Item, **options):
        async def order(item):
            await asyncio.sleep(options.get("delay", 1e-3))
            self[item.name] = self.get(item.name, 0) + 1

        try:
            async with asyncio.TaskGroup() as group:
                for item in items: group.create_task(order(item))
        except* OSError as errors:
            raise RuntimeError(f"{len(errors.exceptions)} orders failed") from errors

    def scarce(self):
        return {name: count for name, count in self.items() if 0 < count <= 3 and name not in MARGINS}


def obey(stock, line):
    # `match` and `case` are keywords only where they start such a statement.
    match = case = line.split()
    match match:
        case ["sell", name, *_] if (left := stock.get(name)):
            stock[name] -= 1; return left - 1
        case ["save" | "dump" as verb, path]:
            with (open(paths.abspath(path), "w") as file, open(path + ".log", "a") as log):
                print(*sorted(stock)[::-1], sep="\n", file=file)
                log.write(rf"{verb}\{case[1]}" \
                          "\n")
        case {"item": Item(name, price=0), **rest}:
            del stock[name], rest
        case _:
            return None
