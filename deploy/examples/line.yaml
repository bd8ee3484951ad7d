# A line to try the example jobs on. Its pins are simulated, and its scanner is whatever listens on the port.
line: example
site: site.yaml
scanner: { type: tcp, host: 127.0.0.1, port: 9004 }
gpio:
  driver: simulated
  run: { pin: 17 }

# Short rolls, so that the logs stay short.
job:
  count: 5
