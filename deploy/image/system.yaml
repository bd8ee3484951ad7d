# The Pi itself. Take the "#" off the lines that you need, and keep the spaces before them.
system:
  # The name on the network: the page is then at http://line-1.local:8080/
  hostname: line-1
  timeZone: UTC # such as Europe/Berlin
  # timeServer: ntp.example

  # Without an address, the Pi asks the network for one.
  # address: 192.0.2.10/24
  # gateway: 192.0.2.1
  # dns: [192.0.2.1]

  # Who may sign in. A PIN is 4 to 12 digits, and is wiped from this file once the Pi has it.
  # users:
  #   - { name: YOUR-NAME, role: supervisor, pin: "YOUR-PIN" }

  # With a public key here, and only then, root can log in over SSH.
  # sshKeys:
  #   - ssh-ed25519 AAAA...
