package rule

// Notes on QC reports and the files for distributors.
var (
	MarkersUnfinished = Notes.add("markers-report-unfinished", warn, "",
		"A QC report says that it, or one of its tests, did not run to the end, so faults may be missing.",
		"run the QC again")
	MarkersImprecise = Notes.add("markers-imprecise", warn, "",
		"An FFmpeg log has too few digits to give the frame of a late time; the nearest was taken.",
		"use an FFmpeg that prints six decimals, or for black add the filter metadata=print after blackdetect")
	MarkersReplaced = Notes.add("markers-replaced", warn, "",
		"A MovieLabs manifest already had chapters or markers, and the new ones took their place.",
		"to keep some, convert the manifest to csv and add their rows to your list")
)
