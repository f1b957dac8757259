format: 1
about: >
  The calendars by which deadlines are counted, and the national holidays. Each calendar is a unit:
  `received + 2 working_days`. To enter a proclamation, repeat `holidays: national:` with `add`, `remove` or
  `years` in a file in your own formulas folder.

calendars:
  working_days:
    singular: working_day
    weekend: [Saturday, Sunday]
    holidays: national
    means: Monday to Friday, except national holidays.

  business_days:
    weekend: [Saturday, Sunday]
    holidays: national
    means: The same days, kept apart so that either calendar can change without the other.

  days_but_holidays:
    singular: day_but_holidays
    weekend: []
    holidays: national
    means: Every day of the week, except national holidays.

formulas:
  is_working_day(date):
    means: Whether a date is a working day.
    formula: working_day_on_or_before(date) = date

  working_day_on_or_before(date):
    means: The date itself if it is a working day, and otherwise the last one before it.
    formula: date + 1 day - 1 working_day

  is_national_holiday(date):
    means: Whether a date is a national holiday, on whichever day of the week it falls.
    formula: date + 1 day - 1 day_but_holidays <> date

holidays:
  national:
    means: >
      Regular holidays and special non-working days throughout the country. Special working days, local
      holidays and suspensions of work are left out. A year that is not listed here is taken from the
      `holidays` package, with a warning.
    country: PH
    categories: [public]
    complete_from: 2018
    complete_until: 2026
    every_year: [New Year's Day, Eid'l Fitr, Eid'l Adha, Christmas Day]
    years:
      2018:
        source: Proclamation 269 s.2017
        checked_against: >
          The list in the Manila Times and Rappler; each later day in the Manila Times, Manila Shimbun or the
          Philippine News Agency.
        days:
          2018-01-01: New Year's Day
          2018-02-16: Chinese New Year
          2018-02-25: EDSA anniversary
          2018-03-29: Maundy Thursday
          2018-03-30: Good Friday
          2018-03-31: Black Saturday
          2018-04-09: Araw ng Kagitingan
          2018-05-01: Labor Day
          2018-05-14: {name: Barangay elections, source: Proclamation 479 s.2018}
          2018-06-12: Independence Day
          2018-06-15: {name: Eid'l Fitr, source: Proclamation 514 s.2018}
          2018-08-21: {name: Ninoy Aquino Day and Eid'l Adha, source: Proclamations 269 s.2017 and 556 s.2018}
          2018-08-27: National Heroes Day
          2018-11-01: All Saints' Day
          2018-11-02: All Souls' Day
          2018-11-30: Bonifacio Day
          2018-12-08: {name: Immaculate Conception, source: Republic Act 10966}
          2018-12-24: Christmas Eve
          2018-12-25: Christmas Day
          2018-12-30: Rizal Day
          2018-12-31: Last Day of the Year

      2019:
        source: Proclamation 555 s.2018
        checked_against: >
          The summary of the list at jur.ph; each later day in Philstar, Cebu Daily News or Manila Shimbun.
        days:
          2019-01-01: New Year's Day
          2019-02-05: Chinese New Year
          2019-02-25: EDSA anniversary
          2019-04-09: Araw ng Kagitingan
          2019-04-18: Maundy Thursday
          2019-04-19: Good Friday
          2019-04-20: Black Saturday
          2019-05-01: Labor Day
          2019-05-13: {name: Elections, source: Proclamation 719 s.2019}
          2019-06-05: {name: Eid'l Fitr, source: Proclamation 729 s.2019}
          2019-06-12: Independence Day
          2019-08-12: {name: Eid'l Adha, source: Proclamation 789 s.2019}
          2019-08-21: Ninoy Aquino Day
          2019-08-26: National Heroes Day
          2019-11-01: All Saints' Day
          2019-11-02: All Souls' Day
          2019-11-30: Bonifacio Day
          2019-12-08: Immaculate Conception
          2019-12-24: Christmas Eve
          2019-12-25: Christmas Day
          2019-12-30: Rizal Day
          2019-12-31: Last Day of the Year

      2020:
        source: Proclamation 845 s.2019
        checked_against: >
          The list in Philstar and Rappler; each later day in DWIZ or Cebu Daily News, with its number as the
          `holidays` package cites it.
        days:
          2020-01-01: New Year's Day
          2020-01-25: Chinese New Year
          2020-02-25: EDSA anniversary
          2020-04-09: Araw ng Kagitingan and Maundy Thursday
          2020-04-10: Good Friday
          2020-04-11: Black Saturday
          2020-05-01: Labor Day
          2020-05-25: {name: Eid'l Fitr, source: Proclamation 944 s.2020}
          2020-06-12: Independence Day
          2020-07-31: {name: Eid'l Adha, source: Proclamation 985 s.2020}
          2020-08-21: Ninoy Aquino Day
          2020-08-31: National Heroes Day
          2020-11-01: All Saints' Day
          2020-11-02: All Souls' Day
          2020-11-30: Bonifacio Day
          2020-12-08: Immaculate Conception
          2020-12-24: Christmas Eve
          2020-12-25: Christmas Day
          2020-12-30: Rizal Day
          2020-12-31: Last Day of the Year

      2021:
        source: Proclamation 986 s.2020, as amended by 1107 s.2021
        checked_against: >
          A copy of Proclamation 1107, which made 2 November, 24 December and 31 December working days; each
          later day in the Manila Bulletin or Manila Shimbun.
        days:
          2021-01-01: New Year's Day
          2021-02-12: Chinese New Year
          2021-02-25: EDSA anniversary
          2021-04-01: Maundy Thursday
          2021-04-02: Good Friday
          2021-04-03: Black Saturday
          2021-04-09: Araw ng Kagitingan
          2021-05-01: Labor Day
          2021-05-13: {name: Eid'l Fitr, source: Proclamation 1142 s.2021}
          2021-06-12: Independence Day
          2021-07-20: {name: Eid'l Adha, source: Proclamation 1189 s.2021}
          2021-08-21: Ninoy Aquino Day
          2021-08-30: National Heroes Day
          2021-11-01: All Saints' Day
          2021-11-30: Bonifacio Day
          2021-12-08: Immaculate Conception
          2021-12-25: Christmas Day
          2021-12-30: Rizal Day

      2022:
        source: Proclamation 1236 s.2021
        checked_against: >
          The list in ABS-CBN News, by which 2 November, 24 December and 31 December were working days;
          Proclamation 1357 in the Supreme Court E-Library; Proclamation 115 in a release of the Presidential
          Communications Office; the other later days in Cebu Daily News, Romblon News and attracttour.com.
        days:
          2022-01-01: New Year's Day
          2022-02-01: Chinese New Year
          2022-02-25: EDSA anniversary
          2022-04-09: Araw ng Kagitingan
          2022-04-14: Maundy Thursday
          2022-04-15: Good Friday
          2022-04-16: Black Saturday
          2022-05-01: Labor Day
          2022-05-03: {name: Eid'l Fitr, source: Proclamation 1356 s.2022}
          2022-05-09: {name: Elections, source: Proclamation 1357 s.2022}
          2022-06-12: Independence Day
          2022-07-09: {name: Eid'l Adha, source: Proclamation 2 s.2022}
          2022-08-21: Ninoy Aquino Day
          2022-08-29: National Heroes Day
          2022-10-31: {name: Additional special day, source: Proclamation 79 s.2022}
          2022-11-01: All Saints' Day
          2022-11-30: Bonifacio Day
          2022-12-08: Immaculate Conception
          2022-12-25: Christmas Day
          2022-12-26: {name: Additional special day, source: Proclamation 115 s.2022}
          2022-12-30: Rizal Day

      2023:
        source: Proclamation 42 s.2022, as amended by 90 s.2022
        checked_against: >
          Proclamation 90 at Lawphil, and its list at philippinepundit.com; copies of Proclamations 167 and
          258; the other later days in Philstar and SunStar. One report numbers Proclamation 425 as 423.
        days:
          2023-01-01: New Year's Day
          2023-01-02: Additional special day
          2023-02-24: {name: EDSA anniversary (moved), source: Proclamation 167 s.2023}
          2023-04-06: Maundy Thursday
          2023-04-07: Good Friday
          2023-04-08: Black Saturday
          2023-04-10: Araw ng Kagitingan (moved)
          2023-04-21: {name: Eid'l Fitr, source: Proclamation 201 s.2023}
          2023-05-01: Labor Day
          2023-06-12: Independence Day
          2023-06-28: {name: Eid'l Adha, source: Proclamation 258 s.2023}
          2023-08-21: Ninoy Aquino Day
          2023-08-28: National Heroes Day
          2023-10-30: {name: Barangay elections, source: Proclamation 359 s.2023}
          2023-11-01: All Saints' Day
          2023-11-02: All Souls' Day
          2023-11-27: Bonifacio Day (moved)
          2023-12-08: Immaculate Conception
          2023-12-25: Christmas Day
          2023-12-26: {name: Additional special day, source: Proclamation 425 s.2023}
          2023-12-30: Rizal Day
          2023-12-31: Last Day of the Year

      2024:
        source: Proclamation 368 s.2023
        checked_against: >
          The list in the Manila Standard; a copy of Proclamation 579; 9 February and 10 April in ABS-CBN News
          and SunStar; 23 August in an encyclopedia's account, and as the `holidays` package cites it.
        days:
          2024-01-01: New Year's Day
          2024-02-09: {name: Additional special day, source: Proclamation 453 s.2024}
          2024-02-10: Chinese New Year
          2024-03-28: Maundy Thursday
          2024-03-29: Good Friday
          2024-03-30: Black Saturday
          2024-04-09: Araw ng Kagitingan
          2024-04-10: {name: Eid'l Fitr, source: Proclamation 514 s.2024}
          2024-05-01: Labor Day
          2024-06-12: Independence Day
          2024-06-17: {name: Eid'l Adha, source: Proclamation 579 s.2024}
          2024-08-23: {name: Ninoy Aquino Day (moved), source: Proclamation 665 s.2024}
          2024-08-26: National Heroes Day
          2024-11-01: All Saints' Day
          2024-11-02: All Souls' Day
          2024-11-30: Bonifacio Day
          2024-12-08: Immaculate Conception
          2024-12-24: Christmas Eve
          2024-12-25: Christmas Day
          2024-12-30: Rizal Day
          2024-12-31: Last Day of the Year

      2025:
        source: Proclamation 727 s.2024
        checked_against: >
          The list in the Daily Tribune; each later day in Philstar, SunStar or DZME.
        days:
          2025-01-01: New Year's Day
          2025-01-29: Chinese New Year
          2025-04-01: {name: Eid'l Fitr, source: Proclamation 839 s.2025}
          2025-04-09: Araw ng Kagitingan
          2025-04-17: Maundy Thursday
          2025-04-18: Good Friday
          2025-04-19: Black Saturday
          2025-05-01: Labor Day
          2025-05-12: {name: Elections, source: Proclamation 878 s.2025}
          2025-06-06: {name: Eid'l Adha, source: Proclamation 911 s.2025}
          2025-06-12: Independence Day
          2025-07-27: {name: Iglesia ni Cristo anniversary, source: Proclamation 729 s.2024}
          2025-08-21: Ninoy Aquino Day
          2025-08-25: National Heroes Day
          2025-10-31: All Saints' Eve
          2025-11-01: All Saints' Day
          2025-11-30: Bonifacio Day
          2025-12-08: Immaculate Conception
          2025-12-24: Christmas Eve
          2025-12-25: Christmas Day
          2025-12-30: Rizal Day
          2025-12-31: Last Day of the Year

      2026:
        source: Proclamation 1006 s.2025
        checked_against: >
          A reprinted news report of the list; each later day in the Manila Bulletin, with the number 1189 as
          the `holidays` package cites it.
        days:
          2026-01-01: New Year's Day
          2026-02-17: Chinese New Year
          2026-03-20: {name: Eid'l Fitr, source: Proclamation 1189 s.2026}
          2026-04-02: Maundy Thursday
          2026-04-03: Good Friday
          2026-04-04: Black Saturday
          2026-04-09: Araw ng Kagitingan
          2026-05-01: Labor Day
          2026-05-27: {name: Eid'l Adha, source: Proclamation 1264 s.2026}
          2026-06-12: Independence Day
          2026-08-21: Ninoy Aquino Day
          2026-08-31: National Heroes Day
          2026-11-01: All Saints' Day
          2026-11-02: All Souls' Day
          2026-11-30: Bonifacio Day
          2026-12-08: Immaculate Conception
          2026-12-24: Christmas Eve
          2026-12-25: Christmas Day
          2026-12-30: Rizal Day
          2026-12-31: Last Day of the Year

      2027:
        source: Proclamation 1427 s.2026
        confirmed: false
        checked_against: >
          Only the `holidays` package (0.111) and two other programs' lists, which agree. Others report that
          Lawphil's copy prints 6 February, 27 March, 2 November and 24 December as working days, against its
          own recitals.
        days:
          2027-01-01: New Year's Day
          2027-02-06: Chinese New Year
          2027-03-25: Maundy Thursday
          2027-03-26: Good Friday
          2027-03-27: Black Saturday
          2027-04-09: Araw ng Kagitingan
          2027-05-01: Labor Day
          2027-06-12: Independence Day
          2027-08-21: Ninoy Aquino Day
          2027-08-30: National Heroes Day
          2027-11-01: All Saints' Day
          2027-11-02: All Souls' Day
          2027-11-30: Bonifacio Day
          2027-12-08: Immaculate Conception
          2027-12-24: Christmas Eve
          2027-12-25: Christmas Day
          2027-12-30: Rizal Day
          2027-12-31: Last Day of the Year
        # Each is proclaimed shortly before it. These are the estimates of the `holidays` package (0.111).
        estimated:
          2027-03-09: Eid'l Fitr
          2027-05-16: Eid'l Adha
