"""What docs/instruments.md says the law is on a day: which instruments stand, in what order, saying what."""

from dataclasses import replace

from laws.model import REPEALED, Since, substituted


def known(regulation):
    """The instruments that a run's `known_on` and `drafts` let in."""
    chosen = set(regulation.drafts)
    for instrument in reversed(regulation.instruments):
        if instrument.id in chosen:
            chosen |= {*instrument.amends, instrument.corrects}
    return [
        it
        for it in regulation.instruments
        if (not it.is_draft or it.id in chosen) and it.adopted <= (regulation.known_on or it.adopted)
    ]


def corrections(instrument, among):
    """Its own and theirs, in the order in which they apply."""
    own = [it for it in among if it.corrects == instrument.id]
    return sorted(own + [more for it in own for more in corrections(it, among)], key=lambda it: it.adopted)


def corrected(instrument, among):
    for fix in corrections(instrument, among):
        parameters = dict(instrument.parameters)
        for name, value in fix.parameters.items():
            parameters[name] = parameters.get(name, {}) | value if isinstance(value, dict) else value
        instrument = replace(
            instrument,
            effective=fix.effective or instrument.effective,
            parameters=parameters,
            rules=instrument.rules | fix.rules,
        )
    return instrument


def in_order(among):
    """No day has more than two instruments that are unrelated, so one pass settles `amends`."""
    whole = {it.id: corrected(it, among) for it in among if not it.corrects}

    def depth(it):
        amended = [whole[id] for id in it.amends if id in whole and whole[id].effective == it.effective]
        return 1 + max(map(depth, amended), default=0)

    return sorted(whole.values(), key=lambda it: (it.effective, depth(it), it.adopted, it.id))


def days_of_change(regulation):
    return sorted({it.effective for it in in_order(known(regulation))})


def inherited(value, former):
    if isinstance(value, dict):
        members = (former or {}) | {key: inherited(it, (former or {}).get(key)) for key, it in value.items()}
        return {key: it for key, it in members.items() if it != REPEALED}
    if isinstance(former, dict):
        return {key: inherited(value, it) for key, it in former.items()}
    return substituted(value, {"former": former})


def written_out(rule, former, effective):
    words = {"former": former and former.formula, "day >= effectivity_date": Since(effective)}
    opening = former.opening if former and rule.opening is None else rule.opening
    return replace(rule, formula=substituted(rule.formula, words), opening=opening)


def standing_on(regulation, day):
    """The instruments in force, corrected, each with its parameters and rules written out in full."""
    among, set_aside = known(regulation), set()
    for instrument in reversed(in_order(among)):
        if instrument.effective <= day and instrument.id not in set_aside:
            set_aside |= set(instrument.sets_aside)
    found, before = [], {}
    for it in in_order([it for it in among if it.id not in set_aside]):
        if it.effective <= day:
            parameters = {name: inherited(value, before.get(name)) for name, value in it.parameters.items()}
            rules = {
                name: written_out(rule, before.get(name), it.effective) for name, rule in it.rules.items()
            }
            if "by_tier[t0]" in it.repeals:
                tiers = parameters.get("by_tier", before["by_tier"])
                parameters["by_tier"] = inherited({"t0": REPEALED}, tiers)
            before |= parameters | rules
            found.append(replace(it, parameters=parameters, rules=rules))
    return found
