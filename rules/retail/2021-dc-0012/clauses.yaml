format: 1
about: >
  What each item of the circular does to the rulebooks, in the circular's order. It prints only the new wording, and
  the earlier texts are not at hand. The Disclosure Manual is the retail manual on the disclosure and confidentiality
  of customer information. The circular has no section 3.

clauses:

  # Section 1.1. WESM Rules

  - {cite: Section 1.1(a), document: WESM Rules, clause: 3.2.2.6, action: amends,
     says: A customer on a distribution system that is registered in the WESM has its node at its grid off-take point.}
  - {cite: Section 1.1(b), document: WESM Rules, clause: 3.2.2.7, action: adds,
     says: A supplier has a node at each off-take point where it serves a customer that is not registered in the WESM.}
  - {cite: Section 1.1(c), document: WESM Rules, clause: 3.13.6, action: amends,
     says: "How each node's gross energy settlement quantity is found, net of retail customers and shared among
       generating units.",
     rules: [offtake_quantity, retail_quantity, utility_quantity, gesq, unit_quantity, customer_injection]}
  - {cite: Section 1.1(d), document: WESM Rules, clause: 3.13.11.4, action: deletes,
     says: It stood under the settlement amounts of trading participants.}

  # Section 1.2. WESM Registration Manual, issue 9.0

  - {cite: Section 1.2(a), document: WESM Registration Manual, clause: 2.3.8, action: adds,
     says: A contestable customer on the transmission system must register as a direct or indirect member.,
     rules: [market_registration, registration_route]}
  - {cite: Section 1.2(b), document: WESM Registration Manual, clause: 2.5.4.4, action: amends,
     says: "The section on aggregating generating units is headed as one on registered capacities, and its text is
       elided. The circular prints it as 2.5.5.4 without saying that it renumbers, so one may be a misprint."}
  - {cite: Section 1.2(c), document: WESM Registration Manual, clause: 3.5.1.4, action: adds,
     says: Only a supplier that is registered in the WESM may enrol a contestable customer.,
     rules: [bar]}

  # Section 1.3. Billing Manual, issue 6.0

  - {cite: Section 1.3(a), document: Billing Manual, clause: 7.4.7, action: adds,
     says: "The Market Operator assesses a switch request, computes the further security and notifies the amount.",
     rules: [additional_security, security_notice_due, security_basis]}

  # Section 2.1. Retail Rules

  - {cite: Section 2.1(a), document: Retail Rules, clause: Title, action: amends,
     says: They are now the Rules for Competitive Retail Electricity Market.}
  - {cite: Section 2.1(b), document: Retail Rules, clause: 1.1.4, action: amends,
     says: Chapter 1 covers how suppliers' and customers' dealings with the Central Registration Body are governed.}
  - {cite: Section 2.1(c), document: Retail Rules, clause: 1.2.1.1, action: amends,
     says: It gives the new title and its short form.}
  - {cite: Section 2.1(d), document: Retail Rules, clause: 1.2.2.2, action: amends,
     says: The rules are to manage those dealings and the Central Registration Body's operations.}
  - {cite: Section 2.1(e), document: Retail Rules, clause: 1.2.3, action: amends,
     says: "They bind all who take part in retail competition, and the power system's owners, operators and users."}
  - {cite: Section 2.1(f), document: Retail Rules, clause: 1.2.4.1 to 1.2.4.3, action: amends,
     says: "The DOE issues the rules, the ERC enforces them, and they are read with the WESM Rules."}
  - {cite: Section 2.1(g), document: Retail Rules, clause: 1.3, action: amends,
     says: "The frame and aims of retail competition. A customer joins the WESM by choice, unless it is on the
       transmission system.",
     rules: [market_registration]}
  - {cite: Section 2.1(h), document: Retail Rules, clause: 1.4.1.1 to 1.4.1.3, action: amends,
     says: "The Central Registration Body's functions, how it develops procedures, and its duty to comply and cover
       its liabilities."}
  - {cite: Section 2.1(i), document: Retail Rules, clause: 1.4.3.1, action: amends,
     says: The PEM Audit Committee audits that body and tests its software.}
  - {cite: Section 2.1(j), document: Retail Rules, clause: 1.5, action: amends,
     says: "Chapter 1 of the WESM Rules governs the retail market, and the PEM Board may form working groups."}
  - {cite: Section 2.1(k), document: Retail Rules, clause: 2.1, action: amends,
     says: "Chapter 2 covers the registration of suppliers, customers and metering providers."}
  - {cite: Section 2.1(l), document: Retail Rules, clause: 2.2, action: amends,
     says: "Only a customer certified by the ERC may register. It may join the WESM, buy from a supplier alone, or
       stay with its utility.",
     rules: [market_registration, registration_route, bar]}
  - {cite: Section 2.1(m), document: Retail Rules, clause: 2.2.4, action: adds,
     says: "A customer registers once for each certified facility, however many meters it has.",
     rules: [registrations]}
  - {cite: Section 2.1(n), document: Retail Rules, clause: 2.2.5, action: adds,
     says: "Customers on the transmission system are listed with the Central Registration Body, for monitoring.",
     rules: [registration_route]}
  - {cite: Section 2.1(o), document: Retail Rules, clause: 2.3.1, action: amends,
     says: "What a utility must submit on each customer that meets the threshold, and the reports on its compliance.",
     rules: [threshold_notice_is_complete, customers_validated]}
  - {cite: Section 2.1(p), document: Retail Rules, clause: 2.3.3, action: deletes,
     says: It was on customers' supply contract information. Clauses 2.3.3.1 to 2.3.3.3 go with it.}
  - {cite: Section 2.1(q), document: Retail Rules, clause: 2.4, action: amends,
     says: It is now on suppliers and metering providers. A supplier must first register as a direct member.,
     rules: [market_registration, bar]}
  - {cite: Section 2.1(r), document: Retail Rules, clause: 2.4.2 to 2.4.5, action: deletes,
     says: They stood under registration. Their sub-clauses go with them.}
  - {cite: Section 2.1(s), document: Retail Rules, clause: 2.4.6, action: amends, becomes: 2.4.2,
     says: A utility registers as a direct member before it acts as a supplier or supplier of last resort.,
     rules: [market_registration]}
  - {cite: Section 2.1(t), document: Retail Rules, clause: 2.4.7, action: amends, becomes: 2.4.3,
     says: A metering provider must hold the ERC's licence and register in the WESM.,
     rules: [market_registration]}
  - {cite: Section 2.1(u), document: Retail Rules, clause: 2.4.8, action: amends, becomes: 2.4.4,
     says: "A utility is the default metering provider in its franchise area, and is deemed registered.",
     rules: [market_registration]}
  - {cite: Section 2.1(v), document: Retail Rules, clause: 2.5, action: amends,
     says: The Central Registration Body publishes a manual on registration.}
  - {cite: Section 2.1(w), document: Retail Rules, clause: 2.5.2, action: amends,
     says: "That manual states the data that a supplier, customer or metering provider must give."}
  - {cite: Section 2.1(x), document: Retail Rules, clause: 2.6, action: amends,
     says: "Suspension, de-registration and the end of membership follow the WESM Rules and manuals."}
  - {cite: Section 2.1(y), document: Retail Rules, clause: 3.2.1.3, action: amends,
     says: "A request needs wheeling and metering agreements, and a customer that owes nothing.",
     rules: [failed_condition, unmet_condition]}
  - {cite: Section 2.1(z), document: Retail Rules, clause: 3.2.1.4, action: amends,
     says: A switch may take effect on the date that the new supplier proposes.,
     rules: [effective_date_passed]}
  - {cite: Section 2.1(aa), document: Retail Rules, clause: 3.2.2.1, action: amends,
     says: "When a request is filed, what it attests, and the times for assessing it and putting it right.",
     rules: [latest_filing, is_timely, lacking_paper, assessment_due, cure_due]}
  - {cite: Section 2.1(bb), document: Retail Rules, clause: 3.2.2.2, action: amends,
     says: "For a direct member, the customer posts any further security, and approval is then notified.",
     rules: [prudential_due, approval_due, decision]}
  - {cite: Section 2.1(cc), document: Retail Rules, clause: 3.2.2.3, action: amends,
     says: "For any other customer, the new supplier posts it, and approval is then notified.",
     rules: [prudential_due, approval_due, decision]}
  - {cite: Section 2.1(dd), document: Retail Rules, clause: 3.2.2.4, action: amends,
     says: "Notice of unmet requirements, the times for meeting them, and the end of a request that does not.",
     rules: [has_lapsed, decision, notice_of_refusal_due, late_metering]}
  - {cite: Section 2.1(ee), document: Retail Rules, clause: 3.2.2.5, action: adds,
     says: "The utility is told of customer information that is lacking, and supplies it.",
     rules: [utility_notice_due, utility_answer_due]}
  - {cite: Section 2.1(ff), document: Retail Rules, clause: 3.2.2.6, action: adds,
     says: "The utility meets the metering requirements in a set time, and the effective date moves if need be.",
     rules: [metering_due]}
  - {cite: Section 2.1(gg), document: Retail Rules, clause: 3.2.3.3, action: amends,
     says: A customer whose supplier will not serve its new address switches before it moves.,
     rules: [relocation_step]}
  - {cite: Section 2.1(hh), document: Retail Rules, clause: 3.2.3.4, action: amends,
     says: "The clauses on relocation apply only while the old certificate stays valid. Under a new one, the customer
       registers anew.",
     rules: [relocation_step]}
  - {cite: Section 2.1(ii), document: Retail Rules, clause: 3.2.5.3, action: amends,
     says: "When its contract ends a customer switches, and a direct member keeps up its security."}
  - {cite: Section 2.1(jj), document: Retail Rules, clause: 3.2.5.4, action: amends,
     says: "The old supplier has duties, which are elided, if a customer that is no direct member fails to switch in
       time."}
  - {cite: Section 2.1(kk), document: Retail Rules, clause: 3.3, action: amends,
     says: "Its heading is now settlement quantities alone, without amounts."}
  - {cite: Section 2.1(ll), document: Retail Rules, clause: 3.3.1, action: amends,
     says: Customers' and suppliers' quantities in each settlement interval follow chapter 3.,
     rules: [monthly_quantity]}
  - {cite: Section 2.1(mm), document: Retail Rules, clause: 3.3.2, action: deletes,
     says: It was on the applicable market prices and trading nodes.}
  - {cite: Section 2.1(nn), document: Retail Rules, clause: 3.3.3, action: deletes,
     says: It defined gross energy settlement quantities. Its sub-clauses go with it.}
  - {cite: Section 2.1(oo), document: Retail Rules, clause: 3.3.4, action: amends, becomes: 3.3.2,
     says: "A direct member's quantity is its own metered energy, and a supplier's is that of its other customers at
       each off-take point.",
     rules: [settled_with, metered_quantity, retail_quantity]}
  - {cite: Section 2.1(pp), document: Retail Rules, clause: 3.3.5, action: renumbers, becomes: 3.3.3,
     says: A generator's bilateral contract counts in settlement if declared. One between suppliers does not.,
     rules: [is_accounted_for]}
  - {cite: Section 2.1(qq), document: Retail Rules, clause: 3.3.6, action: deletes,
     says: It was on the trading amounts of contestable customers.}
  - {cite: Section 2.1(rr), document: Retail Rules, clause: 3.3.7, action: deletes,
     says: It was on the trading amounts of distribution utilities.}
  - {cite: Section 2.1(ss), document: Retail Rules, clause: 3.3.8, action: deletes,
     says: It was on the trading amounts of suppliers.}
  - {cite: Section 2.1(tt), document: Retail Rules, clause: 3.3.9, action: deletes,
     says: It was on settlement amounts. Its sub-clauses go with it.}
  - {cite: Section 2.1(uu), document: Retail Rules, clause: 3.3.10, action: amends, becomes: 3.3.4,
     says: The Market Operator settles and bills suppliers and direct members under chapter 3 of the WESM Rules.}
  - {cite: Section 2.1(vv), document: Retail Rules, clause: 3.3.11, action: renumbers, becomes: 3.3.5,
     says: It is on customers' settlement with their suppliers. Its text is elided.}
  - {cite: Section 2.1(ww), document: Retail Rules, clause: 3.3.12, action: renumbers, becomes: 3.3.6,
     says: "Suppliers and direct members meet the WESM's prudential requirements, a supplier's resting on all its
       customers."}
  - {cite: Section 2.1(xx), document: Retail Rules, clause: 3.3.13, action: amends, becomes: 3.3.7,
     says: "Settlement information is confidential. A supplier sees that of its customers outside the WESM, and they
       may ask for their own."}
  - {cite: Section 2.1(yy), document: Retail Rules, clause: 3.4.2, action: amends,
     says: The Central Registration Body tells those affected of a last resort event and the date of transfer.}
  - {cite: Section 2.1(zz), document: Retail Rules, clause: 3.4.3, action: amends,
     says: "By 3.4.3.3, the parties have a set time to notify and attest their agreement on last resort supply.",
     rules: [last_resort_due, last_resort_is_timely]}
  - {cite: Section 2.1(aaa), document: Retail Rules, clause: 3.4.5.1, action: amends,
     says: Its opening words refer to the Central Registration Body and a customer that chose last resort supply. The
       rest is elided.}
  - {cite: Section 2.1(bbb), document: Retail Rules, clause: 4.1.2, action: amends,
     says: Chapter 4 covers only customers on a distribution system that have chosen a supplier or the WESM.}
  - {cite: Section 2.1(ccc), document: Retail Rules, clause: 4.2.1, action: amends,
     says: Every metering provider but the default utility registers before it serves.}
  - {cite: Section 2.1(ddd), document: Retail Rules, clause: 4.2.2, action: amends,
     says: "All metering providers follow chapter 4 of the WESM Rules and the manual, except as modified here."}
  - {cite: Section 2.1(eee), document: Retail Rules, clause: 4.3.1.2, action: amends,
     says: "Metering installations must meet the Distribution Code, other issuances and the manual."}
  - {cite: Section 2.1(fff), document: Retail Rules, clause: 4.3.2.2, action: amends,
     says: An installation must record its data by interval.}
  - {cite: Section 2.1(ggg), document: Retail Rules, clause: 4.3.4.1, action: amends,
     says: The registered installation is the primary source of data for accounting and settlement.}
  - {cite: Section 2.1(hhh), document: Retail Rules, clause: 4.3.4.3, action: amends,
     says: "Any other use of an installation must agree with the rules, the Distribution Code and the law."}
  - {cite: Section 2.1(iii), document: Retail Rules, clause: 4.4.2.1, action: amends,
     says: The provider retrieves the data and sends them within the manual's period.}
  - {cite: Section 2.1(jjj), document: Retail Rules, clause: 4.4.3, action: adds,
     says: "The Central Registration Body converts meter data to dispatch intervals, and publishes how.",
     rules: [converted]}
  - {cite: Section 2.1(kkk), document: Retail Rules, clause: 4.5.3.1, action: amends,
     says: A supplier may see the data of a metering point on which its quantities rest.}
  - {cite: Section 2.1(lll), document: Retail Rules, clause: 4.6.2, action: amends,
     says: "The provider validates, estimates, edits and substitutes faulty data. The copy at hand shows this item's
       letter as III.",
     rules: [best_value]}
  - {cite: Section 2.1(mmm), document: Retail Rules, clause: 4.6.3, action: adds,
     says: "In a dispute the provider certifies the corrected data, and goes on with its duties."}
  - {cite: Section 2.1(nnn), document: Retail Rules, clause: 4.8.2, action: amends,
     says: Metering is reviewed and audited as the manual sets out.}
  - {cite: Section 2.1(ooo), document: Retail Rules, clause: 4.9.2, action: amends,
     says: The manual defines how providers substitute faulty data.}
  - {cite: Section 2.1(ppp), document: Retail Rules, clause: Chapter 5, action: deletes,
     says: It held the transitory provisions.}
  - {cite: Section 2.1(qqq), document: Retail Rules, clause: Chapter 6, action: renumbers, becomes: Chapter 5,
     says: It is the glossary.}
  - {cite: Section 2.1(rrr), document: Retail Rules, clause: "Glossary, Market Manual", action: amends,
     says: A manual that implements the WESM Rules and the Retail Rules.}
  - {cite: Section 2.1(sss), document: Retail Rules, clause: "Glossary, Retail Competition Participant", action: adds,
     says: Whoever is listed with the Central Registration Body to take part in retail competition.}
  - {cite: Section 2.1(ttt), document: Retail Rules, clause: "Glossary, Retail Rules", action: amends,
     says: The DOE's rules on suppliers' and customers' transactions and on the Central Registration Body.}
  - {cite: Section 2.1(uuu), document: Retail Rules, clause: "Glossary, Supplier", action: amends,
     says: "Whoever the ERC authorises to sell, broker, market or aggregate electricity to end users, once registered
       in the WESM.",
     rules: [market_registration]}
  - {cite: Section 2.1(vvv), document: Retail Rules, clause: Appendix A, action: deletes,
     says: It was on settlement quantities and amounts.}

  # Section 2.2. Disclosure Manual, issue 1.0

  - {cite: Section 2.2(a), document: Disclosure Manual, clause: 1, action: amends,
     says: The Central Registration Body publishes procedures and fees for the release of customer information.}
  - {cite: Section 2.2(b), document: Disclosure Manual, clause: 5.2, action: amends,
     says: "What may be disseminated is subject to the manual, chapter 5 of the WESM Rules and the Data Privacy Act."}
  - {cite: Section 2.2(c), document: Disclosure Manual, clause: 5.2.4, action: deletes,
     says: It was an item under 5.2.}
  - {cite: Section 2.2(d), document: Disclosure Manual, clause: 5.2.5, action: renumbers, becomes: 5.2.4,
     says: It is the item for a customer's metered quantities and load profile.}
  - {cite: Section 2.2(e), document: Disclosure Manual, clause: 5.2.6, action: renumbers, becomes: 5.2.5,
     says: It is the item for a customer's metering and connection details.}
  - {cite: Section 2.2(f), document: Disclosure Manual, clause: 5.3, action: amends,
     says: It introduces the customer information that is confidential.}
  - {cite: Section 2.2(g), document: Disclosure Manual, clause: 5.3.1, action: amends,
     says: Data on retail supply contracts are confidential.}

  # Section 2.3. Transactions Manual, issue 2.0

  - {cite: Section 2.3(a), document: Transactions Manual, clause: I.1, action: amends,
     says: The manual's purpose is to detail customers' transactions under chapter 3 of the Retail Rules. The copy at
       hand cites it as 1.1.}
  - {cite: Section 2.3(b), document: Transactions Manual, clause: I.3.2, action: amends,
     says: It lists what the manual is read with. The copy at hand cites it as 1.3.2.}
  - {cite: Section 2.3(c), document: Transactions Manual, clause: I.4.2, action: amends,
     says: "Suppliers must register in the WESM, and customers on a distribution system may. The copy at hand cites it
       as 1.4.2.",
     rules: [market_registration]}
  - {cite: Section 2.3(d), document: Transactions Manual, clause: I.4.3, action: amends,
     says: "The Market Operator, as Central Registration Body, runs retail competition and facilitates switching."}
  - {cite: Section 2.3(e), document: Transactions Manual, clause: I.4.4, action: deletes,
     says: It stood under the general guidelines and scope.}
  - {cite: Section 2.3(f), document: Transactions Manual, clause: II.2.3.1, action: amends,
     says: A switch needs a valid retail supply contract.,
     rules: [failed_condition]}
  - {cite: Section 2.3(g), document: Transactions Manual, clause: II.2.3.3, action: amends,
     says: It needs the incumbent supplier's or utility's certificate that nothing is owed.,
     rules: [failed_condition, lacking_paper]}
  - {cite: Section 2.3(h), document: Transactions Manual, clause: II.3.1.1, action: amends,
     says: "When the request form is filed, and the attestations and projections that go with it.",
     rules: [latest_filing, lacking_paper]}
  - {cite: Section 2.3(i), document: Transactions Manual, clause: II.3.1.2, action: amends,
     says: "The request is assessed at once, and its status and further requirements are notified.",
     rules: [assessment_due]}
  - {cite: Section 2.3(j), document: Transactions Manual, clause: II.3.1.3, action: amends,
     says: "Approval follows once the conditions, the type of membership and the security are verified.",
     rules: [decision]}
  - {cite: Section 2.3(k), document: Transactions Manual, clause: II.3.1.3.1, action: amends,
     says: "For a direct member, the times for notice of security, for posting it and for notice of approval.",
     rules: [security_notice_due, prudential_due, approval_due]}
  - {cite: Section 2.3(l), document: Transactions Manual, clause: II.3.1.3.2, action: amends,
     says: "For any other customer, the suppliers are told of their security, the new one posts it, and approval is
       notified.",
     rules: [security_notice_due, approval_due]}
  - {cite: Section 2.3(m), document: Transactions Manual, clause: II.3.2, action: amends,
     says: "Its heading is now disapproval alone, without remedies."}
  - {cite: Section 2.3(n), document: Transactions Manual, clause: II.3.2.1, action: amends,
     says: A request is disapproved if the supplier does not submit everything in time.,
     rules: [bar, has_lapsed]}
  - {cite: Section 2.3(o), document: Transactions Manual, clause: II.3.2.2, action: amends,
     says: "After a disapproval, the supplier may file anew once all conditions are met."}
  - {cite: Section 2.3(p), document: Transactions Manual, clause: II.3.2.3, action: amends,
     says: The utility's failure to give customer information is no ground for disapproval.,
     rules: [finding, late_metering]}
  - {cite: Section 2.3(q), document: Transactions Manual, clause: II.3.2.4, action: deletes,
     says: It stood under the disapproval of a switch.}
  - {cite: Section 2.3(r), document: Transactions Manual, clause: III.3.2, action: amends,
     says: A customer whose supplier will not go on serving it switches before it moves.,
     rules: [relocation_step]}
  - {cite: Section 2.3(s), document: Transactions Manual, clause: IV.2.2.2, action: deletes,
     says: It stood in the overview of chapter IV.}
  - {cite: Section 2.3(t), document: Transactions Manual, clause: IV.2.2.3, action: renumbers, becomes: IV.2.2.2,
     says: A direct member posts security to meet the prudential requirements.}
  - {cite: Section 2.3(u), document: Transactions Manual, clause: IV.2.3, action: amends,
     says: "The old supplier has duties, which are elided, if a customer that is no direct member fails to switch in
       time."}
  - {cite: Section 2.3(v), document: Transactions Manual, clause: IV.3.2.3, action: deletes,
     says: It was on a customer's application to become a direct member.}
  - {cite: Section 2.3(w), document: Transactions Manual, clause: V.2.2, action: amends,
     says: "Those affected are told of a last resort event, and the customer says whether it chooses that supplier."}
  - {cite: Section 2.3(x), document: Transactions Manual, clause: V.3.1, action: amends,
     says: "The supplier of last resort has a set time to file the request, with a signed attestation.",
     rules: [last_resort_due, last_resort_is_timely]}

  # Section 2.4. Registration Manual, issue 2.0

  - {cite: Section 2.4(a), document: Registration Manual, clause: I.1, action: amends,
     says: "The manual covers the registration of customers, suppliers and metering providers. The copy at hand cites
       it as 1.1."}
  - {cite: Section 2.4(b), document: Registration Manual, clause: I.2.3, action: amends,
     says: It lists what the manual is read with. The copy at hand cites it as 1.2.3.}
  - {cite: Section 2.4(c), document: Registration Manual, clause: I.2.4.1, action: amends,
     says: The manual has three chapters.}
  - {cite: Section 2.4(d), document: Registration Manual, clause: I.3.1, action: amends,
     says: "Customers, suppliers and metering providers that the ERC authorises are eligible for the WESM.",
     rules: [market_registration]}
  - {cite: Section 2.4(e), document: Registration Manual, clause: I.3.2, action: amends,
     says: Suspension and de-registration strictly follow the WESM's own manual.}
  - {cite: Section 2.4(f), document: Registration Manual, clause: I.4.1.1, action: amends,
     says: Applicants must follow the manual and the Retail Rules.}
  - {cite: Section 2.4(g), document: Registration Manual, clause: I.4.1.3, action: amends,
     says: Metering and network providers give what is needed to assess an application.}
  - {cite: Section 2.4(h), document: Registration Manual, clause: I.4.1.4, action: amends,
     says: "The Market Operator assesses applications, and handles changes after registration."}
  - {cite: Section 2.4(i), document: Registration Manual, clause: II.3.2.1, action: amends,
     says: "A utility has a set time to report a customer that meets the threshold, with its particulars.",
     rules: [threshold_notice_due, threshold_notice_is_timely, threshold_notice_is_complete]}
  - {cite: Section 2.4(j), document: Registration Manual, clause: II.3.2.2, action: amends,
     says: "The Central Registration Body has a set time to get the ERC's confirmation, and then records the
       customer.",
     rules: [confirmation_due]}
  - {cite: Section 2.4(k), document: Registration Manual, clause: II.3.2.3, action: amends,
     says: A customer that joins the WESM registers as a direct member. Any other is registered by its supplier.,
     rules: [registration_route]}
  - {cite: Section 2.4(l), document: Registration Manual, clause: II.3.2.4, action: amends,
     says: A supplier may file a switch request for a customer's voluntary registration in the WESM.}
  - {cite: Section 2.4(m), document: Registration Manual, clause: II.3.3.1, action: amends,
     says: "For direct membership, the customer and supplier submit the papers that the market's website lists."}
  - {cite: Section 2.4(n), document: Registration Manual, clause: II.3.3.2, action: amends,
     says: "Any other customer is enrolled by its supplier, with the papers listed there.",
     rules: [registration_route]}
  - {cite: Section 2.4(o), document: Registration Manual, clause: II.3.3.3, action: amends,
     says: "The papers are assessed at once, and the status and further requirements are notified.",
     rules: [assessment_due]}
  - {cite: Section 2.4(p), document: Registration Manual, clause: II.3.3.4, action: amends,
     says: "A complete request is approved, and the parties are told its effective date.",
     rules: [approval_due]}
  - {cite: Section 2.4(q), document: Registration Manual, clause: II.3.3.5 to II.3.3.8, action: deletes,
     says: They stood under the information requirements.}
  - {cite: Section 2.4(r), document: Registration Manual, clause: II.3.4, action: adds,
     says: Monthly and quarterly reports say how timely and complete each utility's notices were.,
     rules: [timely_notices, complete_notices, monthly_report_due, quarterly_report_due]}
  - {cite: Section 2.4(s), document: Registration Manual, clause: III, action: amends,
     says: "Suspension, de-registration and the end of membership follow the WESM Rules, the Retail Rules and the
       manuals."}

  # Section 2.5. Metering Manual, issue 3.0

  - {cite: Section 2.5(a), document: Metering Manual, clause: 1.1, action: amends,
     says: "By item (g), the manual describes how the Governance Arm measures providers' yearly performance."}
  - {cite: Section 2.5(b), document: Metering Manual, clause: 1.2, action: amends,
     says: It covers customers on a distribution system that have chosen a supplier or the WESM.}
  - {cite: Section 2.5(c), document: Metering Manual, clause: 1.4.1, action: amends,
     says: The Central Registration Body maintains and revises the manual with the WESM's members.}
  - {cite: Section 2.5(d), document: Metering Manual, clause: 2.2, action: amends,
     says: An installation must be accurate and record by interval. New standards need the DOE's approval.}
  - {cite: Section 2.5(e), document: Metering Manual, clause: 2.7, action: amends,
     says: "An existing installation may stay in service if it has interval memory and ports, and the ERC has sealed
       it.",
     rules: [may_remain_in_service]}
  - {cite: Section 2.5(f), document: Metering Manual, clause: 4.2, action: amends,
     says: "To register an installation, the provider shows that it complies."}
  - {cite: Section 2.5(g), document: Metering Manual, clause: 4.4.1, action: amends,
     says: "The provider starts the registration of an installation that a switch needs, with the papers listed."}
  - {cite: Section 2.5(h), document: Metering Manual, clause: 4.4.3, action: deletes,
     says: It was on testing. Its sub-clauses go with it.}
  - {cite: Section 2.5(i), document: Metering Manual, clause: 4.4.4, action: amends, becomes: 4.4.3,
     says: "The provider names the customer's off-take point, and the trading node follows from it."}
  - {cite: Section 2.5(j), document: Metering Manual, clause: 4.4.5, action: amends, becomes: 4.4.4,
     says: "A conforming installation is approved, entered in the registry and published."}
  - {cite: Section 2.5(k), document: Metering Manual, clause: 5.2.1.3, action: amends,
     says: A supplier may read the data of a metering point on which its quantities rest.}
  - {cite: Section 2.5(l), document: Metering Manual, clause: 5.3.1.3, action: amends,
     says: The provider keeps meter clocks on Philippine Standard Time.,
     rules: [clock_agrees]}
  - {cite: Section 2.5(m), document: Metering Manual, clause: 5.3.2.1, action: amends,
     says: "Meters record by interval, and each day's data and event log are collected when it ends.",
     rules: [recorded]}
  - {cite: Section 2.5(n), document: Metering Manual, clause: 5.3.4, action: adds,
     says: Readings are divided evenly among dispatch intervals. That is reviewed once the threshold of contestability
       is low enough.,
     rules: [converted, conversion_review_due]}
  - {cite: Section 2.5(o), document: Metering Manual, clause: 5.4.1, action: amends,
     says: "After the retrieval system fails, the data received are validated, processed and uploaded."}
  - {cite: Section 2.5(p), document: Metering Manual, clause: 5.4.2, action: amends,
     says: "The same is done at the emergency back-up site, and again on return to the main server."}
  - {cite: Section 2.5(q), document: Metering Manual, clause: 6.1, action: amends,
     says: "Providers supply data that are ready for accounting, and validate, estimate and edit those with errors."}
  - {cite: Section 2.5(r), document: Metering Manual, clause: 6.2, action: amends,
     says: "Data that fail validation get a Meter Trouble Report, which the provider investigates and answers.",
     rules: [trouble_category]}
  - {cite: Section 2.5(s), document: Metering Manual, clause: 6.3.1.1, action: amends,
     says: "Errors are of two categories, missing values and orphan values.",
     rules: [trouble_category]}
  - {cite: Section 2.5(t), document: Metering Manual, clause: 6.3.1.2, action: amends,
     says: "The checks are for missing values, and for values from an unregistered meter.",
     rules: [is_registered, trouble_category]}
  - {cite: Section 2.5(u), document: Metering Manual, clause: 6.3.5, action: amends,
     says: Providers validate under the Distribution Code. Appendix D suggests tests.}
  - {cite: Section 2.5(v), document: Metering Manual, clause: 6.4.1, action: amends,
     says: Daily errors are estimated under the Distribution Code. Appendix D suggests methods.,
     rules: [daily_value]}
  - {cite: Section 2.5(w), document: Metering Manual, clause: 6.4.2, action: amends,
     says: So are monthly errors.,
     rules: [method, best_value]}
  - {cite: Section 2.5(x), document: Metering Manual, clause: 6.5, action: amends,
     says: "Providers send estimates as soon as practicable, and the database is updated.",
     rules: [best_value]}
  - {cite: Section 2.5(y), document: Metering Manual, clause: 6.8, action: amends,
     says: Only approved data pass to accounting and settlement.,
     rules: [is_good]}
  - {cite: Section 2.5(z), document: Metering Manual, clause: 7.4.2.1, action: amends,
     says: "If a trouble report is not resolved in time, the provider estimates and edits the data."}
  - {cite: Section 2.5(aa), document: Metering Manual, clause: 7.4.2.2, action: amends,
     says: "A report can be resolved late, with a deadline for reaching the final statement.",
     rules: [late_data_deadline, business_day]}
  - {cite: Section 2.5(bb), document: Metering Manual, clause: 7.4.2.2.1, action: amends,
     says: Data that meet that deadline are used in the final settlement.,
     rules: [late_data_used_in]}
  - {cite: Section 2.5(cc), document: Metering Manual, clause: 7.4.2.2.2, action: amends,
     says: Later data are used in a settlement revision.,
     rules: [late_data_used_in]}
  - {cite: Section 2.5(dd), document: Metering Manual, clause: 7.4.2.3, action: amends,
     says: In a dispute the provider certifies the adjusted data.}
  - {cite: Section 2.5(ee), document: Metering Manual, clause: 7.4.2.4, action: deletes,
     says: It was on the malfunction of a metering installation.}
  - {cite: Section 2.5(ff), document: Metering Manual, clause: 8.1, action: amends,
     says: Section 8 gives the steps for measuring a provider's performance.}
  - {cite: Section 2.5(gg), document: Metering Manual, clause: 8.2, action: amends,
     says: "The Governance Arm monitors and reports on providers, which give it the information that it asks for."}
  - {cite: Section 2.5(hh), document: Metering Manual, clause: 8.4, action: amends,
     says: The Governance Arm rates providers by the manual's standards.}
  - {cite: Section 2.5(ii), document: Metering Manual, clause: 8.5, action: amends,
     says: "It computes their measures and scores monthly, half-yearly and yearly."}
  - {cite: Section 2.5(jj), document: Metering Manual, clause: 8.5.1, action: amends,
     says: After each billing period it releases and publishes the ratings of service delivery.}
  - {cite: Section 2.5(kk), document: Metering Manual, clause: 8.5.2, action: amends,
     says: Every half year it rates customer satisfaction. The copy at hand breaks off in mid-sentence.}
  - {cite: Section 2.5(ll), document: Metering Manual, clause: 8.5.3, action: amends,
     says: "It is on annual performance monitoring. The copy at hand has only that heading, so the item's letter and
       action are inferred from its neighbours."}
  - {cite: Section 2.5(mm), document: Metering Manual, clause: Appendix D, action: adds,
     says: "It suggests validation tests, and daily and monthly methods of estimation. It is the circular's Annex A.",
     rules: [method, best_value, intervals_found, register_agrees, phases_hold]}
