"""Strategies that add the other kinds of instrument to a plain chain of amendments.

What they add uses only rules that are never repealed, so the law is sound whichever of them a run lets in.
"""

from dataclasses import replace
from datetime import date

from hypothesis import strategies as st

from laws import parameters
from laws.formulas import one_in
from laws.model import REPEALED, Instrument, words_in
from laws.strategies import DAYS, chains, rule

FOUND_OUT = [date(2026, 6, 1), date(2026, 7, 1), date(2026, 8, 1), date(2026, 9, 1)]


class History:
    def __init__(self, draw):
        self.draw = draw
        self.regulation, self.scope, plans = draw(chains(amended=True, most=2, new_zone=draw(st.booleans())))
        self.chain = self.regulation.instruments
        self.instruments, self.drafts = list(self.chain), []
        self.lasting = [plan for plan in plans if plan.life == range(len(self.chain))]
        self.passing = {plan.known.name for plan in plans if plan not in self.lasting}
        taken = {it.effective for it in self.chain}
        days = [day for day in DAYS[1:] if day > self.chain[0].effective and day not in taken]
        self.free_days = draw(st.permutations(days))

    def add(self, kind, effective, **more):
        # The letter makes the order of the ids differ from that of the dates.
        id = f"{self.draw(st.sampled_from('az'))}{kind}{len(self.instruments)}"
        self.instruments.append(Instrument(id, effective, in_parts=one_in(self.draw, 4), **more))
        return self.instruments[-1]

    def rules(self, relative):
        found = {}
        for at, plan in enumerate(self.lasting):
            versions = [it.rules[plan.known.name] for it in self.chain if plan.known.name in it.rules]
            may_be_latch = plan.known.kind == "plain" and any(it.opening for it in versions)
            if not may_be_latch and one_in(self.draw, 3):
                scope = replace(self.scope, rules=tuple(it.known for it in self.lasting[:at]), latches=False)
                is_safe = relative and not any(words_in(it) & self.passing for it in versions)
                found[plan.known.name] = rule(self.draw, scope, plan, versions[0], is_safe)
        return found

    def changes(self, relative=True):
        return {"parameters": parameters.patched(self.draw, relative), "rules": self.rules(relative)}

    def amendment(self):
        if self.free_days:
            self.add("patch", self.free_days.pop(), **self.changes())

    def retirement(self):
        columns = [
            f"run.{output}.{column}"
            for output, own in self.chain[0].columns.items()
            for column in own
            if column != "own"
        ]
        if self.free_days and columns:
            self.add("retire", self.free_days.pop(), repeals=(self.draw(st.sampled_from(columns)),))

    def correction(self):
        target = original = self.draw(st.sampled_from(self.instruments[::-1]))
        while original.corrects:
            original = next(it for it in self.instruments if it.id == original.corrects)
        adopted = FOUND_OUT[sum(bool(it.corrects) for it in self.instruments)]
        changes = self.changes(relative=original is not self.chain[0])
        # A member cannot be corrected in a value that was given for all members at once.
        whole = {name for name, value in original.parameters.items() if not isinstance(value, dict)}
        # Nor do the docs say what it means to correct a row that the instrument repeals.
        whole |= {"bands"} if REPEALED in original.parameters.get("bands", {}).values() else set()
        for name in whole & set(parameters.MEMBERS):
            changes["parameters"].pop(name, None)
        moves = "patch" in target.id and self.free_days and one_in(self.draw, 2)
        self.add(
            "fix", self.free_days.pop() if moves else None, corrects=target.id, adopted=adopted, **changes
        )

    def latest_day(self, instrument):
        """When it takes effect, whichever of its corrections are known."""
        kin = [it for it in self.instruments if it.corrects == instrument.id or it.id == instrument.corrects]
        days = [it.effective for it in [instrument, *kin] if it.effective]
        return max(days, default=date.max)

    def setting_aside(self):
        added = [it for it in self.instruments[len(self.chain) :] if not (it.corrects and it.effective)]
        pairs = [
            (target, day)
            for target in [self.chain[-1], *added, *[it for it in added if it.sets_aside] * 3]
            for day in self.free_days
            if self.latest_day(target) < day and target is not self.chain[0]
        ]
        if pairs:
            target, day = self.draw(st.sampled_from(pairs))
            self.free_days.remove(day)
            adopted = FOUND_OUT[-1] if target.adopted in FOUND_OUT or one_in(self.draw, 4) else target.adopted
            self.add("aside", day, sets_aside=(target.id,), adopted=adopted)

    def companion(self):
        """A second instrument on an amendment's day. It amends that one, or else keeps out of its way."""
        other = self.draw(st.sampled_from(self.chain[1:]))
        adopted = self.draw(st.sampled_from([other.adopted, date(2018, 1, 1), date(2019, 6, 1)]))
        if self.draw(st.booleans()):
            self.add("twin", other.effective, amends=(other.id,), adopted=adopted, **self.changes())
            return
        fixes = [it for it in self.instruments if it.corrects]
        own = parameters.apart_from(parameters.patched(self.draw), [it.parameters for it in [other, *fixes]])
        self.add("twin", other.effective, adopted=adopted, parameters=own)

    def rival_drafts(self):
        if self.free_days:
            day = self.free_days.pop()
            rivals = [self.add("draft", day, is_draft=True, **self.changes()) for _ in range(2)]
            rivals.append(self.add("draft", day, is_draft=True, amends=(rivals[0].id,), **self.changes()))
            self.drafts = [it.id for it in self.draw(st.sampled_from([[it] for it in rivals] + [[]]))]


@st.composite
def histories(draw):
    history = History(draw)
    for step, times in [
        (history.amendment, [1, 0]),
        (history.retirement, [0, 1]),
        (history.correction, [1, 0, 2, 3]),
        (history.setting_aside, [1, 0, 2]),
        (history.companion, [1, 0]),
        (history.rival_drafts, [1, 0]),
    ]:
        for _ in range(draw(st.sampled_from(times))):
            step()
    return replace(
        history.regulation,
        instruments=tuple(history.instruments),
        drafts=tuple(history.drafts),
        known_on=draw(st.sampled_from([None, None, None, date(2026, 5, 31), *FOUND_OUT[:2]])),
    )
