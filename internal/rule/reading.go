package rule

// Notes on options and inputs that are not those of a marker list.
var (
	ReadingUnused = Notes.add("input-reading-unused", warn, "",
		"An option that says how the times of a marker list are meant was given for another input, and changed nothing.",
		"leave it out")
	StartDiffers = Notes.add("input-start-differs", warn, "",
		"A document of markers was made for a timeline that starts at another timecode than the composition. "+
			"Its events keep their counts, and so have other timecodes than they had.",
		"say which timecode the composition's first frame has on the document's timeline")
)
