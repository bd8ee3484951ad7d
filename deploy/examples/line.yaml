# A line to try the example jobs on. Its pins are simulated, and its scanner is whatever listens on the port.
line: example
site: site.yaml
scanner: { type: tcp, host: 127.0.0.1, port: 9004 }
gpio:
  driver: simulated
  run: { pin: 17 }

# The rolls are short, so that the example logs are short too.
job:
  count: 5
