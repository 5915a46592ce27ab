package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on the source labels of a cut.
var (
	CutSourceUnknown = Notes.add("cut-source-unknown", warn, "",
		"The cut does not say which source frames a shot plays. Its label holds only what is known.",
		"check %s; if that is right, render the shot and export the cut again", imf.OptionRate)
	CutSourceInexact = Notes.add("cut-source-inexact", warn, "",
		"A shot's speed is rounded, or it starts inside a source frame. Its timecodes after the first are approximate.",
		"check the shot's last label against the source")
	CutSourceAssumed = Notes.add("cut-source-assumed", warn, "",
		"OpenTimelineIO does not say whether a source is drop-frame, or where a reversed clip begins.",
		"check a label against the source, or export an EDL, which says so")
)
