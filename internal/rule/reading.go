package rule

// Notes on options and inputs that are not those of a marker list.
var (
	ReadingUnused = Notes.add("input-reading-unused", warn, "",
		"An option for reading a marker list was given for another kind of input, and had no effect.",
		"leave it out")
	StartDiffers = Notes.add("input-start-differs", warn, "",
		"A document of markers was made for a timeline that starts at another timecode than the composition. "+
			"Its events keep their counts, so their timecodes change.",
		"say which timecode the composition's first frame has on the document's timeline")
)
