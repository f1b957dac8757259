format: 1
about: How the results are presented. Nothing here changes a figure.

reports:
  power_bill:
    title: Power bill for ancillary services
    cite: ERC Resolution No. 04, Series of 2026, Annex A-1
    in: grid_bill
    forms:
      Invoice:
        table: totals
        lines:
          - {style: title, cells: POWER BILL INVOICE}
          - ["Customer:", "{customer}"]
          - ["Billing Month:", "{month}"]
          - ["Due Date:", "{due_date}"]
          - ["Last day to pay:", "{pay_by}"]
          - ["Cut-off, if the due date moved:", "{cutoff}"]
          - []
          - {style: header, cells: [CHARGE NAME, RATE, QTY, AMOUNT (PHP)]}
          - {style: heading, cells: PASS-THROUGH CHARGES}

          - {style: heading, cells: ANCILLARY SERVICE PROCUREMENT AGREEMENT (ASPA)}
          - table: lines
            where: {source: ASPA}
            cells: ["{reserve} Reserve", "{rate}", "{determinant}", "{amount}"]
          - table: subtotals
            where: {source: ASPA}
            style: total
            cells: [Sub-Total (ASPA), "", "", "{amount}"]

          - {style: heading, cells: ANCILLARY SERVICES – RESERVE MARKET (AS-RM)}
          - table: lines
            where: {source: AS-RM}
            cells: ["{reserve} Reserve", "{rate}", "{determinant}", "{amount}"]
          - table: subtotals
            where: {source: AS-RM}
            style: total
            cells: [Sub-Total (AS-RM), "", "", "{amount}"]

          - {style: total, cells: [TOTAL PASS-THROUGH CHARGES (ASPA + AS-RM), "", "", "{amount}"]}
          - [VALUE ADDED TAX (VAT) ON PASS-THROUGH CHARGES (ASPA + AS-RM), "", "", "{vat}"]
          - {style: total, cells: [TOTAL PASS-THROUGH CHARGES, "", "", "{total}"]}
          - []
          - [VATable, "", "", "{vatable}"]
          - [VAT-Exempt, "", "", "{vat_exempt}"]
          - [VAT Zero Rated Sale, "", "", "{zero_rated}"]
          - ["VAT-{vat_rate}%", "", "", "{vat}"]
          - {style: total, cells: [Total Pass-through Charges, "", "", "{total}"]}
          - []
          - style: note
            cells: >
              Computed in the layout of Annex A-1 under {instrument}. It is not an official invoice: the
              issuer adds its letterhead, the invoice number and the customer's particulars.
    sheets:
      Details of calculation:
        table: lines
        columns:
          month: Billing month
          customer: Customer
          source: Source
          reserve: Reserve
          rate: Rate
          determinant: Quantity
          amount: Amount
          zero_rated: Zero-rated
          vatable: VATable
          vat: VAT
          total: Total

  rate_charts:
    title: Ancillary service rates
    in: rates
    charts:
      Rate for energy, by class:
        table: rates
        along: class
        values: {per_kwh_before_oasca: Before the true-up, per_kwh: As billed}
      Rate for demand, by class:
        table: rates
        along: class
        values: {per_kw_before_oasca: Before the true-up, per_kw: As billed}

  recovery_charts:
    title: Recovery of ancillary service costs
    in: recovery
    charts:
      Cost and revenue, by class:
        means: Revenue short of the allowable cost is collected later, and an excess is refunded.
        table: recovery
        along: class
        values: {allowable: Allowable cost, revenue: Revenue}
