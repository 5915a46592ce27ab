package rule

// Faults of TLX labels.
var (
	TLXJSON = TLX.add("tlx-json", fail, "ST 2120-1 7.3.1",
		"A TLX file is not JSON, or an object in it repeats a name.",
		"correct the JSON")
	TLXEncoding = TLX.add("tlx-encoding", fail, "ST 2120-1 7.3.2",
		"A TLX file is not in UTF-8.",
		"save the file as UTF-8")
	TLXSequence = TLX.add("tlx-sequence", fail, "ST 2120-1 6.3",
		"A sequence holds no label, or something other than labels.",
		"give one label, an array of labels, or one label on each line")
	TLXName = TLX.add("tlx-name", fail, "ST 2120-1 6.2",
		"The name of an item or attribute is not made of ASCII letters, digits and underscores, "+
			"or starts with a digit.",
		"rename it")
	TLXItem = TLX.add("tlx-item", fail, "ST 2120-2",
		"A label has none of the six known items, "+
			"or one of them lacks its required attribute or has a value out of range.",
		"correct the label")
	TLXInteger = TLX.add("tlx-integer", fail, "ST 2120-1 7.3.3.2",
		"An attribute that is a whole number is written with a decimal point.",
		"write only the digits")
	TLXProfile = TLX.add("tlx-profile", fail, "ST 2120-3",
		"A label does not meet the profile that was asked for.",
		"correct the label, or name another profile")
	TLXNull = TLX.add("tlx-null", warn, "ST 2120-1 7.3.3.2",
		"An unknown item or attribute holds null. The standard forbids that, but SMPTE's test suite accepts it.",
		"leave the attribute out")
	TLXItemShape = TLX.add("tlx-item-shape", warn, "ST 2120-1 6.5",
		"An unknown item is not an object with at least one attribute. "+
			"The standard forbids that, but SMPTE's test suite accepts it.",
		"put the value in an object, under a name")
	TLXAttributeShared = TLX.add("tlx-attribute-shared", warn, "ST 2120-1 6.6",
		"Two items of a label use the same attribute name. "+
			"The standard forbids that, but SMPTE's test suite accepts it.",
		"rename the attribute that you added")
	TLXRate = TLX.add("tlx-rate", warn, "ST 2120-1 5.3.3",
		"A rate or an interval is zero or negative, though the schema of items allows that.",
		"make both terms positive")
	TLXTimecode = TLX.add("tlx-timecode", warn, "ST 2120-1 5.3.3",
		"A time address or sub-frame does not exist at the label's modulus, or is one that drop-frame counting skips.",
		"correct the time address, or the modulus and drop-frame flag")
)

// Notes on reading and writing TLX.
var (
	TLXMended = Notes.add("tlx-mended", warn, "",
		"A TLX attribute was nearly right and was corrected: "+
			"hex in upper case, a UUID in another form, a number as a string or the reverse, 300.0 for 300, or null.",
		"run validate to see each one")
	TLXNameCase = Notes.add("tlx-name-case", warn, "ST 2120-1 8.2.2",
		"An unknown TLX item or attribute differs from a known one only in case. It is kept, but has no effect.",
		"if the known one is meant, correct the case")
	TLXInferred = Notes.add("tlx-inferred", info, "ST 2120-1 8.2.3",
		"Labels were inferred for the media units between TLX labels, or items were inferred that sparse labels omit.",
		"")
	TLXPlaced = Notes.add("tlx-placed", warn, "",
		"TLX labels were placed in a way that may surprise: the first has a media count other than 0, "+
			"a clock jumps, a time was rounded, or units are left unlabelled.",
		"check the events against the picture")
	TLXDropped = Notes.add("tlx-dropped", warn, "",
		"Something has no counterpart between TLX and DMS-TLC, or has no place in a list of labels, and was left out.",
		"keep the Simple Scheme document, which holds everything")
	TLXSparse = Notes.add("tlx-written-sparse", warn, "ST 2120-1 8.2.3",
		"There were too many TLX labels to write each one, so only the first and last of each run were written.", "")
)
