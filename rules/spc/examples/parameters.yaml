format: 1
written_for: 2025-res-26
examples:
  - name: Tables 2 and 3 give 12,413 and three days
    source: >
      6 × (3,989 + 7,723 + 32,000 + 5,938) / 24 = 12,412.5. Table 2 omits the spike hours' own price, so it
      gives no cap. Its printed products and total, 297,902, come from unrounded prices.
    run: parameters_from_averages
    as_of: 2026-01-01
    given:
      classes: |
        class           | hours | lwap
        first_off_peak  | 6     | 3989
        peak            | 6     | 7723
        spike           | 6     | 32000
        second_off_peak | 6     | 5938
      loads: |
        weekday   | load
        Monday    | 14410.05
        Tuesday   | 14739.03
        Wednesday | 14699.85
        Thursday  | 14575.24
        Friday    | 14514.75
        Saturday  | 13876.58
        Sunday    | 13046.31
    expect:
      parameters: |
        cap | threshold | unrounded_threshold | window | total_price_threshold
            | 12413     | 12412.5             | 72     | 297900
      classes: |
        class           | price_threshold
        first_off_peak  | 23934
        peak            | 46338
        spike           | 192000
        second_off_peak | 35628
      weekdays: |
        weekday            | class
        Tuesday; Wednesday | spike
        Thursday           | peak
        Friday; Monday     | second_off_peak
        Saturday; Sunday   | first_off_peak

  - name: The cap is the average of peak and spike hours
    source: >
      Art. II §1.1, with a made-up spike price. (7,723 + 9,000) / 2 = 8,361.5. The threshold ignores that
      price.
    run: parameters_from_averages
    as_of: 2026-01-01
    given:
      classes: |
        class           | hours | lwap
        first_off_peak  | 6     | 3989
        peak            | 6     | 7723
        spike           | 6     | 9000
        second_off_peak | 6     | 5938
      loads: |
        weekday   | load
        Monday    | 14410.05
        Tuesday   | 14739.03
        Wednesday | 14699.85
        Thursday  | 14575.24
        Friday    | 14514.75
        Saturday  | 13876.58
        Sunday    | 13046.31
    expect:
      parameters: |
        cap  | threshold
        8362 | 12413

  - name: Classes that do not make a day are refused
    source: >
      Art. II §2.2 divides by 24.
    run: parameters_from_averages
    refused: classes-fill-the-day
    as_of: 2026-01-01
    given:
      classes: |
        class           | hours | lwap
        first_off_peak  | 5     | 3989
        peak            | 6     | 7723
        spike           | 6     | 32000
        second_off_peak | 6     | 5938
      loads: |
        weekday   | load
        Monday    | 14410.05
        Tuesday   | 14739.03
        Wednesday | 14699.85
        Thursday  | 14575.24
        Friday    | 14514.75
        Saturday  | 13876.58
        Sunday    | 13046.31

  - name: The offer cap applies to six hours
    source: >
      Art. II §2.2.
    run: parameters_from_averages
    refused: spike-hours-are-as-prescribed
    as_of: 2026-01-01
    given:
      classes: |
        class           | hours | lwap
        first_off_peak  | 5     | 3989
        peak            | 6     | 7723
        spike           | 7     | 32000
        second_off_peak | 6     | 5938
      loads: |
        weekday   | load
        Monday    | 14410.05
        Tuesday   | 14739.03
        Wednesday | 14699.85
        Thursday  | 14575.24
        Friday    | 14514.75
        Saturday  | 13876.58
        Sunday    | 13046.31

  - name: Six days are not a week
    source: >
      Art. II §3.1 ranks every day.
    run: parameters_from_averages
    refused: week-is-whole
    as_of: 2026-01-01
    given:
      classes: |
        class           | hours | lwap
        first_off_peak  | 6     | 3989
        peak            | 6     | 7723
        spike           | 6     | 32000
        second_off_peak | 6     | 5938
      loads: |
        weekday   | load
        Monday    | 14410.05
        Tuesday   | 14739.03
        Wednesday | 14699.85
        Thursday  | 14575.24
        Friday    | 14514.75
        Saturday  | 13876.58
