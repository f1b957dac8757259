format: 1
instrument: DOE Department Circular No. DC2021-06-0012
about: >
  The circular amends several rulebooks, and each citation names the one amended. The Billing Manual is the
  WESM's. The Transactions, Registration and Metering Manuals are the retail market's. Appendix D, the
  circular's Annex A, belongs to the Metering Manual. This part has the dates and what is not computed, and
  `clauses.yaml` lists what each item amends, adds, deletes or renumbers.
adopted: unknown
effective:
  provisional: 2021-07-17
  after: 15 days  # Section 4
  because: >
    The circular takes effect 15 days after publication, and neither its date nor its publication is known.
    This date is from a secondary source, the change history of the WESM Billing and Settlement Manual, issue 11.1.

parameters:

  # Section 4. Effectivity

  in_force_from:
    value: effectivity_date
    cite: Section 4
    means: The day from which the circular applies.

# In the circular's order. Its sections are 1.1 to 1.3, 2.1 to 2.5 and 4; it has no section 3.
not_computed:
  - cite: Section 1.1(c), WESM Rules 3.13.6(a), in part
    says: An injection at a customer's node counts only if it is traced to a registered embedded generator.
    because: Tracing it is a judgment, so it is an input.
  - cite: Section 1.1(c), WESM Rules 3.13.6(b) to (d)
    says: Other kinds of trading node have their own quantities.
    because: The circular elides these clauses.
  - cite: Section 1.1(c), WESM Rules 3.13.6(g)
    says: The metering services provider decides how to settle a flow that is not as expected.
    because: It is a judgment. Runs warn where one is needed, and `determined_share` takes it for a shared meter.
  - cite: Sections 1.1(d) and 1.2(b)
    says: A clause on settlement amounts is deleted, and a heading on registered capacities is changed.
    because: The circular gives the text of neither.
  - cite: Section 1.3, Billing Manual 7.4.7(a), and the terms of (b)
    says: The Market Operator assesses prudential compliance, using the average actual market price.
    because: The prudential requirements and that price are defined elsewhere, so they are inputs.
  - cite: Section 2.1(a) to (k), Retail Rules 1.1 to 1.5 and 2.1, except 1.3.3
    says: The rules' title, purpose and legal frame, the Central Registration Body's functions, its audit and governance.
    because: These are statements and duties, with no figure.
  - cite: Section 2.1(l) and (o), Retail Rules 2.2.1, 2.2.2 and 2.3.1.2
    says: The ERC certifies contestability, and the Central Registration Body keeps records and publishes what it needs.
    because: The circular does not state the threshold of demand, so certification is an input. The rest are duties.
  - cite: Section 2.1(p), (r), (mm), (nn), (qq) to (tt), (ppp) and (vvv)
    says: Clauses on contract information, registration, prices, trading and settlement amounts, and transition are deleted.
    because: Nothing of them remains to compute.
  - cite: Section 2.1(q) and (v) to (x), Retail Rules 2.4.1.1, 2.5 and 2.6
    says: A manual is to set out registration. Suspension and de-registration follow the WESM Rules.
    because: These refer to texts that are elided or not at hand. A supplier's authority from the ERC is an input.
  - cite: Section 2.1(y) and (z), Retail Rules 3.2.1.3(a) and 3.2.1.4
    says: A first condition for switching, and that a switch may take effect on the date proposed.
    because: The condition is elided; the supply contract of Transactions Manual II.2.3.1 stands for it. The date is `from` in `meters`.
  - cite: Section 2.1(bb) to (ff), Retail Rules 3.2.2.2 to 3.2.2.6, in part
    says: Who must be notified, the sanctions on a late utility, and the supplier's new effective date.
    because: These are duties and discretion. The decision and the deadlines are computed.
  - cite: Section 2.1(gg) to (jj), Retail Rules 3.2.3.3 and 3.2.3.4 in part, 3.2.5.3 and 3.2.5.4
    says: >
      A facility that is registered anew loses its old registration. When its contract ends, a customer switches,
      a direct member keeps up its security, and the old supplier has duties.
    because: These are duties, and the switch is an ordinary request. The old supplier's duties, and the rest of 3.2.3.3, are elided.
  - cite: Section 2.1(pp), Retail Rules 3.3.3.1, in part
    says: Contract quantities are declared as chapter 3 of the WESM Rules requires.
    because: That chapter is not at hand, so whether they were declared is an input.
  - cite: Section 2.1(kk) and (uu) to (ww), Retail Rules 3.3.4 to 3.3.6
    says: Billing, settlement with suppliers, and a supplier's security from its customers' trading limits and exposure.
    because: They follow chapter 3 of the WESM Rules, which is not at hand, or are elided.
  - cite: Section 2.1(xx) and (kkk), Retail Rules 3.3.7 and 4.5.3.1; Section 2.2; Section 2.5(k), Metering Manual 5.2.1.3
    says: Settlement, metering and customer information is confidential, and only some may see it.
    because: These are duties of whoever holds the data.
  - cite: Section 2.1(yy) and (aaa), Retail Rules 3.4.2 and 3.4.5.1; Section 2.3(w), Transactions Manual V.2.2
    says: The Central Registration Body finds that a last resort event has occurred, and tells those affected.
    because: The events, and the substance of 3.4.5.1, are elided. The time of the notice is an input.
  - cite: Section 2.1(bbb) to (jjj), (nnn) and (ooo), Retail Rules 4.1.2 to 4.4.2.1, 4.4.3.2, 4.8.2 and 4.9.2
    says: Metering providers register, meet standards, send their data and are audited. Procedures are published.
    because: These are duties, and the periods are in parts of the manual that the circular does not quote.
  - cite: Section 2.1(lll) and (mmm), Retail Rules 4.6.2 and 4.6.3; Section 2.5(dd), Metering Manual 7.4.2.3
    says: The provider corrects faulty data and, in a dispute, certifies them.
    because: These are duties. The output `estimates` shows what was replaced, and how.
  - cite: Section 2.1(qqq) to (uuu)
    says: The glossary is renumbered, and four terms are defined.
    because: These are definitions.
  - cite: Section 2.3(a) to (e), (m), (o) and (q) to (v), except (r)
    says: The Transactions Manual's purpose and references, the right to file anew, and steps when a contract ends.
    because: These are statements, duties and deletions, or are elided.
  - cite: Section 2.4(a) to (h), (l), (m), (q) and (s)
    says: The Registration Manual's purpose, references and responsibilities, the papers to submit, and suspension.
    because: These are statements, duties and deletions. The list of papers is published elsewhere.
  - cite: Section 2.5(a) to (d) and (f) to (j), Metering Manual 1, 2.2 and 4
    says: The Metering Manual's scope and standards, and how an installation is registered.
    because: These are duties. Each meter's off-take point, which decides its node, is an input.
  - cite: Section 2.5(m), (o) to (r) and (x) to (z), Metering Manual 5.3.2.1, 5.4, 6.1, 6.2, 6.5, 6.8 and 7.4.2.1
    says: Data are collected daily, recovered in emergencies, investigated, edited and approved.
    because: These are duties. The timeline of 7.4.1 for resolving a trouble report is not quoted.
  - cite: Section 2.5(u) to (w), Metering Manual 6.3.5 and 6.4
    says: Validation and estimation must follow the Philippine Distribution Code.
    because: That Code is not at hand. Appendix D's suggestions are computed instead, and runs say so.
  - cite: Section 2.5(ee) to (ll), Metering Manual 7.4.2.4 and 8
    says: A section on malfunctions is deleted, and providers are rated monthly, half-yearly and yearly.
    because: The measures and their weights are not quoted.
  - cite: Appendix D, A.6 to A.10 and A.13 to A.15
    says: A meter flags faults of memory, clock, parity and response, resets, overflows and alarms.
    because: The meter makes these tests itself. Its flags are an input, and are counted and reported.
  - cite: Appendix D, C.3 and C.5, in part
    says: History is used if other methods give no reasonable value, and neither it nor the off-take meter suits a variable load.
    because: What is reasonable and which loads are variable are judgments. The second is an input.
  - cite: Section 4
    says: The circular takes effect 15 days after publication, until it is revoked.
    because: No publication is known, so the date is provisional.
