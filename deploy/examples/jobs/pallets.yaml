# SSCC pallet labels with their check digit. Each roll goes on from the one before, and no number may come twice.
prefixes: { enumerated: "0009520000" }
digits: 9
markerDigits: 4
checkDigit: gs1
count: 3
continues: true
