format: 1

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
  threshold_notice_due[customer]:
    cite: Registration Manual II.3.2.1
    means: When the utility must report the customer.
    formula: validated + threshold_notice_period

  threshold_notice_is_timely[customer]:
    cite: Registration Manual II.3.2.1
    means: Whether it did so by then.
    formula: notices.notified <= threshold_notice_due otherwise unknown

  confirmation_due[customer]:
    cite: Registration Manual II.3.2.2
    means: When the Central Registration Body must have the ERC's confirmation.
    formula: notices.notified + confirmation_period otherwise unknown

  timely_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in time.
    formula: count(threshold_notice_is_timely otherwise false over customer by report_month, notices.utility)

  complete_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in full.
    formula: count(given(notices.notified) and threshold_notice_is_complete over customer by report_month, notices.utility)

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
    require: notices.notified >= validated otherwise true
    message: "The notice about {customer} is dated before its validation on {validated}."
    remedy: Correct the dates.
# In the circular's order. Its sections are 1.1 to 1.3, 2.1 to 2.5 and 4; it has no section 3.
