package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on what an edit takes into a package, or leaves behind.
var (
	PackageOPLTrackGone = Notes.add("package-opl-track-gone", warn, "",
		"An edit removed a track that the CPL's Output Profile List uses.",
		"take that track out of the list's macros")
	SidecarEssenceLeft = Notes.add("sidecar-essence-left-out", warn, "",
		"Only the labels or the timecode of an MXF file were attached, and not its picture, sound or data.",
		"give %s to attach the file itself, or %s mxf if only its labels are meant", imf.OptionAsIs, imf.OptionFrom)
	SidecarTLCInMXF = Notes.add("sidecar-tlc-mxf", warn, "",
		"An MXF file with DMS-TLC was attached as it is. Photon aborts, with no report, on a package that has one.",
		"leave out %s to attach its labels as a document, if the receiver uses Photon", imf.OptionAsIs)
	SidecarTimelinesDiffer = Notes.add("sidecar-timelines-differ", warn, "",
		"A marker list was attached to several compositions that differ in rate or start timecode, "+
			"and was read with those of the first.",
		"attach it to each composition separately")
	ManifestOutside = Notes.add("track-manifest-outside", warn, "",
		"A manifest names files outside its own folder, and they go into the track file.",
		"check that each is meant to be delivered, or move it beside the manifest")
	ManifestStartRounded = Notes.add("track-manifest-start-rounded", warn, "",
		"A track file shifts its events by a fraction of an edit unit, which a manifest's `start` cannot state.",
		"convert the track file, which adds the exact shift to the times")
)
