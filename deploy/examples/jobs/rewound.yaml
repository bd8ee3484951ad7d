# A roll on the rewinder: the end marker comes first, and the numbers count down.
first: 5
step: -1
markers: reversed
endMarker: required
stopAtEnd: true
leadIn: 10
