package rule

import "github.com/imf-tev/imf-tev/imf"

// Notes on the source labels of a package, and on events that follow a file.
var (
	SourcesFileAbsent = Notes.add("sources-file-absent", warn, "",
		"A picture track file is in no package given, so the frames that come from it have no source label.",
		"name the package that has it with %s", imf.OptionWith)
	SourcesUnlabelled = Notes.add("sources-file-unlabelled", warn, "",
		"A picture track file has neither DMS-TLC nor timecode, so the frames that come from it have no source label.",
		"take the labels from the EDL of the cut, with %s edl-sources", imf.OptionFrom)
	FollowStartUnknown = Notes.add("follow-start-unknown", warn, "",
		"A list's times count in a picture file whose first timecode could not be read.",
		"give that timecode with %s, or name the package that has the file with %s", imf.OptionStart, imf.OptionWith)
	FollowTimecodeJumps = Notes.add("follow-timecode-jumps", warn, "",
		"A list's times count in a picture file whose timecode is not continuous. "+
			"They are counted from its first frame.",
		"check the events after the jump, or give their times as frames of the file")
	FollowNotPlayed = Notes.add("follow-not-played", info, "",
		"Events lie in parts of their picture file that the composition leaves out. They are stored but do not play.",
		"")
	FollowNonePlayed = Notes.add("follow-none-played", warn, "",
		"No event lies in a part of its picture file that the composition plays.",
		"check %s, and for a marker list %s", imf.OptionFollow, imf.OptionStart)
)
