package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on reading and writing marker lists.
var (
	MarkersNone = Notes.add("markers-none", warn, "",
		"A marker list holds no markers.",
		"check that the markers were exported")
	MarkersUnnamed = Notes.add("markers-unnamed", warn, "",
		"A spreadsheet has no column of names.",
		"give one the heading Name, or choose it with %s", imf.OptionNameColumn)
	MarkersColumns = Notes.add("markers-columns-found", info, "",
		"Columns of a spreadsheet were chosen by their values, since no known heading named them.", "")
	MarkersColumnsDoubt = Notes.add("markers-columns-guessed", warn, "",
		"A spreadsheet has columns of times that neither their headings nor their values tell apart.",
		"if the wrong columns were chosen, name the right ones with %s, and %s or %s",
		imf.OptionStartColumn, imf.OptionEndColumn, imf.OptionDurationColumn)
	MarkersTotal = Notes.add("markers-total", info, "",
		"A row of a spreadsheet adds up the others, and is not a marker.", "")
	MarkersTotalDoubt = Notes.add("markers-maybe-total", warn, "",
		"A spreadsheet's last row is labelled like a total but could be a marker, and was kept.",
		"remove the row if it is a total; otherwise give it an end or another name")
	MarkersEndDiffers = Notes.add("markers-end-differs", warn, "",
		"A row has a duration, and an end under a heading such as EOM, and they disagree; the duration was taken.",
		"check the rate; to take the ends, name their column with %s, or to keep the durations, name theirs with %s",
		imf.OptionEndColumn, imf.OptionDurationColumn)
	MarkersUntimed = Notes.add("markers-untimed", warn, "",
		"A row of a spreadsheet has words or nothing in place of a time, so its marker is open at that end.",
		"write open in the cell if that is meant; otherwise give a time, or remove the row")
	MarkersQuotes = Notes.add("markers-quotation-mark", warn, "",
		"A quotation mark in a spreadsheet may open a cell of several lines, or be text; "+
			"the message says which was taken.",
		"if the other is meant, remove the mark or the line break")
	MarkersEndUnused = Notes.add("markers-end-unused", warn, "",
		"A spreadsheet has a column that looks like ends or durations under a heading that is not known, "+
			"so its markers are points.",
		"if it is one, give it the heading End or Duration, or name it with %s or %s",
		imf.OptionEndColumn, imf.OptionDurationColumn)
	MarkersEndsShort = Notes.add("markers-ends-short", warn, "",
		"The ends of a spreadsheet look like the last frames of its markers, and were taken as the frames after them.",
		"give %[1]s inclusive or %[1]s exclusive", imf.OptionEnds)
	MarkersRounded = Notes.add("markers-rounded", info, "",
		"Times of a marker list fall between frames or milliseconds and were rounded.", "")
	MarkersAssumed = Notes.add("markers-assumed", warn, "",
		"A marker list can be understood in more than one way; the message says which was taken.",
		"check one marker against the picture")
	MarkersTimeline = Notes.add("markers-timeline-differs", warn, "",
		"A marker list has another rate, start or drop-frame counting than the composition.",
		"check that the list was made for this composition")
	MarkersDuration = Notes.add("markers-duration-differs", warn, "",
		"A row has both an end and a duration, and they disagree; the end was taken.",
		"check the rate, and if the ends are last frames, give %s inclusive", imf.OptionEnds)
	MarkersSkipped = Notes.add("markers-skipped", warn, "",
		"Rows, markers or events have no place in the result and were left out.", "")
	MarkersRetimed = Notes.add("markers-retimed", warn, "",
		"A format cannot hold an event's start or end, so another was written.",
		"write xml or json to keep every time")
	MarkersCounts = Notes.add("markers-written-as-counts", info, "",
		"A spreadsheet was written with counts, because timecode cannot hold its times.",
		"give that rate with %s when you read it", imf.OptionRate)
	MarkersDropped = Notes.add("markers-dropped", warn, "",
		"A format has no place for some fields or objects, which were left out.",
		"write xml or json to keep every field")
	MarkersText = Notes.add("markers-text-changed", info, "",
		"Characters or markup that the result cannot hold were replaced or removed.", "")
	MarkersImageKept = Notes.add("markers-image-not-attached", warn, "",
		"A list names images that cannot be looked for, so their names were kept as text.",
		"read the list from a file, and keep its images in that file's folder")
)
