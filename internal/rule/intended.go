package rule

// Notes on faults that are marked as intended.
var (
	IntendedUnclear = Notes.add("markers-intended-unclear", warn, "",
		"A marker's Intended cell is neither yes nor no. "+
			"The marker counts as not intended, and the text is kept as an extra field.",
		"write yes or no, and give the reason as the comment")
	IntendedNone = Notes.add("events-none-intended", warn, "",
		"A list of intended faults was given, but none of its events is marked as intended.",
		"give their sheet a column headed Intended, with yes in it")
)
