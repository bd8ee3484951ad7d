# AT-00Z8-EU, AT-00ZA-EU and so on: every second number of a counter without I and O, as one lane of two prints it.
prefixes: { enumerated: AT- }
suffix: -EU
alphabet: 0123456789ABCDEFGHJKLMNPQRSTUVWXYZ
first: "00Z8"
step: 2
