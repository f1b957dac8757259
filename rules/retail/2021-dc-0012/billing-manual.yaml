format: 1
about: >
  Section 1.3 of the circular, which adds 7.4.7 to the WESM Manual on Billing and Settlement: the further security
  that a switch requires.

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

  # 7.4.7(b) and (c)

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

  # Bounds on what an input can plausibly be. They only warn of a wrong unit, and change no figure.

  lowest_customer_load:  {value: 20 kW, cite: "Ours, not law", means: The lowest plausible average load of a customer.}
  highest_customer_load: {value: 150 MW, cite: "Ours, not law", means: The highest plausible average load of a customer.}
  lowest_average_price:  {value: 100 PHP/MWh, cite: "Ours, not law", means: The lowest plausible average price of a year.}
  highest_average_price: {value: 50000 PHP/MWh, cite: "Ours, not law", means: The highest plausible average price of a year.}
  shortest_history:      {value: 13 days, cite: "Ours, not law", means: The fewest days that cannot be a count of months.}

rules:

  # 7.4.7(b). The amount

  additional_security[customer]:
    symbol: AS_s,c
    unit: PHP
    cite: Billing Manual 7.4.7(b)
    means: The further security that the switch requires.
    cases:
      - {when: security_basis = "as_printed",       then: daily_exposure * security_days / security_month * 1 day}
      - {when: security_basis = "thirty_five_days", then: daily_exposure * security_days}

  daily_exposure[customer]:
    symbol: HMQ_c / n_c × MQE_s,c × AAMP
    unit: PHP/day
    cite: Billing Manual 7.4.7(b)
    means: What the customer's spot purchases cost on an average day.
    formula: hmq_mwh / customers.days * exposure * aamp

  # 7.4.7(c). Its notice

  security_notice_due[customer]:
    cite: Billing Manual 7.4.7(c); Transactions Manual II.3.1.3.1(a) and II.3.1.3.2(a)
    means: When the amount must be notified.
    formula: requested + security_notice_period

checks:

  # 7.4.7(b). The terms of the formula

  history_within_a_year[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: customers.days <= 366 days
    message: "The metered quantity of {customer} covers {customers.days}, which is more than the past 12 months."
    remedy: Check `days` and `hmq_mwh`.

  negative_price[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: aamp >= 0
    message: "The average price for {customer} is {aamp}. The formula has no floor, so the security can be negative."
    remedy: Check `aamp`.

  # Inputs that look to be in another unit

  implausible_history[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: customers.days >= shortest_history
    message: "The metered quantity of {customer} covers only {customers.days}."
    remedy: Give `days` in days, not in months or years.

  implausible_customer_load[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: >
      customers.days < shortest_history
      or hmq_mwh >= lowest_customer_load * customers.days and hmq_mwh <= highest_customer_load * customers.days
    message: >
      The metered quantity of {customer}, {hmq_mwh} in {customers.days}, is an average load outside
      {lowest_customer_load} to {highest_customer_load}.
    remedy: Give `hmq_mwh` in MWh, not kWh or GWh, and as the total of all those days.

  implausible_average_price[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: aamp < 0 or aamp >= lowest_average_price and aamp <= highest_average_price
    message: "The average price for {customer} is {aamp}, outside {lowest_average_price} to {highest_average_price}."
    remedy: Give `aamp` in pesos per MWh, or head the column `aamp (PHP/kWh)`.
