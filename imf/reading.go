package imf

import (
	"fmt"
	"strings"
)

// A Reading says how the times of a marker list were understood, and where
// that put its markers. A part that does not apply to the list is zero.
type Reading struct {
	File     string      `json:"file"`
	Times    ReadingPart `json:"times,omitzero"`    // "timecode", "clock", "frames", "seconds" or "ms"
	Rate     ReadingPart `json:"rate,omitzero"`     // of the timecodes or frames, such as "25" or "29.97"
	Counting ReadingPart `json:"counting,omitzero"` // "drop-frame" or "non-drop-frame"
	Start    ReadingPart `json:"start,omitzero"`    // the time of the list that is time zero
	Ends     ReadingPart `json:"ends,omitzero"`     // "inclusive" or "exclusive"

	Markers int     `json:"markers"`
	First   Landing `json:"first,omitzero"` // of the marker that starts first
	Last    Landing `json:"last,omitzero"`

	Shots bool   `json:"shots,omitempty"` // the list is a cut, and Markers counts its shots
	On    string `json:"on,omitempty"`    // what First and Last count in, if that is not the composition
}

// A ReadingPart is one thing that was decided about a list, with the evidence for it.
type ReadingPart struct {
	Value    string   `json:"value"`
	Evidence Evidence `json:"evidence"`
	Detail   string   `json:"detail,omitempty"` // such as the heading that gave the value
}

// Evidence is where a part of a [Reading] came from.
type Evidence string

// The kinds of evidence, best first.
const (
	EvidenceOption      Evidence = "option"      // the caller said so
	EvidenceFile        Evidence = "file"        // the file states it, or its format does
	EvidenceValues      Evidence = "values"      // the times allow nothing else
	EvidenceComposition Evidence = "composition" // the composition has it, or allows nothing else
	EvidenceDefault     Evidence = "default"     // nothing says otherwise
)

// A Landing is where a marker starts.
type Landing struct {
	Count int64  `json:"count"`
	Rate  Rate   `json:"rate"`  // of Count: the composition's, if there is one
	Label string `json:"label"` // a timecode, or a clock time if there is no frame rate
}

// String gives the landing as "frame 250 (10:00:10:00)", or as its clock time.
func (l Landing) String() string {
	if strings.Contains(l.Label, ".") {
		return l.Label
	}
	return fmt.Sprintf("frame %d (%s)", l.Count, l.Label)
}

// String gives the reading as one line. It may hold any text of the file's name.
func (r Reading) String() string {
	if r.Times.Value == "" {
		return fmt.Sprintf("Read %s: no times", r.File)
	}
	var line strings.Builder
	fmt.Fprintf(&line, "Read %s as %s", r.File, r.Times.Value)
	writePart := func(lead string, part ReadingPart) {
		if part.Value != "" {
			line.WriteString(lead + part.Value)
		}
	}
	writePart(" at ", r.Rate)
	writePart(" ", r.Counting)
	writePart(" from ", r.Start)
	writePart(", ends ", r.Ends)
	noun, on := "marker", ""
	if r.Shots {
		noun = "shot"
	}
	if r.On != "" {
		on = " on " + r.On
	}
	switch {
	case !r.First.Rate.Valid(): // no marker was placed
	case r.Markers == 1:
		fmt.Fprintf(&line, ": 1 %s%s, at %s", noun, on, r.First)
	default:
		fmt.Fprintf(&line, ": %d %ss%s, first at %s, last at %s", r.Markers, noun, on, r.First, r.Last)
	}
	return line.String()
}
