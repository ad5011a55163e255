// Starts the views that this report has.

showAlignment();
showPlot();
if (hasStructures) showTraces();
showReadout();
