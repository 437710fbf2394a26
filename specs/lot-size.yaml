# yaml-language-server: $schema=reportgen.schema.json
# Cartridges whose sample grows with the lot, by the contract's own table, with a certificate for each lot.
#
# The item, the parties and the sample log are synthetic. Try: reportgen report lot-size.yaml lot-size-firing.csv --each-lot
reportgen: 1

document: {id: TP-530, revision: A, date: 2026-07-01, marking: Synthetic example}
parties: {producer: Example Pyrotechnics, consumer: Example Aerospace}
item: {name: Impulse cartridge IC-4}

tests:
  - id: firing
    title: Lot firing test
    phase: acceptance
    plan:
      type: by_lot_size            # The log's column lot_size picks the row.
      table:
        - {up_to: 50, trials: 9, accept: 0}
        - {up_to: 100, trials: 12, accept: 0}
        - {up_to: 150, trials: 21, accept: 0}
        - {up_to: 300, trials: 33, accept: 0}
    criteria:
      - {column: delay_ms, text: Ignition delay, max: 20, unit: ms}
