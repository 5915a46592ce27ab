package markers

import (
	"fmt"

	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// ParseStart returns Start as a timecode at a base such as 30. It counts as Counting
// says, or else as drop-frame if it has a semicolon.
//
// A drop-frame list may also be read from a Start with colons. If doc is such a list,
// read with these options, the result is the drop-frame start that the reading took;
// otherwise doc should be nil. At 00:00:00:00, which is the same frame in both
// countings, the colons stand.
func (o Options) ParseStart(doc *simplescheme.Document, base int64) (timecode.Timecode, error) {
	start, err := timecode.Parse(o.Start, base)
	if err != nil || !canDropFrames(base) {
		return start, err
	}
	if o.Counting != "" {
		return recount(start, o.Counting == DropFrame)
	}
	if doc == nil || start.Frames == 0 {
		return start, nil
	}
	own := StartOf(doc)
	if own.Drop && sameFace(own, start) {
		return recount(start, true)
	}
	return start, nil
}

// canDropFrames reports whether timecodes of a base can be drop-frame.
func canDropFrames(base int64) bool { return base > 0 && base%30 == 0 }

// setStart finds the label of time zero: the one given, else the composition's,
// else the document's own.
func (x *export) setStart() (err error) {
	opt := x.opt
	if opt.Start != "" {
		x.start, err = opt.ParseStart(nil, timecode.BaseOf(x.rate))
		if err != nil {
			return fmt.Errorf("the start that was given: %w", err)
		}
		return nil
	}
	if !opt.Timeline.Rate.Valid() && opt.Timeline.Start.Base == 0 {
		opt.Timeline.Start = StartOf(x.doc)
	}
	x.start, _, err = opt.start(x.rate)
	return err
}
