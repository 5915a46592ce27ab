package rule

// Notes on faults that are marked as intended.
var (
	IntendedUnclear = Notes.add("markers-intended-unclear", warn, "",
		"A list says neither yes nor no to whether a marker is intended, so it is not, and the text is a further field.",
		"write yes or no, and give the reason as the comment")
	IntendedNone = Notes.add("events-none-intended", warn, "",
		"The events that say what to leave out mark nothing as intended.",
		"give their sheet a column headed Intended, with yes in it")
)
