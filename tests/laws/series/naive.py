"""What docs/spans.md and docs/time.md say the supply charge comes to. None is an unknown value."""

from datetime import date
from fractions import Fraction

from laws.series.model import HOUR, ONE_DAY


def hours_shared(one, start, end):
    return max((min(one.end, end) - max(one.start, start)) // HOUR, 0)


def length(reading):
    return (reading.end - reading.start) // HOUR


class Oracle:
    def __init__(self, supply):
        self.supply = supply
        self.run = [it for it in supply.readings if supply.in_run(it)]
        self.days = sorted({it.start.date() for it in self.run})

    def rate(self, day):
        return self.supply.rates[day >= self.supply.repriced]

    def contract(self, meter, day):
        own = (it for it in self.supply.contracts if it.meter == meter)
        return next((it for it in own if (it.first or date.min) <= day <= (it.last or date.max)), None)

    def tariff(self, meter, day):
        contract = self.contract(meter, day)
        return contract.price * self.rate(day) if contract else 0

    def charge(self, reading):
        own = [it for it in self.supply.outages if it.meter == reading.meter]
        out = sum(hours_shared(it, reading.start, reading.end) for it in own)
        is_free = out > 0 if self.supply.partly == "counts" else out == length(reading)
        return 0 if is_free else reading.drawn * self.tariff(reading.meter, reading.start.date())

    def window(self, series, end):
        start = end - self.supply.window * HOUR
        shares = [(it, hours) for it in series if (hours := hours_shared(it, start, end))]
        if sum(hours for _, hours in shares) < self.supply.window:
            return {}
        return {
            "sum_of_window": sum(self.charge(it) * Fraction(hours, length(it)) for it, hours in shares),
            "average_of_window": Fraction(
                sum(self.charge(it) * hours for it, hours in shares), self.supply.window
            ),
            "min_of_window": min(self.charge(it) for it, _ in shares),
            "max_of_window": max(self.charge(it) for it, _ in shares),
        }

    def charge_at(self, series, moment):
        return next((self.charge(it) for it in series if it.start < moment <= it.end), None)

    def slots(self, meter):
        series = [it for it in self.supply.readings if it.meter == meter]
        balance, high, so_far, end = self.rate(series[0].start.date()), False, 0, series[0].start
        for it in series:
            day, charge = it.start.date(), self.charge(it)
            if it.start != end:
                balance = high = so_far = None
            if balance is not None:
                balance = max(balance + charge - self.contract(meter, day).price * length(it), 0)
                so_far += charge
            high = True if it.drawn > self.rate(day) + 2 else False if it.drawn < 2 else high
            end = it.end
            today = [other for other in series if other.start.date() == day and other.end <= end]
            if it in self.run:
                yield (end, meter), self.window(series, end) | {
                    "charge": charge,
                    "balance": balance,
                    "high": high,
                    "before": self.charge_at(series, it.start),
                    "after": self.charge_at(series, end + HOUR),
                    "earlier": self.charge_at(series, end - self.supply.window * HOUR),
                    "so_far": so_far,
                    "today_so_far": sum(map(self.charge, today)),
                }  # fmt: skip

    def daily(self, meter, day):
        readings = self.run if day in self.days else self.supply.readings
        of_day = [it for it in readings if it.start.date() == day]
        return sum(self.charge(it) for it in of_day if it.meter == meter) if of_day else None

    def mean_tariff(self, meter, month):
        days = [day for count in range(31) if (day := month + count * ONE_DAY).month == month.month]
        return Fraction(sum(self.tariff(meter, day) for day in days), len(days))

    def owed(self, seller, month):
        return sum(
            self.charge(it)
            for it in self.run
            if it.start.date().replace(day=1) == month
            and self.contract(it.meter, it.start.date()).seller == seller
        )


def expect(supply):
    oracle = Oracle(supply)
    months, sellers = {day.replace(day=1) for day in oracle.days}, {it.seller for it in supply.contracts}
    return {
        "slots": dict(row for meter in "AB" for row in oracle.slots(meter)),
        "days": {
            (day, meter): {
                "daily": oracle.daily(meter, day),
                "yesterday": oracle.daily(meter, day - ONE_DAY),
                "tariff": oracle.tariff(meter, day),
            }
            for day in oracle.days
            for meter in "AB"
        },
        "months": {
            (month, meter): {"tariff": oracle.mean_tariff(meter, month)} for month in months for meter in "AB"
        },
        "sellers": {
            (month, seller): {"owed": oracle.owed(seller, month)} for month in months for seller in sellers
        },
    }
