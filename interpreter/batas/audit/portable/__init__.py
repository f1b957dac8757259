"""Results that leave the office: a proof of one run, and the checking of one by whoever is sent it."""
