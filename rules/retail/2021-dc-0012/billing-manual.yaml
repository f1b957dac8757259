format: 1

readings:
  security_basis:
    cite: Billing Manual 7.4.7(b)
    choices:
      as_printed: The daily quantity times 35/30, for one day.
      thirty_five_days: The daily quantity for 35 days.
    default: as_printed
    reason: >
      With n in days, the printed formula gives pesos per day, and covers about 1.17 days of exposure.
      35 days looks intended, and is 30 times as much, but no correction is at hand.

parameters:
  security_days:
    value: 35 days
    cite: Billing Manual 7.4.7(b)
    means: The 35 of the formula's 35/30.
  security_month:
    value: 30 days
    cite: Billing Manual 7.4.7(b)
    means: The 30 of the formula's 35/30.
  security_notice_period:
    value: 2 working_days
    cite: Billing Manual 7.4.7(c)
    means: The time for telling the new supplier the amount.

rules:
  daily_exposure[customer]:
    symbol: HMQ_c / n_c × MQE_s,c × AAMP
    unit: PHP/day
    cite: Billing Manual 7.4.7(b)
    means: What the customer's spot purchases cost on an average day.
    formula: hmq_mwh / customers.days * exposure * aamp

  additional_security[customer]:
    symbol: AS_s,c
    unit: PHP
    cite: Billing Manual 7.4.7(b)
    means: The further security that the switch requires.
    formula: >
      if security_basis = "as_printed" then daily_exposure * security_days / security_month * 1 day
      else daily_exposure * security_days

  security_notice_due[customer]:
    cite: Billing Manual 7.4.7(c); Transactions Manual II.3.1.3.1(a) and II.3.1.3.2(a)
    means: When the amount must be notified.
    formula: requested + security_notice_period

checks:
  negative_price[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: aamp >= 0
    message: "The average price for {customer} is {aamp}. The formula has no floor, so the security can be negative."
    remedy: Check `aamp`.

  history_within_a_year[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: customers.days <= 366 days
    message: "The metered quantity of {customer} covers {customers.days}, which is more than the past 12 months."
    remedy: Check `days` and `hmq_mwh`.
