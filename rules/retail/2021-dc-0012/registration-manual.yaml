format: 1
about: >
  Section 2.4 of the circular, which amends the Retail Manual on Registration Criteria and Procedures: how a new
  contestable customer comes to be recorded, and the reports on each utility's part in that.

parameters:
  threshold_notice_period:
    value: 15 working_days
    cite: Registration Manual II.3.2.1
    means: The time for a utility to report a customer that has met the threshold.
  confirmation_period:
    value: 5 working_days
    cite: Registration Manual II.3.2.2
    means: The time for getting the ERC's confirmation of that customer.
  quarterly_report_day:
    value: 15
    cite: Registration Manual II.3.4.2
    means: The day of the month after each quarter by which its report is due.

rules:

  # II.3.2.1. The utility's notice

  threshold_notice_due[customer]:
    cite: Registration Manual II.3.2.1
    means: When the utility must report the customer.
    formula: validated + threshold_notice_period

  threshold_notice_status[customer]:
    cite: Registration Manual II.3.2.1
    means: How the notice stands. One that has not come is judged on the day of the run.
    order: first
    cases:
      - {when: not given(notices.notified) and today <= threshold_notice_due, then: '"not yet due"'}
      - {when: not given(notices.notified),                                   then: '"overdue"'}
      - {when: notices.notified <= threshold_notice_due,                      then: '"in time"'}
      - {otherwise: '"late"'}

  threshold_notice_is_timely[customer]:
    cite: Registration Manual II.3.2.1
    means: Whether it did so by then. While it still has time, that is not known.
    cases:
      - {when: threshold_notice_status = "in time",     then: true}
      - {when: threshold_notice_status = "not yet due", then: unknown}
      - {otherwise: false}

  # II.3.2.2. The ERC's confirmation

  confirmation_due[customer]:
    cite: Registration Manual II.3.2.2
    means: When the Central Registration Body must have the ERC's confirmation.
    formula: notices.notified + confirmation_period otherwise unknown

  # II.3.4. What the reports say of each utility

  customers_validated[report_month, utility]:
    cite: Retail Rules 2.3.1.3 and 2.3.1.4; Registration Manual II.3.4
    means: How many customers the utility found, in the month, to have met the threshold.
    formula: count(over customer by report_month, notices.utility)

  timely_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in time.
    formula: >
      count(given(threshold_notice_is_timely) and threshold_notice_is_timely
            over customer by report_month, notices.utility)

  complete_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in full.
    formula: >
      count(given(notices.notified) and threshold_notice_is_complete over customer by report_month, notices.utility)

  notices_not_yet_due[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it still has time to report. They count neither for it nor against it.
    formula: count(not given(threshold_notice_is_timely) over customer by report_month, notices.utility)

  notices_judged[report_month, utility]:
    places: 0
    cite: Registration Manual II.3.4
    means: How many of them it has reported, or should have by now.
    formula: customers_validated - notices_not_yet_due

  # II.3.4.1 and II.3.4.2. When the reports are due

  monthly_report_due[month]:
    cite: Registration Manual II.3.4.1
    means: When that month's report to each utility is due. The text does not move it from a day off.
    formula: last_day(month)

  quarterly_report_due[month]:
    cite: Registration Manual II.3.4.2
    means: When the report to the ERC and the DOE is due, for the quarter that holds the month.
    formula: >
      day_of_month(quarterly_report_day, month + (ceiling(month_number(month), 3) - month_number(month) + 1) * 1 month)

checks:
  notice_follows_validation[customer]:
    in: [pre_registration]
    cite: Registration Manual II.3.2.1
    require: is_not_before(notices.notified, validated)
    message: "The notice about {customer} is dated before its validation on {validated}."
    remedy: Correct the dates.
