format: 1
written_for: 2021-dc-0012
examples:
  - name: Who must, may or cannot register in the market
    source: Retail Rules 1.3.3, 2.2 and 2.4; WESM Registration Manual 2.3.8.
    run: registration
    given:
      applicants: |
        applicant   | date       | role                         | authorised | connection   | source              | certificates
        SMELTER     | 2024-03-01 | customer                     | true       | transmission |                     | 1
        MILL        | 2024-03-01 | customer                     | true       | distribution | supplier_and_market | 1
        MALL        | 2024-03-01 | customer                     | true       | distribution | supplier            | 3
        HOTEL       | 2024-03-01 | customer                     | true       | distribution | utility             | 1
        SHOP        | 2024-03-01 | customer                     | false      | distribution |                     |
        SUN         | 2024-03-01 | supplier                     | true       |              |                     |
        CITY_RETAIL | 2024-03-01 | utility_as_supplier          |            |              |                     |
        METERS_INC  | 2024-03-01 | metering_provider            | true       |              |                     |
        UNLICENSED  | 2024-03-01 | metering_provider            | false      |              |                     |
        CITY_METERS | 2024-03-01 | utility_as_metering_provider |            |              |                     |
    expect:
      registration: |
        applicant   | in_market | clause                         | registrations | route
        SMELTER     | must      | WESM Registration Manual 2.3.8 | 1             | Direct or Indirect WESM Member, listed with the Central Registration Body
        MILL        | may       | Retail Rules 2.2.3             | 1             | Direct WESM Member
        MALL        | may       | Retail Rules 2.2.3             | 3             | Enrolled with the Central Registration Body by its supplier
        HOTEL       | may       | Retail Rules 2.2.3             | 0             | None, while the utility serves it
        SHOP        | cannot    | Retail Rules 2.2.1             |               | None, until the ERC certifies or licenses it
        SUN         | must      | Retail Rules 2.4.1             |               | Direct WESM Member
        CITY_RETAIL | must      | Retail Rules 2.4.2             |               | Direct WESM Member
        METERS_INC  | must      | Retail Rules 2.4.3             |               | Retail Metering Services Provider
        UNLICENSED  | cannot    | Retail Rules 2.4.3             |               | None, until the ERC certifies or licenses it
        CITY_METERS | deemed    | Retail Rules 2.4.4             |               | Default Retail Metering Services Provider

  - name: Until a distribution customer has chosen its source, its registrations are not known
    source: Retail Rules 2.2.3(c) lets it stay with the utility, and register nothing.
    run: registration
    given:
      applicants: |
        applicant | date       | role     | authorised | connection   | source
        MALL      | 2024-03-01 | customer | true       | distribution |
    expect:
      registration: |
        applicant | in_market | route | registrations
        MALL      | may       |       |

  - name: A utility's notice is in time on the fifteenth working day, and not on the sixteenth
    source: >
      Registration Manual II.3.2 and II.3.4. Three weeks from Friday 1 March 2024 end on the 22nd.
      Five working days more, across Holy Week, are 25 to 27 March and 1 and 2 April.
    run: pre_registration
    given:
      notices: |
        customer | utility | validated  | notified   | billing_address | service_address | account | telephone | email             | meter_number | meter_specification | sein
        MALL     | CITY    | 2024-03-01 | 2024-03-22 | 1 Sample St     | 1 Sample St     | A-1     | 555-0100  | mall@example.com  | M1           | 15 min              | NORTH
        HOTEL    | CITY    | 2024-03-01 | 2024-03-25 | 2 Sample St     | 2 Sample St     | A-2     | 555-0101  | hotel@example.com | M2           | 15 min              |
        MILL     | CITY    | 2024-03-01 |            |                 |                 |         |           |                   |              |                     |
    expect:
      deadlines: |
        customer | notice_due | timely | complete | confirmation_due
        MALL     | 2024-03-22 | true   | true     | 2024-04-02
        HOTEL    | 2024-03-22 | false  | false    | 2024-04-03
        MILL     | 2024-03-22 | false  | false    |
      compliance: |
        month   | utility | customers | timely | complete
        2024-03 | CITY    | 3         | 1      | 1

  - name: A notice that has not come counts against the utility only once it is overdue
    source: >
      Registration Manual II.3.2.1 and II.3.4. Fifteen working days from 1 and 4 March 2024 end on the 22nd and
      the 25th. The run is on the 25th.
    run: pre_registration
    as_of: 2024-03-25
    given:
      notices: |
        customer | utility | validated  | notified
        OVERDUE  | CITY    | 2024-03-01 |
        LATE     | CITY    | 2024-03-01 | 2024-03-25
        LAST_DAY | CITY    | 2024-03-04 |
        SENT     | CITY    | 2024-03-04 | 2024-03-05
    expect:
      deadlines: |
        customer | timely | status
        OVERDUE  | false  | overdue
        LATE     | false  | late
        LAST_DAY |        | not yet due
        SENT     | true   | in time
      compliance: |
        month   | utility | customers | timely | not_yet_due
        2024-03 | CITY    | 3         | 1      | 1

  - name: Information on hand is not a complete notice until it is sent
    source: Registration Manual II.3.4 reports on submissions.
    run: pre_registration
    given:
      notices: |
        customer | utility | validated  | billing_address | service_address | account | telephone | email            | meter_number | meter_specification | sein
        MALL     | CITY    | 2024-03-01 | 1 Sample St     | 1 Sample St     | A-1     | 555-0100  | mall@example.com | M1           | 15 min              | NORTH
    expect:
      compliance: |
        month   | utility | customers | timely | complete
        2024-03 | CITY    | 1         | 0      | 0

  - name: A notice dated before the validation is refused, not counted as timely
    source: Registration Manual II.3.2.1. The year is mistyped.
    run: pre_registration
    given:
      notices: |
        customer | utility | validated  | notified
        MALL     | CITY    | 2024-03-01 | 2023-03-25
    refused: notice-follows-validation

  - name: Reports are due at each month's end, and on the 15th after each quarter
    source: Registration Manual II.3.4.
    run: report_dates
    given:
      months: |
        month
        2024-02; 2024-03; 2024-04; 2024-12
    expect:
      deadlines: |
        month   | monthly_due | quarterly_due
        2024-02 | 2024-02-29  | 2024-04-15
        2024-03 | 2024-03-31  | 2024-04-15
        2024-04 | 2024-04-30  | 2024-07-15
        2024-12 | 2024-12-31  | 2025-01-15
