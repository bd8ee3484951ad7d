# What every line of a plant shares. A line names this file with `site`, and can override any of it.
brakeMs: 1500

roles:
  # In this plant, operators may also choose the job.
  operator: [resume, replace, remove, wound-to, start-roll, close-roll, select-job]

job:
  # A repair counts only once it has run past the scanner again.
  recheck: required
  noRead: NoRead
  rules:
    - code: PRINT-DRIFT
      when:
        atLeast: 3
        ofLast: 20
        where: { field: quality, operator: below, value: C }
      outcome: stop
      reason: Three of the last twenty stickers are graded below C. Clean the print head.

    - code: SPLICES
      when: { field: splices, operator: above, value: 2 }
      outcome: stop
      reason: The roll has more than two splices. Ask quality control whether it may ship.
