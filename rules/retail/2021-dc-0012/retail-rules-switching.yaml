format: 1
about: >
  Section 2.1(y) to (hh) and (zz) of the circular, which amend 3.2 and 3.4 of the Retail Rules: switching, relocation
  and the supplier of last resort. Section 2.3 repeats them in the Transactions Manual, which is cited beside them.
  A case's citation is a clause of the Retail Rules, unless it says otherwise.

readings:
  unmet_condition:
    cite: Retail Rules 3.2.1.3 and 3.2.2.1
    choices:
      refused: A request filed without the contract or agreements, or with a balance owing, is refused.
      curable: That is a shortcoming like any other, and may be put right in time.
    default: refused
    reason: A request may be filed only once the conditions are met, yet 3.2.2.1 lets every shortcoming be rectified.

  late_metering:
    cite: Retail Rules 3.2.2.4(d) and (e), and 3.2.2.6; Transactions Manual II.3.2.3
    choices:
      stays_pending: The request waits, however late the utility is with the metering.
      refused: The request is refused once the utility's time for the metering has run out.
    default: stays_pending
    reason: >
      Clause 3.2.2.4(e) ends a request whose shortcomings outlast their time. But 3.2.2.6 answers late metering
      with sanctions and a new effective date, and the utility's missing information must not cause a refusal.

parameters:

  # 3.2.2. The periods of a switch

  filing_period:
    value: 7 working_days
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.1
    means: How long before the effective date a request must be filed.
  assessment_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.2; Registration Manual II.3.3.3
    means: The time for notifying a request's status and any further requirements, security included.
  cure_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: The time for the supplier and customer to put shortcomings right.
  prudential_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.2(a), 3.2.2.3(a) and 3.2.2.4(c)
    means: The time for posting further security.
  approval_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.2(b) and 3.2.2.3(b); Registration Manual II.3.3.4
    means: The time for notifying approval.
  refusal_notice_period:
    value: 3 working_days
    cite: Retail Rules 3.2.2.4(e)
    means: The time for notifying that a request will not be processed.
  utility_notice_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.5
    means: The time for telling the utility that customer information is lacking.
  utility_answer_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.5
    means: The time for the utility to supply it.
  metering_period:
    value: 15 working_days
    cite: Retail Rules 3.2.2.6
    means: The time for the utility to meet the metering requirements.

  # 3.2.2.4(a). The grounds that a decision gives

  clause_for[ground]:
    type: text
    cite: Retail Rules 3.2.1.3 and 3.2.2
    means: The clause behind each ground for a decision.
    value:
      late_filing:            Retail Rules 3.2.2.1
      not_certified:          Retail Rules 2.2.1
      unregistered_supplier:  Retail Rules 2.4.1.2
      no_supply_contract:     Transactions Manual II.2.3.1
      no_wheeling_agreement:  Retail Rules 3.2.1.3(b)
      no_metering_agreement:  Retail Rules 3.2.1.3(b)
      outstanding_balance:    Retail Rules 3.2.1.3(c)
      contract_not_attested:  Retail Rules 3.2.2.1(a)
      wheeling_not_attested:  Retail Rules 3.2.2.1(b)
      metering_not_attested:  Retail Rules 3.2.2.1(c)
      balance_not_attested:   Retail Rules 3.2.2.1(d)
      no_projections:         Retail Rules 3.2.2.1
      rectified_late:         Retail Rules 3.2.2.4(b)
      posted_late:            Retail Rules 3.2.2.4(c)
      not_rectified:          Retail Rules 3.2.2.4(e)
      prudential:             Retail Rules 3.2.2.4(c)
      metering:               Retail Rules 3.2.2.4(d)
      utility_information:    Retail Rules 3.2.2.5
      direct_member_approved: Retail Rules 3.2.2.2(b)
      customer_approved:      Retail Rules 3.2.2.3(b)
  reason_for[ground]:
    type: text
    cite: Retail Rules 3.2.1.3 and 3.2.2
    means: Each ground for a decision, in words.
    value:
      late_filing:            The request was filed too close to its effective date.
      not_certified:          The customer has no certificate of contestability.
      unregistered_supplier:  The new supplier is not registered in the WESM.
      no_supply_contract:     There is no valid retail supply contract.
      no_wheeling_agreement:  There is no valid wheeling service agreement.
      no_metering_agreement:  There is no metering services agreement.
      outstanding_balance:    The customer has an outstanding balance.
      contract_not_attested:  The retail supply contract is not attested.
      wheeling_not_attested:  The wheeling service agreement is not attested.
      metering_not_attested:  The metering services agreement is not attested.
      balance_not_attested:   It is not attested that the customer owes nothing.
      no_projections:         The projected quantities and spot share are lacking.
      rectified_late:         The shortcomings were rectified late.
      posted_late:            The further security was posted late.
      not_rectified:          The time to put it right ran out, so a new request is needed.
      prudential:             The prudential requirements are not satisfied.
      metering:               The utility has yet to meet the metering requirements.
      utility_information:    The utility has yet to give the customer's information. This is no ground for refusal.
      direct_member_approved: All requirements are met, and the customer switches as a Direct WESM Member.
      customer_approved:      All requirements are met.

  # 3.4.3.3. The supplier of last resort

  last_resort_period:
    value: 48 h
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: The time for requesting a switch to the supplier of last resort.

  # Later law, whose text is not at hand

  later_switching_rules:
    value: 2024-08-14
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    means: The day from which other switching periods may apply.

formulas:
  is_not_before(later, earlier):
    means: Whether two steps are in order. One that has not happened is out of order with nothing.
    formula: not given(later) or not given(earlier) or later >= earlier

rules:

  # 3.2.1.3. The conditions for a request

  failed_condition[request]:
    cite: Retail Rules 3.2.1.3; Transactions Manual II.2.3
    means: The first condition for switching that is not met.
    order: first
    cases:
      - {when: not supply_contract,    then: '"no_supply_contract"',    cite: Transactions Manual II.2.3.1}
      - {when: not wheeling_agreement, then: '"no_wheeling_agreement"', cite: 3.2.1.3(b)}
      - {when: not metering_agreement, then: '"no_metering_agreement"', cite: 3.2.1.3(b)}
      - {when: outstanding_balance,    then: '"outstanding_balance"',   cite: 3.2.1.3(c)}
      - {otherwise: '"none"'}

  # 3.2.2.1. Filing and assessment. A deadline is unknown until the step that starts it has a date.

  latest_filing[request]:
    cite: Retail Rules 3.2.2.1
    means: The last day for filing the request.
    formula: requests.effective - filing_period

  is_timely[request]:
    cite: Retail Rules 3.2.2.1
    means: Whether it was filed by then.
    formula: received <= latest_filing

  bar[request]:
    cite: Retail Rules 2.2.1, 2.4.1.2 and 3.2.2.1; Transactions Manual II.3.2.1; WESM Registration Manual 3.5.1.4
    means: What, if anything, rules the request out from the start.
    order: first
    cases:
      - {when: not is_timely,               then: '"late_filing"',           cite: 3.2.2.1}
      - {when: not certified,               then: '"not_certified"',         cite: 2.2.1}
      - {when: not supplier_registered,     then: '"unregistered_supplier"', cite: 2.4.1.2}
      - {when: unmet_condition = "refused", then: failed_condition,          cite: 3.2.1.3}
      - {otherwise: '"none"'}

  lacking_paper[request]:
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.1
    means: The first thing that the supplier or customer has yet to show.
    order: first
    cases:
      - {when: failed_condition <> "none", then: failed_condition,          cite: 3.2.1.3}
      - {when: not contract_attested,      then: '"contract_not_attested"', cite: 3.2.2.1(a)}
      - {when: not wheeling_attested,      then: '"wheeling_not_attested"', cite: 3.2.2.1(b)}
      - {when: not metering_attested,      then: '"metering_not_attested"', cite: 3.2.2.1(c)}
      - {when: not balance_attested,       then: '"balance_not_attested"',  cite: 3.2.2.1(d)}
      - {when: not projections,            then: '"no_projections"',        cite: 3.2.2.1}
      - {otherwise: '"none"'}

  assessment_due[request]:
    cite: Retail Rules 3.2.2.1
    means: When its status and any further requirements must be notified.
    formula: received + assessment_period

  cure_due[request]:
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: When the supplier's and customer's shortcomings must be put right.
    formula: requests.notified + cure_period otherwise unknown

  # 3.2.2.2 and 3.2.2.3. Further security, and approval

  prudential_due[request]:
    cite: Retail Rules 3.2.2.2(a) and 3.2.2.3(a)
    means: When the direct member, or else the new supplier, must post further security.
    formula: prudential_notified + prudential_period otherwise unknown

  posting_due[request]:
    cite: Retail Rules 3.2.2.1, 3.2.2.2(a) and 3.2.2.3(a)
    means: >
      The deadline that any further security is held to. The assessment's one notice covers the prudential
      requirement, so the time runs from that unless security had a notice of its own.
    formula: prudential_due otherwise (requests.notified + prudential_period) otherwise unknown

  approval_due[request]:
    cite: Retail Rules 3.2.2.2(b) and 3.2.2.3(b)
    means: When the approval and the effective date must be notified.
    formula: confirmed + approval_period otherwise unknown

  # 3.2.2.4(b) to (d). Whether each shortcoming was put right in time. No notice comes before the request, so what
  # was done within the period from receipt is in time whenever the notice came.

  cure_standing[request]:
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: Whether the time for putting papers right was kept or missed, or cannot be tested for want of a date.
    terms:
      is_open: lacking_paper <> "none"
      notice_was_of_security: not given(prudential_notified) and (given(prudential_posted) or not prudential_met)
      had_shortcoming: is_open or given(rectified) or given(requests.notified) and not notice_was_of_security
      is_dated: is_open or given(rectified)
      last_day_open: if is_open then decided else rectified otherwise decided
      deadline: cure_due otherwise (received + cure_period)
    order: first
    cases:
      - {when: not had_shortcoming,          then: '"kept"'}
      - {when: last_day_open <= deadline,    then: '"kept"'}
      - {when: given(cure_due) and is_dated, then: '"missed"'}
      - {otherwise: '"untested"'}

  prudential_standing[request]:
    cite: Retail Rules 3.2.2.4(c)
    means: The same for further security.
    terms:
      is_dated: not prudential_met or given(prudential_posted)
      was_required: is_dated or given(prudential_notified)
      last_day_open: if prudential_met then prudential_posted otherwise decided else decided
      deadline: posting_due otherwise (received + prudential_period)
    order: first
    cases:
      - {when: not was_required,                then: '"kept"'}
      - {when: last_day_open <= deadline,       then: '"kept"'}
      - {when: given(posting_due) and is_dated, then: '"missed"'}
      - {otherwise: '"untested"'}

  metering_standing[request]:
    cite: Retail Rules 3.2.2.4(d) and 3.2.2.6
    means: The same for metering. Its time binds a request only on the reading that it can end one.
    terms:
      was_required: late_metering = "refused" and (not metering_ready or given(utility_notified))
      last_day_open: if metering_ready then confirmed otherwise decided else decided
      deadline: metering_due otherwise (received + metering_period)
    order: first
    cases:
      - {when: not was_required,                           then: '"kept"'}
      - {when: last_day_open <= deadline,                  then: '"kept"'}
      - {when: given(metering_due) and not metering_ready, then: '"missed"'}
      - {otherwise: '"untested"'}

  untested_deadlines[request]:
    cite: Retail Rules 3.2.2.4(b) to (e)
    means: The deadlines that would refuse the request if they were missed, and that the dates given cannot test.
    terms:
      papers: cure_standing = "untested"
      security: prudential_standing = "untested"
      metering: metering_standing = "untested"
    order: first
    cases:
      - {when: decision = "refused" or not (papers or security or metering), then: '"none"'}
      - otherwise: >
          (if papers then "shortcomings" else "") & (if papers and (security or metering) then ", " else "")
          & (if security then "security" else "") & (if security and metering then ", " else "")
          & (if metering then "metering" else "")

  # 3.2.2.4(e). A request that has run out of time

  cure_lapsed[request]:
    cite: Retail Rules 3.2.2.4(b) and (e)
    means: Whether a shortcoming is shown to have outlasted its deadline.
    formula: cure_standing = "missed"

  prudential_lapsed[request]:
    cite: Retail Rules 3.2.2.4(c) and (e)
    means: The same for further security.
    formula: prudential_standing = "missed"

  metering_lapsed[request]:
    cite: Retail Rules 3.2.2.4(d) and (e)
    means: The same for metering, on the reading that this can end a request.
    formula: metering_standing = "missed"

  has_lapsed[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: Whether a request that was in order at the start has run out of time.
    formula: bar = "none" and (cure_lapsed or prudential_lapsed or metering_lapsed)

  refusal_notice_due[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: >
      When refusal must be notified, should the shortcomings outlast the time to put them right. The text does
      not say when these days start, so they are counted from the end of that time.
    formula: cure_due + refusal_notice_period

  # 3.2.2.2 to 3.2.2.4. The decision

  finding[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.5
    means: What decides the request. A ground for refusal comes before a reason to wait.
    order: first
    cases:
      # Refused
      - {when: bar <> "none",                          then: bar}
      - {when: cure_lapsed and lacking_paper = "none", then: '"rectified_late"'}
      - {when: cure_lapsed,                            then: lacking_paper}
      - {when: prudential_lapsed and prudential_met,   then: '"posted_late"'}
      - {when: prudential_lapsed,                      then: '"prudential"'}
      - {when: metering_lapsed,                        then: '"metering"'}
      # Pending
      - {when: lacking_paper <> "none",                then: lacking_paper}
      - {when: not prudential_met,                     then: '"prudential"'}
      - {when: not metering_ready,                     then: '"metering"'}
      - {when: not utility_information,                then: '"utility_information"'}
      # Approved
      - {when: conditions.direct_member,               then: '"direct_member_approved"'}
      - {otherwise: '"customer_approved"'}

  decision[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.4; Transactions Manual II.3.1.3 and II.3.2
    means: Approved, refused, or pending while something can still be put right.
    order: first
    cases:
      - {when: bar <> "none",                      then: '"refused"',  cite: 3.2.2.4(a)}
      - {when: has_lapsed,                         then: '"refused"',  cite: 3.2.2.4(e)}
      - {when: finding = "direct_member_approved", then: '"approved"', cite: 3.2.2.2(b)}
      - {when: finding = "customer_approved",      then: '"approved"', cite: 3.2.2.3(b)}
      - {otherwise: '"pending"', cite: 3.2.2.4(b) to (d) and 3.2.2.5}

  deciding_clause[request]:
    cite: Retail Rules 3.2.2.4(a)
    means: The clause that the decision rests on.
    formula: if has_lapsed then clause_for[ground = "not_rectified"] else clause_for[ground = finding]

  reason[request]:
    cite: Retail Rules 3.2.2.4(a)
    means: The reason to give the parties.
    formula: >
      if has_lapsed then reason_for[ground = finding] & " " & reason_for[ground = "not_rectified"]
      else reason_for[ground = finding]

  notice_of_refusal_due[request]:
    cite: Retail Rules 3.2.2.4(a) and (e)
    means: When a refusal must be notified. It comes with the assessment, or follows the deadline that was missed.
    order: first
    cases:
      - {when: bar <> "none",     then: assessment_due}
      - {when: cure_lapsed,       then: refusal_notice_due}
      - {when: prudential_lapsed, then: posting_due + refusal_notice_period}
      - {when: metering_lapsed,   then: metering_due + refusal_notice_period}
      - {otherwise: unknown}

  # 3.2.2.5 and 3.2.2.6. What the utility must supply

  utility_notice_due[request]:
    cite: Retail Rules 3.2.2.5
    means: When the utility must be told that customer information is lacking.
    formula: found_lacking + utility_notice_period otherwise unknown

  utility_answer_due[request]:
    cite: Retail Rules 3.2.2.5
    means: When the utility must supply it.
    formula: utility_notified + utility_answer_period otherwise unknown

  metering_due[request]:
    cite: Retail Rules 3.2.2.6
    means: When the utility must meet any metering requirements in that notice.
    formula: utility_notified + metering_period otherwise unknown

  # 3.2.3. Relocation

  relocation_step[customer]:
    cite: Retail Rules 3.2.3.3 and 3.2.3.4; Transactions Manual III.3.2
    means: >
      A new certificate means a new registration. Under the old one, a customer whose supplier declines must
      switch first.
    order: first
    cases:
      - {when: new_certificate, then: '"register_anew"', cite: 3.2.3.4(a)}
      - {when: supplier_agrees, then: '"keep_supplier"'}
      - {otherwise: '"switch_before_moving"', cite: 3.2.3.3(a)}

  # 3.4.3.3. The supplier of last resort

  last_resort_due[customer]:
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: When the request and attestation must be submitted. The hours run through weekends and holidays.
    formula: events.notified + last_resort_period

  last_resort_is_timely[customer]:
    cite: Retail Rules 3.4.3.3
    means: Whether they were submitted by then. Until the day after, a blank may only mean "not yet".
    order: first
    cases:
      - {when: given(events.submitted),          then: events.submitted <= last_resort_due}
      - {when: today > date_of(last_resort_due), then: false, label: overdue}
      - {otherwise: unknown, label: not yet due}

checks:

  # 3.2.2. Dates that are out of order

  steps_follow_receipt[request]:
    in: [switch_deadlines, switch_decision]
    cite: Retail Rules 3.2.2
    require: >
      is_not_before(requests.notified, received) and is_not_before(rectified, received)
      and is_not_before(prudential_notified, received) and is_not_before(prudential_posted, received)
      and is_not_before(found_lacking, received) and is_not_before(utility_notified, received)
      and is_not_before(confirmed, received)
    message: "A step of request {request} is dated before its receipt on {received}."
    remedy: Correct the date.

  decision_follows_steps[request]:
    in: [switch_decision]
    cite: Retail Rules 3.2.2
    require: decided >= received and is_not_before(decided, rectified) and is_not_before(decided, prudential_posted)
    message: "Request {request} is decided on {decided}, before it was received or put right."
    remedy: Correct the dates.

  effective_date_passed[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.1.4 and 3.2.2.6
    require: decision = "refused" or decided <= requests.effective
    message: "Request {request} is {decision} on {decided}, after its proposed effective date of {requests.effective}."
    remedy: Ask the supplier for a new effective date.

  # 3.2.2.4. Deadlines that the dates given do not settle

  undated_cure[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.2.4(b) to (e)
    require: untested_deadlines = "none"
    message: >
      Request {request} is {decision}, but its deadline was not tested for: {untested_deadlines}. Either the notice
      or the day of compliance has no date.
    remedy: >
      Enter `notified` and `rectified` for shortcomings, `prudential_notified` and `prudential_posted` for security,
      or `utility_notified` and `confirmed` for metering. A missed deadline refuses the request.

  security_timed_from_assessment[request]:
    in: [switch_decision]
    severity: note
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(c)
    require: bar <> "none" or cure_lapsed or not prudential_lapsed or given(prudential_notified)
    message: >
      Request {request} is refused because its security was due on {posting_due}, counting from the assessment's
      notice of {requests.notified}.
    remedy: If the security was asked for in a later notice, enter that under `prudential_notified`.

  # 3.4.3.3. The supplier of last resort

  submission_follows_event[customer]:
    in: [last_resort]
    severity: warning
    cite: Retail Rules 3.4.3.3
    require: is_not_before(events.submitted, events.notified)
    message: "The request for {customer} was submitted before the event was notified, and counts as in time."
    remedy: Check both times.

  # Later law, whose text is not at hand

  later_switching_periods[request]:
    in: [switch_deadlines, switch_decision]
    severity: warning
    caveat: true
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: received < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 (not at hand) appears to set other periods.
    remedy: Check that resolution, and enter its periods as an amendment.

  later_last_resort_period[customer]:
    in: [last_resort]
    severity: warning
    caveat: true
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: date_of(events.notified) < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 (not at hand) appears to set other periods.
    remedy: Check that resolution, and enter its periods as an amendment.
