package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on reading an Excel workbook.
var (
	WorkbookSheet = Notes.add("workbook-sheet", info, "",
		"A workbook has several sheets; the message says which was read.", "")
	WorkbookSheets = Notes.add("workbook-sheets-left", warn, "",
		"Several sheets of a workbook have times, and only the first was read.",
		"choose one with %s", imf.OptionSheet)
	WorkbookHidden = Notes.add("workbook-hidden-rows", warn, "",
		"Rows that are hidden or filtered out were read, as they are from a CSV file of the sheet.",
		"delete them if they are not meant")
	WorkbookFormula = Notes.add("workbook-formula-empty", warn, "",
		"A formula has no stored value, since the program that wrote the workbook does not calculate.",
		"open the workbook in Excel and save it")
	WorkbookTime = Notes.add("workbook-time-restored", info, "",
		"A number format hides the hours, seconds or fraction of a time, and the whole time was read.", "")
	WorkbookPicture = Notes.add("workbook-picture-left", warn, "",
		"A picture among the rows of a sheet belongs to no marker.",
		"put its top left corner in the row of a marker that has no other")
)
