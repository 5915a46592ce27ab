package rule

import "github.com/imf-tev/imf-tev/imf"

// OutputShared is reported by every command that writes a folder.
var OutputShared = Notes.add("output-folder-shared", warn, "",
	"The output was forced into a folder that holds other files. They are never deleted.",
	"remove them before you deliver the folder")

// OutputLeftover is reported by a sink that cannot discard what it was given.
var OutputLeftover = Notes.add("output-leftover", warn, "",
	"The work failed, and a temporary folder or an unfinished upload to S3 could not be removed.",
	"remove it by hand")

// Notes of the command line.
var (
	ResourcesLeft = Notes.add("output-resources-left", info, "",
		"The events refer to ancillary resources, which a document alone cannot hold.",
		"wrap and add carry them, and unwrap takes them out")
	ExtensionUnknown = Notes.add("output-extension-unknown", info, "",
		"The name of the output has an extension that names no format, so the command's default was written.",
		"choose a format with %s", imf.OptionTo)
	StartUnused = Notes.add("input-start-unused", warn, "",
		"A start timecode applies only to a marker list. "+
			"It was given for an input whose times count from zero, and had no effect.",
		"leave it out; to begin the composition later in the events, give add %s", imf.OptionEntryPoint)
	FlagUnused = Notes.add("input-flag-unused", info, "",
		"A flag was given that does not apply to this kind of input, and had no effect.",
		"leave it out")
	EpochUnset = Notes.add("output-epoch-unset", warn, "",
		"Reproducible output was asked for without `SOURCE_DATE_EPOCH`, so new files are dated 1970-01-01.",
		"set it to seconds since 1970")
)
