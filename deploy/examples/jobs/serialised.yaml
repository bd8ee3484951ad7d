# GS1 DataMatrix labels with random serial numbers (AI 21) from the customer's list.
gs1: { gtin: "09520000000011" }
list: { file: serialised.csv }
