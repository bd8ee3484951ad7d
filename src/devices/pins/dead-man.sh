# The dead-man process. It drops the run output when the controller ends or falls silent, and it never raises it.
#
# The arguments are the pin's file, the level that means "stop", and the longest silence that is allowed. That is given
# twice: in seconds, and in whole hundredths of a second.
# Each line of input is a sign of life from the controller. A line that is not empty asks for the answer "here".
# The script needs bash or BusyBox, because only their `read` has a time-out.
file=$1 level=$2 seconds=$3 hundredths=$4

stop() { printf %s "$level" 1<>"$file"; }
answer() { [ -z "$line" ] || echo here; }
uptime() { read -r now _ </proc/uptime && now=${now%.*}${now#*.}; }

# Waits for a sign of life, and fails if none comes in time. Bash also reports a time-out when the date is set forward,
# as a time server does after each boot. So a time-out counts only if the uptime confirms it.
hears() {
  uptime && since=$now || since=0
  read -r -t "$seconds" line && return
  [ $? -gt 128 ] && uptime && [ $((now - since)) -lt $((hundredths - 1)) ]
}

# A trap on EXIT would not do. A second signal cuts such a trap short, and each thread of a dying controller sends one.
trap 'stop; exit' HUP INT QUIT PIPE TERM
[ -w "$file" ] || { echo "it may not write to $file" >&2; exit 1; }
echo here

# The wait for the first sign of life has no limit. The run output is still down then, and the controller gives a sign
# before it raises it.
while read -r line; do
  answer
  while hears; do answer; done
  stop
  echo stopped
done
stop
