# A reader that sends "NN0001;B". An F is a defect, and the site's rule watches for a drift to D.
grade: { scale: A-F, separator: ";", min: D }
faults: { no-end-marker: warn }
endMarker: required
