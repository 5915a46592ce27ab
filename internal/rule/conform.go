package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on conforming Timed Events tracks.
var (
	ConformReplaced = Notes.add("conform-track-replaced", info, "",
		"The new cut had the Timed Events track already, and its Resources were replaced.", "")
	ConformRate = Notes.add("conform-picture-rate", info, "ST 2067-206 B.2",
		"The new cut does not suit the edit rate of a track's Resources, "+
			"so they now count pictures and a Media sequence became Generic. No event moved.",
		"")
	ConformRelated = Notes.add("conform-relationship-assumed", warn, "",
		"A related track has no id or file in common with the new cut, "+
			"so the new cut's only track of that kind took its place.",
		"if that is another track, use relate and unrelate")
	ConformUnreported = Notes.add("conform-events-not-read", warn, "",
		"A track was re-cut, but its events could not be read, so the report does not list them.",
		"name the package that holds a missing track file with %s", imf.OptionWith)
	ConformAmbiguous = Notes.add("conform-picture-ambiguous", warn, "",
		"Picture that the old cut uses more than once took its events from one of those uses.",
		"check the events there")
	ConformNoPicture = Notes.add("conform-no-shared-picture", warn, "",
		"The two cuts have no picture in common, so no event was carried over.",
		"check that both use the same picture track files")
)

// Notes on conforming sidecars and CPL markers.
var (
	ConformLeftBehind = Notes.add("conform-left-behind", info, "",
		"The old cut has events that were not chosen to be carried, so the new cut does not get them.",
		"carry everything with %s, or one track or sidecar with %s", imf.OptionAll, imf.OptionTrack)
	ConformOtherSidecars = Notes.add("conform-other-sidecars", info, "",
		"The old cut has sidecars that are not Simple Scheme documents or their images, and so cannot be re-cut.",
		"if they still hold for the new cut, attach them with sidecar")
	ConformOwnMarkers = Notes.add("conform-markers-joined", info, "",
		"The new cut had markers of its own. They stay, and its FFOC and LFOC win over those of the old cut.",
		"to have only the old cut's, first take them out with remove")
	ConformMarkerMoved = Notes.add("conform-marker-moved", warn, "",
		"A marker of the old cut was part of the way through a frame, "+
			"and is at the start of that frame in the new cut.", "")
	ConformProgramme = Notes.add("conform-programme-bounds", warn, "",
		"FFOC and LFOC stayed on their frames, and so leave out new picture that lies just before or after them.",
		"if that picture is meant to be shown, set them again with mark")
)
