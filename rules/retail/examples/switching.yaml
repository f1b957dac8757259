format: 1
written_for: 2021-dc-0012
examples:

  # Security

  - name: As printed, the security covers 35/30 of a day
    source: Billing Manual 7.4.7. 3650/365 x 35/30 x 25% x 6000. Maundy Thursday and Good Friday delay the notice.
    run: security
    given: &mall
      customers: |
        customer | requested  | hmq_mwh | days | exposure | aamp
        MALL     | 2024-03-26 | 3650    | 365  | 25%      | 6000
    expect:
      security: |
        customer | amount | notice_due
        MALL     | 17500  | 2024-04-01

  - name: On the other reading it covers 35 days
    source: 3650/365 x 35 x 25% x 6000.
    run: security
    readings: {security_basis: thirty_five_days}
    given: *mall
    expect:
      security: |
        customer | amount
        MALL     | 525000

  - name: A negative price gives a negative security, and is reported
    source: 3650/365 x 35/30 x 25% x -600.
    run: security
    given:
      customers: |
        customer | requested  | hmq_mwh | days | exposure | aamp
        MALL     | 2024-03-26 | 3650    | 365  | 25%      | -600
    expect:
      security: |
        customer | amount
        MALL     | -1750
    warns: negative-price

  - name: A quantity in kWh, a price per kWh and a history in months are each questioned
    source: Billing Manual 7.4.7. 3650/365 x 35/30 x 25% x 6.
    run: security
    given:
      customers: |
        customer | requested  | hmq_mwh | days | exposure | aamp
        KWH      | 2024-03-26 | 3650000 | 365  | 25%      | 6000
        PRICE    | 2024-03-26 | 3650    | 365  | 25%      | 6
        MONTHS   | 2024-03-26 | 3650    | 12   | 25%      | 6000
    expect:
      security: |
        customer | amount
        PRICE    | 17.50
    warns: [implausible-customer-load, implausible-average-price, implausible-history]

  - name: Nothing is computed before the circular is in force
    source: Section 4, with the provisional date.
    run: security
    given:
      customers: |
        customer | requested  | hmq_mwh | days | exposure | aamp
        MALL     | 2021-07-16 | 3650    | 365  | 25%      | 6000
    refused: no-version
    naming: 2021-07-17

  # Deadlines

  - name: Across Holy Week, filing on the seventh working day is in time and on the sixth is not
    source: >
      Retail Rules 3.2.2.1. Back from Monday 1 April 2024, the 29th and 28th of March being holidays,
      come 27, 26, 25, 22, 21, 20 and 19. An effective date on the Saturday has the same seven days.
    run: switch_deadlines
    given:
      requests: |
        request  | received   | effective
        SEVENTH  | 2024-03-19 | 2024-04-01
        SIXTH    | 2024-03-20 | 2024-04-01
        SATURDAY | 2024-03-16 | 2024-03-30
    expect:
      deadlines: |
        request  | latest_filing | timely | assessment_due | cure_due | approval_due
        SEVENTH  | 2024-03-19    | true   | 2024-03-21     |          |
        SIXTH    | 2024-03-19    | false  | 2024-03-22     |          |
        SATURDAY | 2024-03-19    | true   | 2024-03-19     |          |

  - name: Each later deadline runs from its own step
    source: >
      Retail Rules 3.2.2, counted on a calendar of 2024 with 28 and 29 March and 9 and 10 April as holidays.
      The fifteen days for metering are 1 to 5, 8, 11, 12, 15 to 19, 22 and 23 April.
    run: switch_deadlines
    given:
      requests: |
        request | received   | effective  | notified   | prudential_notified | found_lacking | utility_notified | confirmed
        R1      | 2024-03-22 | 2024-05-27 | 2024-03-26 | 2024-03-27          | 2024-03-25    | 2024-03-27       | 2024-04-08
    expect:
      deadlines: |
        request | assessment_due | cure_due   | refusal_notice_due | prudential_due | utility_notice_due | utility_answer_due | metering_due | approval_due
        R1      | 2024-03-26     | 2024-04-01 | 2024-04-04         | 2024-04-02     | 2024-03-27         | 2024-04-02         | 2024-04-23   | 2024-04-12

  - name: From 14 August 2024, a later resolution may govern
    source: A secondary source on ERC Resolution No. 13, Series of 2024.
    run: switch_deadlines
    given:
      requests: |
        request | received   | effective
        BEFORE  | 2024-08-13 | 2024-09-26
        FROM    | 2024-08-14 | 2024-09-26
    expect:
      deadlines: |
        request | assessment_due
        FROM    | 2024-08-16
    warns: later-switching-periods
    naming: 2024-08-14

  - name: A year whose holidays are not all proclaimed gets a warning
    source: Monday 6 June 2050, and two days more.
    run: switch_deadlines
    given:
      requests: |
        request | received   | effective
        R1      | 2050-06-06 | 2050-07-26
    expect:
      deadlines: |
        request | timely
        R1      | true
    warns: uncertain-holidays

  # Decisions

  - name: A complete request is approved, and one that is late or fails a condition is refused
    source: Retail Rules 2.2.1, 2.4.1.2, 3.2.1.3 and 3.2.2.1 to 3.2.2.3. A refusal comes with the assessment, two days on.
    run: switch_decision
    given: &conditions
      requests: |
        request                                                    | received   | effective
        MEMBER; OTHER; CERT; SUPPLIER; CONTRACT; WHEEL; MSA; OWING | 2024-03-04 | 2024-03-13
        LATE                                                       | 2024-03-05 | 2024-03-13
      conditions: |
        request     | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        MEMBER      | 2024-03-06 | true          | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        OTHER; LATE | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        CERT        | 2024-03-06 | false         | false     | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        SUPPLIER    | 2024-03-06 | false         | true      | false               | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        CONTRACT    | 2024-03-06 | false         | true      | true                | false           | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        WHEEL       | 2024-03-06 | false         | true      | true                | true            | false              | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        MSA         | 2024-03-06 | false         | true      | true                | true            | true               | false              | false               | true              | true              | true              | true             | true        | true           | true           | true
        OWING       | 2024-03-06 | false         | true      | true                | true            | true               | true               | true                | true              | true              | true              | true             | true        | true           | true           | true
    expect:
      decisions: |
        request    | decision | clause                       | refusal_notice_due
        MEMBER     | approved | Retail Rules 3.2.2.2(b)      |
        OTHER      | approved | Retail Rules 3.2.2.3(b)      |
        LATE       | refused  | Retail Rules 3.2.2.1         | 2024-03-07
        CERT       | refused  | Retail Rules 2.2.1           | 2024-03-06
        SUPPLIER   | refused  | Retail Rules 2.4.1.2         | 2024-03-06
        CONTRACT   | refused  | Transactions Manual II.2.3.1 | 2024-03-06
        WHEEL; MSA | refused  | Retail Rules 3.2.1.3(b)      | 2024-03-06
        OWING      | refused  | Retail Rules 3.2.1.3(c)      | 2024-03-06

  - name: On the other reading, a failed condition can still be put right
    source: Retail Rules 3.2.2.1, last sentence.
    run: switch_decision
    readings: {unmet_condition: curable}
    given: *conditions
    expect:
      decisions: |
        request | decision | reason
        OWING   | pending  | The customer has an outstanding balance.
        LATE    | refused  | The request was filed too close to its effective date.

  - name: A lacking attestation or projection leaves the request pending
    source: Retail Rules 3.2.2.1(a) to (d).
    run: switch_decision
    given:
      requests: |
        request       | received   | effective
        A; B; C; D; E | 2024-03-04 | 2024-03-26
      conditions: |
        request | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        A       | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | false             | true              | true              | true             | true        | true           | true           | true
        B       | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | true              | false             | true              | true             | true        | true           | true           | true
        C       | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | true              | true              | false             | true             | true        | true           | true           | true
        D       | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | false            | true        | true           | true           | true
        E       | 2024-03-06 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | false       | true           | true           | true
    expect:
      decisions: |
        request | decision | clause                  | refusal_notice_due
        A       | pending  | Retail Rules 3.2.2.1(a) |
        B       | pending  | Retail Rules 3.2.2.1(b) |
        C       | pending  | Retail Rules 3.2.2.1(c) |
        D       | pending  | Retail Rules 3.2.2.1(d) |
        E       | pending  | Retail Rules 3.2.2.1    |

  - name: A shortcoming may be put right on the second working day after notice, and not on the third
    source: Retail Rules 3.2.2.4(b) and (e). Notice on Wednesday 6 March runs to Friday the 8th, and three days more to the 13th.
    run: switch_decision
    given:
      requests: |
        request      | received   | effective  | notified   | rectified
        OPEN; LAPSED | 2024-03-04 | 2024-03-26 | 2024-03-06 |
        CURED        | 2024-03-04 | 2024-03-26 | 2024-03-06 | 2024-03-08
        TOO_LATE     | 2024-03-04 | 2024-03-26 | 2024-03-06 | 2024-03-11
      conditions: |
        request         | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        OPEN            | 2024-03-08 | false         | true      | true                | true            | true               | true               | false               | true              | false             | true              | true             | true        | true           | true           | true
        LAPSED          | 2024-03-11 | false         | true      | true                | true            | true               | true               | false               | true              | false             | true              | true             | true        | true           | true           | true
        CURED; TOO_LATE | 2024-03-11 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
    expect:
      decisions: |
        request          | decision | clause                  | refusal_notice_due
        OPEN             | pending  | Retail Rules 3.2.2.1(b) |
        CURED            | approved | Retail Rules 3.2.2.3(b) |
        LAPSED; TOO_LATE | refused  | Retail Rules 3.2.2.4(e) | 2024-03-13

  - name: An undated cure, and an approval after the proposed date, are reported
    source: Retail Rules 3.2.2.4(e) and 3.2.1.4. The time to put it right ended on 8 March, and the switch was for the 26th.
    run: switch_decision
    given:
      requests: |
        request | received   | effective  | notified
        R1      | 2024-03-04 | 2024-03-26 | 2024-03-06
      conditions: |
        request | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        R1      | 2024-03-27 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
    expect:
      decisions: |
        request | decision | untested
        R1      | approved | shortcomings
    warns: [undated-cure, effective-date-passed]

  - name: Further security may be posted on the second working day after notice, and not on the third
    source: Retail Rules 3.2.2.4(c) and (e), on the same days.
    run: switch_decision
    given:
      requests: |
        request      | received   | effective  | prudential_notified | prudential_posted
        OPEN; LAPSED | 2024-03-04 | 2024-03-26 | 2024-03-06          |
        POSTED       | 2024-03-04 | 2024-03-26 | 2024-03-06          | 2024-03-08
        TOO_LATE     | 2024-03-04 | 2024-03-26 | 2024-03-06          | 2024-03-11
      conditions: |
        request          | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        OPEN             | 2024-03-08 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | false          | true           | true
        LAPSED           | 2024-03-11 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | false          | true           | true
        POSTED; TOO_LATE | 2024-03-11 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
    expect:
      decisions: |
        request  | decision | reason                                                                                                       | refusal_notice_due
        OPEN     | pending  | The prudential requirements are not satisfied.                                                               |
        POSTED   | approved | All requirements are met.                                                                                    |
        LAPSED   | refused  | The prudential requirements are not satisfied. The time to put it right ran out, so a new request is needed. | 2024-03-13
        TOO_LATE | refused  | The further security was posted late. The time to put it right ran out, so a new request is needed.          | 2024-03-13

  - name: Security with no notice of its own is held to the assessment's notice
    source: >
      Retail Rules 3.2.2.1 has one notice for all further requirements, the prudential one among them. From
      Wednesday 6 March the time runs to Friday the 8th. A later notice of its own starts it afresh.
    run: switch_decision
    given:
      requests: |
        request    | received   | effective  | notified   | prudential_notified | prudential_posted
        POSTED     | 2024-03-04 | 2024-03-26 | 2024-03-06 |                     | 2024-03-08
        TOO_LATE   | 2024-03-04 | 2024-03-26 | 2024-03-06 |                     | 2024-03-11
        UNPAID     | 2024-03-04 | 2024-03-26 | 2024-03-06 |                     |
        OWN_NOTICE | 2024-03-04 | 2024-03-26 | 2024-03-06 | 2024-03-07          | 2024-03-11
      conditions: |
        request                      | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        POSTED; TOO_LATE; OWN_NOTICE | 2024-03-12 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        UNPAID                       | 2024-03-12 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | false          | true           | true
    warns: security-timed-from-assessment
    expect:
      decisions: |
        request          | decision | clause                  | refusal_notice_due | untested
        POSTED           | approved | Retail Rules 3.2.2.3(b) |                    | none
        TOO_LATE; UNPAID | refused  | Retail Rules 3.2.2.4(e) | 2024-03-13         | none
        OWN_NOTICE       | approved | Retail Rules 3.2.2.3(b) |                    | shortcomings

  - name: With no notice dated, a deadline that may have passed is reported as untested
    source: >
      Retail Rules 3.2.2.4(b) and (c). No notice can come before Monday 4 March, so whatever was done by the 6th
      was in time.
    run: switch_decision
    given:
      requests: |
        request | received   | effective  | rectified  | prudential_posted
        AT_ONCE | 2024-03-04 | 2024-03-26 | 2024-03-06 | 2024-03-06
        LATER   | 2024-03-04 | 2024-03-26 | 2024-03-06 | 2024-03-07
        WAITING | 2024-03-04 | 2024-03-26 |            |
      conditions: |
        request        | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        AT_ONCE; LATER | 2024-03-12 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | true
        WAITING        | 2024-03-12 | false         | true      | true                | true            | true               | true               | false               | true              | false             | true              | true             | true        | false          | true           | true
    warns: undated-cure
    expect:
      decisions: |
        request | decision | untested
        AT_ONCE | approved | none
        LATER   | approved | security
        WAITING | pending  | shortcomings, security

  - name: The utility's delay never causes a refusal
    source: Transactions Manual II.3.2.3; Retail Rules 3.2.2.6. Fifteen working days from 5 March end on the 26th.
    run: switch_decision
    given: &utility
      requests: |
        request                      | received   | effective  | utility_notified
        INFORMATION; METER; LAST_DAY | 2024-03-04 | 2024-04-26 | 2024-03-05
      conditions: |
        request     | decided    | direct_member | certified | supplier_registered | supply_contract | wheeling_agreement | metering_agreement | outstanding_balance | contract_attested | wheeling_attested | metering_attested | balance_attested | projections | prudential_met | metering_ready | utility_information
        INFORMATION | 2024-04-15 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | true           | false
        METER       | 2024-03-27 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | false          | true
        LAST_DAY    | 2024-03-26 | false         | true      | true                | true            | true               | true               | false               | true              | true              | true              | true             | true        | true           | false          | true
    expect:
      decisions: |
        request         | decision | clause
        INFORMATION     | pending  | Retail Rules 3.2.2.5
        METER; LAST_DAY | pending  | Retail Rules 3.2.2.4(d)

  - name: On the other reading, late metering ends the request, but missing information still does not
    source: Retail Rules 3.2.2.4(d) and (e). Three working days after 26 March are 27 March and 1 and 2 April.
    run: switch_decision
    readings: {late_metering: refused}
    given: *utility
    expect:
      decisions: |
        request               | decision | refusal_notice_due
        INFORMATION; LAST_DAY | pending  |
        METER                 | refused  | 2024-04-02

  # Relocation and last resort

  - name: A customer that moves keeps its supplier, switches first, or registers anew
    source: Retail Rules 3.2.3.3 and 3.2.3.4.
    run: relocation
    given:
      moves: |
        customer | date       | new_certificate | supplier_agrees
        MALL     | 2024-06-01 | false           | true
        HOTEL    | 2024-06-01 | false           | false
        MILL     | 2024-06-01 | true            |
    expect:
      steps: |
        customer | step
        MALL     | keep_supplier
        HOTEL    | switch_before_moving
        MILL     | register_anew

  - name: The 48 hours for the supplier of last resort run through a weekend
    source: Retail Rules 3.4.3.3. 3 May 2024 is a Friday, and the run is on the Monday.
    run: last_resort
    as_of: 2024-05-06
    given:
      events: |
        customer | notified         | submitted
        MALL     | 2024-05-03 15:00 | 2024-05-05 15:00
        HOTEL    | 2024-05-03 15:00 | 2024-05-05 15:01
        MILL     | 2024-05-03 15:00 |
        PORT     | 2024-05-04 15:00 |
    expect:
      deadlines: |
        customer | due              | timely
        MALL     | 2024-05-05 15:00 | true
        HOTEL    | 2024-05-05 15:00 | false
        MILL     | 2024-05-05 15:00 | false
        PORT     | 2024-05-06 15:00 |

  - name: A last resort request from before the notice is reported
    source: Retail Rules 3.4.3.3 sets only a latest time, but the month may be mistyped.
    run: last_resort
    given:
      events: |
        customer | notified         | submitted
        MALL     | 2024-05-03 15:00 | 2024-04-06 09:00
    expect:
      deadlines: |
        customer | timely
        MALL     | true
    warns: submission-follows-event
