format: 1
examples:
  - name: Five minutes at 12 kW are one unit
    source: 12 kW for 1/12 h is 1 kWh, at 2 PHP.
    run: bills
    given:
      loads: |
        interval                                         | site | load
        2021-01-01 00:05 to 2021-01-01 00:10 every 5 min | Mill | 12
    expect:
      charges: |
        interval         | site | charge
        2021-01-01 00:05 | Mill | 2

  - name: The rate in 2021
    source: Section 1
    evaluate: rate
    as_of: 2021-01-01
    expect: 2 PHP/kWh
