# The thinnest pipe wall for a pulsating pressure.
# optimum: 0.0195652173913
# gap: 0
# basis: t = p r / sigma at the peak pressure
var d in [0, inf]
minimize d
subject to
  (7e6 + 2e6 * sin(2*pi*50*t)) * 0.3 / d <= 138e6 for t in [0, 0.02]
