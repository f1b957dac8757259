format: 1

rules:
  market_registration[applicant]:
    cite: Retail Rules 1.3.3, 2.2, 2.4 and the glossary's "Supplier"; WESM Registration Manual 2.3.8
    means: Whether it must, may or cannot register in the WESM, or is deemed registered.
    formula: >
      if role = "utility_as_metering_provider" then "deemed"
      else if role = "utility_as_supplier" then "must"
      else if not authorised then "cannot"
      else if role = "customer" and connection = "distribution" then "may"
      else "must"

  registration_route[applicant]:
    cite: Retail Rules 2.2.3, 2.2.5 and 2.4; Registration Manual II.3.2.3 and II.3.3.2
    means: How it registers.
    formula: >
      if market_registration = "cannot" then "None, until the ERC certifies or licenses it"
      else if role = "utility_as_metering_provider" then "Default Retail Metering Services Provider"
      else if role = "metering_provider" then "Retail Metering Services Provider"
      else if role <> "customer" then "Direct WESM Member"
      else if connection = "transmission" then "Direct or Indirect WESM Member, listed with the Central Registration Body"
      else if not given(source) then unknown
      else if source = "supplier_and_market" then "Direct WESM Member"
      else if source = "supplier" then "Enrolled with the Central Registration Body by its supplier"
      else "None, while the utility serves it"

  registration_clause[applicant]:
    cite: Retail Rules 2.2 and 2.4; WESM Registration Manual 2.3.8
    means: The clause that says so.
    formula: >
      if role = "utility_as_metering_provider" then "Retail Rules 2.4.4"
      else if role = "metering_provider" then "Retail Rules 2.4.3"
      else if role = "utility_as_supplier" then "Retail Rules 2.4.2"
      else if role = "supplier" then "Retail Rules 2.4.1"
      else if not authorised then "Retail Rules 2.2.1"
      else if connection = "transmission" then "WESM Registration Manual 2.3.8"
      else "Retail Rules 2.2.3"

  registrations[applicant]:
    places: 0
    cite: Retail Rules 2.2.4
    means: A customer registers once for each certified facility, however many meters serve it, unless it stays with the utility.
    formula: >
      if role <> "customer" or not authorised then unknown
      else if connection = "distribution" and (source = "utility" otherwise false) then 0
      else certificates otherwise unknown

  threshold_notice_is_complete[customer]:
    cite: Retail Rules 2.3.1.1; Registration Manual II.3.2.1
    means: Whether it gave every item of the customer's information.
    formula: >
      given(billing_address) and given(service_address) and given(account) and given(telephone) and given(email)
      and given(meter_number) and given(meter_specification) and given(sein)

  customers_validated[report_month, utility]:
    cite: Retail Rules 2.3.1.3 and 2.3.1.4; Registration Manual II.3.4
    means: How many customers the utility found, in the month, to have met the threshold.
    formula: count(over customer by report_month, notices.utility)
