package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on reading DMS-1.
var (
	DMS1Package = Notes.add("dms1-package", info, "ST 380 4.2",
		"Says which packages the DMS-1 frameworks came from, and on whose timeline they lie.", "")
	DMS1LeftOut = Notes.add("dms1-left-out", warn, "ST 380 4.2",
		"Some DMS-1 frameworks are in a package that was not read, or describe material that is not played.",
		"choose their package with %s, or give %s all", imf.OptionPackage, imf.OptionPackage)
	DMS1Unresolved = Notes.add("dms1-unresolved", warn, "ST 380 D.4",
		"A DMS-1 reference leads to a contact, participant or track that is not in the file.",
		"to keep what it refers to, get a file that includes it")
	DMS1Outside = Notes.add("dms1-outside", warn, "ST 380 A.2",
		"A shot or key point lies outside the segment or shot that owns it. Its position is taken to count from the start of the track.",
		"check the events against the picture")
)
