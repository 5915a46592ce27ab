package markers

import (
	"cmp"
	"io/fs"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// A Format is a kind of marker list.
type Format string

// The formats. [Formats] says which can be read and which written.
const (
	CSV         Format = "csv"         // a spreadsheet; in reading, with any separator
	TSV         Format = "tsv"         // the same with tabs
	XLSX        Format = "xlsx"        // a sheet of an Excel workbook
	EDL         Format = "edl"         // DaVinci Resolve markers and CMX 3600 LOC lines
	Avid        Format = "avid"        // Avid Media Composer's marker text
	Premiere    Format = "premiere"    // Adobe Premiere Pro's marker export
	OTIO        Format = "otio"        // OpenTimelineIO
	WebVTT      Format = "vtt"         // WebVTT cues
	SRT         Format = "srt"         // SubRip cues
	FFMetadata  Format = "ffmetadata"  // FFmpeg chapters
	FCPXML      Format = "fcpxml"      // Final Cut Pro markers and chapters
	SceneDetect Format = "scenedetect" // PySceneDetect's list of scenes
	XMEML       Format = "xmeml"       // Final Cut Pro 7's XML, as Premiere and Resolve export it
	AvidXML     Format = "avid-xml"    // Avid Media Composer's markers as XML
	EBUQC       Format = "ebu-qc"      // a QC report in the EBU's data model
	FFmpegLog   Format = "ffmpeg-log"  // what blackdetect, silencedetect and freezedetect print
	MMC         Format = "mmc"         // the chapters and markers of a MovieLabs Media Manifest
	ESAM        Format = "esam"        // ad breaks as CableLabs ESAM signals
)

// Options say what a list leaves unsaid. The zero value suits a list of clock
// times.
type Options struct {
	// Rate counts the list's timecodes and frame numbers, and is the rate to
	// which its clock times are rounded. In writing, timecodes and counts
	// are at this rate and not at the document's.
	Rate imf.Rate

	// Start is the timecode of time zero. By default it is that of Timeline,
	// else the list's own, else 00:00:00:00.
	Start string

	// Timeline is the composition that the events belong to, if there is one.
	// It gives the defaults of Rate and Start, and a list that sits hours away
	// from it is refused.
	Timeline timecode.Timeline

	// TimelineName is what messages call a Timeline that is no composition, such
	// as "picture file reel2.mxf".
	TimelineName string

	// Times, Counting and Ends say how the list's times are meant. Left empty,
	// each is settled from the list and the composition, and
	// [imf.Env.OnReading] is told how.
	Times    Times
	Counting Counting
	Ends     Ends

	// Columns names the columns of a spreadsheet. Those left empty are found by
	// their headings or their values.
	Columns Columns

	// Sheet chooses a sheet of a workbook, by its name or its number from 1.
	// By default it is the first visible one with times.
	Sheet string

	// Dir is the folder that holds the list, for the images it names. It must
	// keep links from leading outside, as [os.Root.FS] does, and stay usable
	// for as long as the document's resources are. If it is nil, the names of
	// images are kept as text.
	Dir fs.FS

	// Label is a label of ST 2067-3, or a kind, that every event has when it is
	// written as [MMC] or [ESAM].
	Label string

	// Into is a MovieLabs manifest. [MMC] is then written as a copy of it, with
	// the chapters and markers in their places.
	Into *imf.Source

	// Presentation chooses among those of a manifest, by its id or the end of that.
	Presentation string
}

// Times says what the times of a list are.
type Times string

// The kinds of times.
const (
	TimesTimecode     Times = "timecode" // also without frames (10:00:05) or without colons (10000500)
	TimesClock        Times = "clock"    // hours, minutes and seconds since time zero
	TimesFrames       Times = "frames"
	TimesSeconds      Times = "seconds"
	TimesMilliseconds Times = "ms"
)

// Counting says how the timecodes of a list count, whatever their punctuation.
type Counting string

// The ways to count. Advice names them as [imf.OptionDropFrame] and
// [imf.OptionNonDropFrame].
const (
	DropFrame    Counting = "drop-frame"
	NonDropFrame Counting = "non-drop-frame"
)

// Ends says which frame the end of a marker names.
type Ends string

// The conventions for ends.
const (
	EndsExclusive Ends = "exclusive" // the frame after the marker
	EndsInclusive Ends = "inclusive" // the marker's last frame
)

// check refuses a value that is none of the constants.
func (o Options) check() error {
	isKindOfTimes := o.Times == TimesTimecode || o.Times == TimesClock || o.Times.unit() != noUnit
	switch {
	case o.Times != "" && !isKindOfTimes:
		return imf.Failf("%.40q is no kind of times", o.Times).
			Advise("give %s timecode, clock, frames, seconds or ms", imf.OptionTimes)
	case o.Counting != "" && o.Counting != DropFrame && o.Counting != NonDropFrame:
		return imf.Failf("%.40q is no way to count timecodes", o.Counting).
			Advise("give %s or %s", imf.OptionDropFrame, imf.OptionNonDropFrame)
	case o.Ends != "" && o.Ends != EndsExclusive && o.Ends != EndsInclusive:
		return imf.Failf("%.40q is no kind of end", o.Ends).Advise("give %s inclusive or exclusive", imf.OptionEnds)
	}
	return nil
}

// Columns name the columns of a spreadsheet whose headings are not recognised,
// each by its heading or by its number, counted from 1. A column of bare
// numbers may be followed by their unit: ":frames", ":seconds" or ":ms".
type Columns struct {
	Start, End, Duration, Name, Comment, Image string
}

// rate returns the frame rate that the options give, or zero.
func (o Options) rate() imf.Rate {
	for _, r := range [...]imf.Rate{o.Rate, o.Timeline.Rate} {
		if r.Valid() {
			return r
		}
	}
	return imf.Rate{}
}

// labelRate returns the rate at which timecodes advance. It is not the frame
// rate where, say, a composition at 59.94 is labelled at base 30.
func (o Options) labelRate() imf.Rate {
	start := o.Timeline.Start
	if o.Rate.Valid() || start.Base == 0 || start.Base == timecode.BaseOf(o.Timeline.Rate) {
		return o.rate()
	}
	next := start
	next.Frames++
	frame, err := o.Timeline.Seconds(next) // how long one label lasts
	if err != nil {
		return o.rate()
	}
	return imf.Rate{Num: frame.Denom().Int64(), Den: frame.Num().Int64()}
}

func (o Options) timelineName() string { return cmp.Or(o.TimelineName, "the composition") }
