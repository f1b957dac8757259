format: 1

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
  last_resort_period:
    value: 48 h
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: The time for requesting a switch to the supplier of last resort.
  later_switching_rules:
    value: 2024-08-14
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    means: The day from which other switching periods may apply.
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

rules:
  latest_filing[request]:
    cite: Retail Rules 3.2.2.1
    means: The last day for filing the request.
    formula: requests.effective - filing_period

  is_timely[request]:
    cite: Retail Rules 3.2.2.1
    means: Whether it was filed by then.
    formula: received <= latest_filing

  assessment_due[request]:
    cite: Retail Rules 3.2.2.1
    means: When its status and any further requirements must be notified.
    formula: received + assessment_period

  cure_due[request]:
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: When the supplier's and customer's shortcomings must be put right.
    formula: requests.notified + cure_period otherwise unknown

  prudential_due[request]:
    cite: Retail Rules 3.2.2.2(a) and 3.2.2.3(a)
    means: When the direct member, or else the new supplier, must post further security.
    formula: prudential_notified + prudential_period otherwise unknown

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

  approval_due[request]:
    cite: Retail Rules 3.2.2.2(b) and 3.2.2.3(b)
    means: When the approval and the effective date must be notified.
    formula: confirmed + approval_period otherwise unknown

  refusal_notice_due[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: >
      When refusal must be notified, should the shortcomings outlast the time to put them right. The text does
      not say when these days start, so they are counted from the end of that time.
    formula: cure_due + refusal_notice_period

  bar[request]:
    cite: Retail Rules 2.2.1, 2.4.1.2 and 3.2.2.1; Transactions Manual II.3.2.1; WESM Registration Manual 3.5.1.4
    means: What, if anything, rules the request out from the start.
    formula: >
      if not is_timely then "late_filing"
      else if not certified then "not_certified"
      else if not supplier_registered then "unregistered_supplier"
      else if unmet_condition = "refused" then failed_condition
      else "none"

  failed_condition[request]:
    cite: Retail Rules 3.2.1.3; Transactions Manual II.2.3
    means: The first condition for switching that is not met.
    formula: >
      if not supply_contract then "no_supply_contract"
      else if not wheeling_agreement then "no_wheeling_agreement"
      else if not metering_agreement then "no_metering_agreement"
      else if outstanding_balance then "outstanding_balance"
      else "none"

  lacking_paper[request]:
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.1
    means: The first thing that the supplier or customer has yet to show.
    formula: >
      if failed_condition <> "none" then failed_condition
      else if not contract_attested then "contract_not_attested"
      else if not wheeling_attested then "wheeling_not_attested"
      else if not metering_attested then "metering_not_attested"
      else if not balance_attested then "balance_not_attested"
      else if not projections then "no_projections"
      else "none"

  cure_lapsed[request]:
    cite: Retail Rules 3.2.2.4(b) and (e)
    means: Whether a shortcoming outlasted its deadline. No time runs until notice is received.
    formula: (if lacking_paper = "none" then rectified else decided) > cure_due otherwise false

  prudential_lapsed[request]:
    cite: Retail Rules 3.2.2.4(c) and (e)
    means: The same for further security.
    formula: (if prudential_met then prudential_posted else decided) > prudential_due otherwise false

  metering_lapsed[request]:
    cite: Retail Rules 3.2.2.4(d) and (e)
    means: The same for metering, on the reading that this can end a request.
    formula: late_metering = "refused" and not metering_ready and (decided > metering_due otherwise false)

  has_lapsed[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: Whether a request that was in order at the start has run out of time.
    formula: bar = "none" and (cure_lapsed or prudential_lapsed or metering_lapsed)

  finding[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.5
    means: What decides the request. A ground for refusal comes before a reason to wait.
    formula: >
      if bar <> "none" then bar
      else if cure_lapsed then (if lacking_paper = "none" then "rectified_late" else lacking_paper)
      else if prudential_lapsed then (if prudential_met then "posted_late" else "prudential")
      else if metering_lapsed then "metering"
      else if lacking_paper <> "none" then lacking_paper
      else if not prudential_met then "prudential"
      else if not metering_ready then "metering"
      else if not utility_information then "utility_information"
      else if conditions.direct_member then "direct_member_approved"
      else "customer_approved"

  decision[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.4; Transactions Manual II.3.1.3 and II.3.2
    means: Approved, refused, or pending while something can still be put right.
    formula: >
      if bar <> "none" or has_lapsed then "refused"
      else if finding in ["direct_member_approved", "customer_approved"] then "approved"
      else "pending"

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
    formula: >
      if bar <> "none" then assessment_due
      else if cure_lapsed then refusal_notice_due
      else if prudential_lapsed then prudential_due + refusal_notice_period
      else if metering_lapsed then metering_due + refusal_notice_period
      else unknown

  relocation_step[customer]:
    cite: Retail Rules 3.2.3.3 and 3.2.3.4; Transactions Manual III.3.2
    means: A new certificate means a new registration. Under the old one, a customer whose supplier declines must switch first.
    formula: >
      if new_certificate then "register_anew"
      else if supplier_agrees then "keep_supplier"
      else "switch_before_moving"

  last_resort_due[customer]:
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: When the request and attestation must be submitted. The hours run through weekends and holidays.
    formula: events.notified + last_resort_period

  last_resort_is_timely[customer]:
    cite: Retail Rules 3.4.3.3
    means: Whether they were submitted by then.
    formula: events.submitted <= last_resort_due otherwise unknown

checks:
  steps_follow_receipt[request]:
    in: [switch_deadlines, switch_decision]
    cite: Retail Rules 3.2.2
    require: >
      (requests.notified >= received otherwise true) and (rectified >= received otherwise true)
      and (prudential_notified >= received otherwise true) and (found_lacking >= received otherwise true)
      and (utility_notified >= received otherwise true) and (confirmed >= received otherwise true)
      and (prudential_posted >= received otherwise true)
    message: "A step of request {request} is dated before its receipt on {received}."
    remedy: Correct the date.

  decision_follows_steps[request]:
    in: [switch_decision]
    cite: Retail Rules 3.2.2
    require: >
      decided >= received
      and (decided >= rectified otherwise true) and (decided >= prudential_posted otherwise true)
    message: "Request {request} is decided on {decided}, before it was received or put right."
    remedy: Correct the dates.

  undated_cure[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.2.4(b), (c) and (e)
    require: >
      decision = "refused"
      or ((given(rectified) or (decided <= cure_due otherwise true))
          and (given(prudential_posted) or (decided <= prudential_due otherwise true)))
    message: "Request {request} was put right after a notice, on a day that is not given. That is taken to have been in time."
    remedy: Enter `rectified` or `prudential_posted`. A late one refuses the request.

  effective_date_passed[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.1.4 and 3.2.2.6
    require: decision = "refused" or decided <= requests.effective
    message: "Request {request} is {decision} on {decided}, after its proposed effective date of {requests.effective}."
    remedy: Ask the supplier for a new effective date.

  submission_follows_event[customer]:
    in: [last_resort]
    severity: warning
    cite: Retail Rules 3.4.3.3
    require: events.submitted >= events.notified otherwise true
    message: "The request for {customer} was submitted before the event was notified, and counts as in time."
    remedy: Check both times.

  later_switching_periods[request]:
    in: [switch_deadlines, switch_decision]
    severity: warning
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: received < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 appears to set other switching periods.
      Its text is not at hand, so request {request} follows the circular's.
    remedy: Check that resolution, and enter its periods as an amendment.

  later_last_resort_period[customer]:
    in: [last_resort]
    severity: warning
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: date_of(events.notified) < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 appears to set other switching periods.
      Its text is not at hand, so the switch of {customer} follows the circular's.
    remedy: Check that resolution, and enter its periods as an amendment.
