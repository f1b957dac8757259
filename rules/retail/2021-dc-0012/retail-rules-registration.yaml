format: 1
about: >
  Section 2.1(g) and (l) to (u) of the circular, which amend 1.3.3 and chapter 2 of the Retail Rules: who registers,
  and what a utility must say of a customer. A case's citation is a clause of the Retail Rules.

rules:

  # 1.3.3, 2.2 and 2.4. Who registers, and how

  market_registration[applicant]:
    cite: Retail Rules 1.3.3, 2.2, 2.4 and the glossary's "Supplier"; WESM Registration Manual 2.3.8
    means: Whether it must, may or cannot register in the WESM, or is deemed registered.
    order: first
    cases:
      - {when: role = "utility_as_metering_provider", then: '"deemed"', cite: 2.4.4}
      - {when: role = "utility_as_supplier",          then: '"must"',   cite: 2.4.2}
      - {when: not authorised,                        then: '"cannot"', cite: "2.2.1, 2.4.1 and 2.4.3.1"}
      - {when: role <> "customer",                    then: '"must"',   cite: 2.4.1.2 and 2.4.3.2}
      - {when: connection = "transmission",           then: '"must"',   cite: 1.3.3}
      - {when: connection = "distribution",           then: '"may"',    cite: 2.2.3}

  registration_route[applicant]:
    cite: Retail Rules 2.2.3, 2.2.5 and 2.4; Registration Manual II.3.2.3 and II.3.3.2
    means: How it registers.
    order: first
    cases:
      - when: market_registration = "cannot"
        then: '"None, until the ERC certifies or licenses it"'
      - when: role = "utility_as_metering_provider"
        then: '"Default Retail Metering Services Provider"'
        cite: 2.4.4
      - when: role = "metering_provider"
        then: '"Retail Metering Services Provider"'
        cite: 2.4.3.2
      - when: role <> "customer"
        then: '"Direct WESM Member"'
        cite: 2.4.1.2 and 2.4.2
      - when: connection = "transmission"
        then: '"Direct or Indirect WESM Member, listed with the Central Registration Body"'
        cite: 1.3.3 and 2.2.5
      - when: not given(source)
        then: unknown
      - when: source = "supplier_and_market"
        then: '"Direct WESM Member"'
        cite: 2.2.3(a)
      - when: source = "supplier"
        then: '"Enrolled with the Central Registration Body by its supplier"'
        cite: 2.2.3(b)
      - when: source = "utility"
        then: '"None, while the utility serves it"'
        cite: 2.2.3(c)

  registration_clause[applicant]:
    cite: Retail Rules 2.2 and 2.4; WESM Registration Manual 2.3.8
    means: The clause that says so.
    order: first
    cases:
      - {when: role = "utility_as_metering_provider", then: '"Retail Rules 2.4.4"'}
      - {when: role = "metering_provider",            then: '"Retail Rules 2.4.3"'}
      - {when: role = "utility_as_supplier",          then: '"Retail Rules 2.4.2"'}
      - {when: role = "supplier",                     then: '"Retail Rules 2.4.1"'}
      - {when: not authorised,                        then: '"Retail Rules 2.2.1"'}
      - {when: connection = "transmission",           then: '"WESM Registration Manual 2.3.8"'}
      - {when: connection = "distribution",           then: '"Retail Rules 2.2.3"'}

  # 2.2.4. One registration for each facility

  registrations[applicant]:
    places: 0
    cite: Retail Rules 2.2.4
    means: A customer registers once for each certified facility, however many meters serve it, unless it stays with the utility.
    order: first
    cases:
      - {when: role <> "customer" or not authorised,               then: unknown, label: no certified customer}
      - {when: connection = "distribution" and not given(source),  then: unknown, label: its choice is not known}
      - {when: connection = "distribution" and source = "utility", then: 0,       cite: 2.2.3(c)}
      - {otherwise: certificates otherwise unknown, cite: 2.2.4.1 and 2.2.4.2}

  # 2.3.1. Customer information

  threshold_notice_is_complete[customer]:
    cite: Retail Rules 2.3.1.1; Registration Manual II.3.2.1
    means: Whether it gave every item of the customer's information.
    formula: >
      given(billing_address) and given(service_address) and given(account) and given(telephone) and given(email)
      and given(meter_number) and given(meter_specification) and given(sein)
