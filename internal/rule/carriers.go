package rule

import "github.com/imf-tev/imf-tev/imf"

// The markers of a CPL.
var (
	CPLMarkerLabel = CPL.add("cpl-marker-label", warn, "ST 2067-3 6.14.1.2",
		"A Marker's Label is not defined in the standard scope that it names. "+
			"A Label with no scope is in that of 2013.",
		"give the Label its scope; exporting the markers and writing them again with mark %s does that",
		imf.OptionReplace)
	CPLMarkerNoFirst = CPL.add("cpl-marker-no-first", warn, "",
		"A last-frame marker, such as LFEC, has no first-frame marker at or before it.",
		"add the first-frame marker, or take this one out")
)

// Notes on writing markers, and on listing the carriers of a composition.
var (
	CPLMarkersRewritten = Notes.add("cpl-markers-rewritten", warn, "",
		"A new marker falls where a Segment's marker Resources repeat, have ended or have too low an edit rate. "+
			"They were replaced by one Resource, with each marker at the time it played.",
		"")
	MarkLost = Notes.add("mark-lost", warn, "",
		"A CPL marker holds only a label, one text and a frame. The message says what else the events had.",
		"deliver them with add or sidecar to keep everything")
	MarkOutside = Notes.add("mark-outside", warn, "",
		"Events lie wholly or partly outside the composition, where no marker can be. "+
			"They were left out, cut short or moved to the last frame.",
		"check %s and %s", imf.OptionRate, imf.OptionStart)
	MarkPresent = Notes.add("mark-present", info, "",
		"The CPL has the markers of some events already, and they were not written again.", "")
	MarkAmbiguous = Notes.add("mark-pairs-ambiguous", warn, "",
		"Markers of one label overlap and their annotations do not tell them apart, "+
			"so a reader will pair them differently.",
		"give the events different names, or take out the older markers with %s", imf.OptionReplace)
	EventsLeftOut = Notes.add("events-carrier-left-out", warn, "",
		"The composition has a sidecar or markers that cannot be read, or a track that is not of the Simple Scheme, "+
			"so its events are not listed with the others.",
		"")
	EventsElsewhere = Notes.add("events-other-carriers", info, "",
		"The events of the only Timed Events track were exported, and the composition also has sidecars or markers.",
		"choose one with %s", imf.OptionTrack)
	SidecarOutside = Package.add("sidecar-events-outside", warn, "",
		"Events of a Simple Scheme sidecar lie wholly outside its composition.",
		"check that the sidecar was made for this cut, and counts from its first frame")
	SidecarImageMissing = Package.add("sidecar-image-missing", warn, "",
		"A marker in a sidecar names an image that is not a sidecar of the same composition.",
		"attach the list again, with its images in its folder")
)

// Notes on the events of a track as they play.
var (
	EventsFinerRate = Notes.add("events-finer-rate", info, "",
		"The events' times on the composition do not fit their own edit rate, so they are given at a multiple of it.",
		"")
	EventsNotPlayed = Notes.add("events-not-played", info, "",
		"Some events of a track lie outside every Resource and never play.", "")
	EventsFieldsDropped = Notes.add("events-fields-dropped", warn, "",
		"Track files give different values to one extension of the whole document. The first was kept.",
		"unwrap the track files to see the others")
	EventsRenamed = Notes.add("events-ids-renamed", info, "",
		"Track files use one id for different objects or ancillary resources. "+
			"The later ones, and the references to them, were renamed.",
		"")
)
