format: 1
instrument: Made-up Order No. 1
adopted: 2019-12-01
effective: 2020-01-01

readings:
  exports:
    cite: Section 3
    choices:
      free: Power sent out is not charged.
      credited: Power sent out earns the rate.
    default: free
    reason: The order speaks only of power drawn.

parameters:
  rate: {value: 2 PHP/kWh, cite: Section 1, means: The levy on each unit.}

rules:
  charge[interval, site]:
    unit: PHP
    cite: Section 2
    means: The rate on the energy drawn.
    formula: (if exports = "credited" then load else max(load, 0 kW)) * duration(interval) * rate
