# The settings of one line. docs/reference/settings.md explains every key.
line: line-1
dataDir: /var/lib/rollcall

# If only one HID POS or IBM scanner is plugged in, Rollcall finds it. A scanner in keyboard mode needs its
# ids. The page's System view shows them, and so does "rollcall scanners".
scanner: { type: hid }
# scanner: { type: hid, vendorId: 0x05f9, productId: 0x2214 }
# scanner: { type: tcp, host: reader.example, port: 9004 }
# scanner: { type: serial, path: /dev/ttyACM0 }

# Pins have their BCM numbers. Add activeLow: true to a pin whose relay or input is on when the pin is low.
# The run pin must keep the machine stopped while the Pi boots. Choose one of 9 to 13 or 16 to 27, or
# with activeLow one of 2 to 8.
gpio:
  driver: onoff
  run: { pin: 17 }
  heartbeat: { pin: 27 }
  resume: { pin: 22 }
  # green: { pin: 23 }
  # amber: { pin: 24 }
  # red: { pin: 25 }
  # buzzer: { pin: 16 }
  # labelSensor: { pin: 20 }
  # machineRunning: { pin: 21 }
# The operator page, for a browser on the Pi itself. Add host: 0.0.0.0 to open it to the network.
web: { port: 8080 }

# mqtt:
#   url: mqtt://broker.example
#   commandRole: operator

# How long the machine may still move after a stop.
brakeMs: 2000

job:
  first: 1
  count: 9999
  # A repair counts only once it has run past the scanner again.
  recheck: required
