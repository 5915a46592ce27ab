package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on a timeline page.
var (
	ViewEventsLeft = Notes.add("view-events-left", warn, "",
		"The page lacks some or all events of a track or sidecar: "+
			"its files are missing, damaged or of another scheme, or the page is full. Its lane says which.",
		"")
	ViewSourcesLeft = Notes.add("view-sources-left", warn, "",
		"The page shows no source label under the cursor: a picture file cannot be read, or there are too many labels.",
		"")
	ViewImagesLeft = Notes.add("view-images-left", warn, "",
		"The page lacks images that events refer to: they are over its budget, unreadable, "+
			"or of a type that it does not show. The page names each.",
		"unwrap takes them all out of a track file, and %s makes more room", imf.OptionImageBudget)
)
