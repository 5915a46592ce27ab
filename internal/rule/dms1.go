package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on reading DMS-1.
var (
	DMS1Package = Notes.add("dms1-package", info, "ST 380 4.2",
		"The message says which packages the DMS-1 frameworks came from, and on whose timeline they lie.", "")
	DMS1LeftOut = Notes.add("dms1-left-out", warn, "ST 380 4.2",
		"Some DMS-1 frameworks are in a package that was not read, or describe material that is not played.",
		"choose their package with %s, or give %s all", imf.OptionPackage, imf.OptionPackage)
	DMS1NotRead = Notes.add("dms1-not-read", info, "",
		"A file has DMS-1 as well as DMS-TLC, and only the DMS-TLC was read.",
		"to read it instead, give %s dms1", imf.OptionFrom)
	DMSegmentsLeftOut = Notes.add("dm-segments-left-out", info, "ST 377-1 B.32",
		"Some DM segments hold no framework, or one of a scheme that is neither DMS-1 nor DMS-TLC, and are left out.",
		"dump shows what they hold")
	DMS1Unresolved = Notes.add("dms1-unresolved", warn, "ST 380 D.4",
		"A DMS-1 reference leads to a contact, participant or track that is not in the file.",
		"to keep what it refers to, get a file that includes it")
	DMS1Outside = Notes.add("dms1-outside", warn, "ST 380 A.2",
		"A shot or key point lies outside the segment or shot that owns it. "+
			"Its position is taken to count from the start of the track.",
		"check the events against the picture")
)

// OtherDMSegments returns the note for n segments of DMSegmentsLeftOut, the first at a place.
func OtherDMSegments(first imf.Place, n int) imf.Finding {
	return DMSegmentsLeftOut.At(first, "DM segments with neither DMS-1 nor DMS-TLC left out: %d", n)
}
