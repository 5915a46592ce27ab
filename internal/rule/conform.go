package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on conforming sidecars and CPL markers.
var (
	ConformLeftBehind = Notes.add("conform-left-behind", info, "",
		"The old cut has events that were not asked for, and the new cut does not get them.",
		"carry everything with %s, or one thing with %s", imf.OptionAll, imf.OptionTrack)
	ConformOtherSidecars = Notes.add("conform-other-sidecars", info, "",
		"The old cut has sidecars that are not Simple Scheme documents or their images, and so cannot be re-cut.",
		"if they still hold for the new cut, attach them with sidecar")
	ConformOwnMarkers = Notes.add("conform-markers-joined", info, "",
		"The new cut had markers of its own. They stay, and its FFOC and LFOC go before those of the old cut.",
		"to have only the old cut's, first take them out with remove")
	ConformMarkerMoved = Notes.add("conform-marker-moved", warn, "",
		"A marker of the old cut stood within a frame, and is at the start of that frame in the new cut.", "")
	ConformProgramme = Notes.add("conform-programme-bounds", warn, "",
		"FFOC and LFOC stayed on their frames, and so leave out new picture that lies just before or after them.",
		"if that picture is meant to be shown, set them again with mark")
)
