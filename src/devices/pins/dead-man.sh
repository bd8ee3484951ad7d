# Rollcall's guard: drops the permit when the controller ends or falls silent. It writes nothing else to the pin.
# Arguments: the pin's file, its level for "stop", and the silence in seconds and in whole hundredths.
# Each line of input is a sign of life. It takes bash or BusyBox, since only their `read` has a time-out.
file=$1 level=$2 seconds=$3 hundredths=$4

stop() { printf %s "$level" 1<>"$file"; }
answer() { [ -z "$line" ] || echo here; }
uptime() { read -r now _ </proc/uptime && now=${now%.*}${now#*.}; }

# Bash also reports a time-out when the date is set forward, as a time server does after each boot.
hears() {
  uptime && since=$now || since=0
  read -r -t "$seconds" line && return
  [ $? -gt 128 ] && uptime && [ $((now - since)) -lt $((hundredths - 1)) ]
}

# Not a trap on EXIT: a second signal would cut that short, and each thread of a dying controller sends one.
trap 'stop; exit' HUP INT QUIT PIPE TERM
[ -w "$file" ] || { echo "it may not write to $file" >&2; exit 1; }
echo here

# The wait for a first sign has no limit: the permit is down, and the controller gives one before raising it.
while read -r line; do
  answer
  while hears; do answer; done
  stop
  echo stopped
done
stop
