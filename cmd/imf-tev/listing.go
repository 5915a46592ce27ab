package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

// A listing is what events prints unless it is asked for a format.
type listing struct {
	doc      *simplescheme.Document
	timeline timecode.Timeline
	at       *big.Rat  // nil without --at
	from     selection // zero for an input
}

// A row is one event of a listing.
type row struct {
	ID            string              `json:"id"`
	Track         string              `json:"track,omitempty"` // the name of its carrier
	StartCount    simplescheme.Count  `json:"startCount,omitzero"`
	EndCount      simplescheme.Count  `json:"endCount,omitzero"`
	StartTimecode string              `json:"startTimecode,omitempty"`
	EndTimecode   string              `json:"endTimecode,omitempty"`
	Summary       string              `json:"summary"`
	Label         string              `json:"label,omitempty"` // at the time of --at
	Fields        simplescheme.Fields `json:"fields,omitempty"`

	startExact, endExact bool
	annotation           string // of a CPL marker, whose summary is its label
}

func (l listing) rows() iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		for e, err := range l.doc.All() {
			r := row{ID: e.ID, StartCount: e.Start, EndCount: e.End, Summary: e.Summary(), Fields: e.Fields}
			if err != nil {
				yield(r, err)
				return
			}
			carrier, id := l.from.origin(e.ID)
			r.ID, r.Track = id, carrier.Name
			if carrier.Kind == imp.CarrierMarkers && !l.from.opt.Pairs {
				r.annotation = e.Fields.Get("comment").Value
			}
			r.StartTimecode, r.startExact = l.timecode(e.Start)
			r.EndTimecode, r.endExact = l.timecode(e.End)
			r.Label, err = l.labelOf(e)
			if !yield(r, err) {
				return
			}
		}
	}
}

// labelOf returns the time label of an event at the time of --at, or "".
func (l listing) labelOf(e simplescheme.Event) (string, error) {
	start, err := e.Start.Int64()
	if err != nil || l.at == nil {
		return "", nil
	}
	elapsed := new(big.Rat).Sub(l.at, l.doc.EditRate.Seconds(start))
	return tlcbridge.LabelAt(e, elapsed)
}

// timecode gives "" for a count that is absent or too large to label.
func (l listing) timecode(c simplescheme.Count) (label string, exact bool) {
	n, err := c.Int64()
	if err != nil {
		return "", true
	}
	if l.timeline.Start.Base == 0 && timebase.CountsTicks(l.timeline.Rate) {
		return clockTime(l.doc.EditRate, n)
	}
	t, exact, err := l.timeline.Label(n, l.doc.EditRate)
	if err != nil {
		return "", true
	}
	return t.String(), exact
}

// clockTime gives a count as hours, minutes, seconds and milliseconds.
func clockTime(rate imf.Rate, count int64) (label string, exact bool) {
	ms, exact, err := rate.Floor(count, imf.Rate{Num: 1000, Den: 1})
	if err != nil || ms == math.MinInt64 {
		return "", true
	}
	sign := ""
	if ms < 0 {
		sign, ms = "-", -ms
	}
	seconds := ms / 1000
	return fmt.Sprintf("%s%02d:%02d:%02d.%03d", sign, seconds/3600, seconds/60%60, seconds%60, ms%1000), exact
}

// tableBlock is how many rows are aligned together, and so held in memory.
const tableBlock = 5000

func (l listing) writeTable(w io.Writer) error {
	p := newPage(w)
	l.tableLine(p, "START", "END", "FROM", "TO", "TRACK", "ID", "EVENT")
	count := 0
	hasInexact := false
	for r, err := range l.rows() {
		if err != nil {
			return err
		}
		start := timecodeCell(r.StartTimecode, r.startExact)
		end := timecodeCell(r.EndTimecode, r.endExact)
		from := cmp.Or(r.StartCount.String(), emptyCell)
		to := cmp.Or(r.EndCount.String(), emptyCell)
		l.tableLine(p, start, end, from, to, r.Track, r.ID, r.description())
		hasInexact = hasInexact || !r.startExact || !r.endExact
		count++
		if count%tableBlock == 0 {
			if err := p.flush(); err != nil {
				return err
			}
		}
	}
	if count == 0 {
		p.line("No events%s.", l.whyNone())
	}
	if hasInexact {
		p.line("+ marks a time a little after the one shown.")
	}
	if hasInexact || !l.doc.EditRate.Equal(l.timeline.Rate) {
		p.line("FROM and TO are exact counts at %s.", l.doc.EditRate)
	}
	return p.flush()
}

// tableLine leaves out the track, unless the listing has several.
func (l listing) tableLine(p *page, start, end, from, to, track, id, event string) {
	if l.from.joined {
		p.line("%s\t%s\t%s\t%s\t%s\t%s\t%s", start, end, from, to, track, id, event)
	} else {
		p.line("%s\t%s\t%s\t%s\t%s\t%s", start, end, from, to, id, event)
	}
}

const emptyCell = "-"

func timecodeCell(label string, exact bool) string {
	if !exact {
		return label + "+"
	}
	return cmp.Or(label, emptyCell)
}

// description is the last column of the table.
func (r row) description() string {
	s := cmp.Or(r.Label, r.Summary)
	if r.annotation != "" {
		s += " " + strings.Join(strings.Fields(r.annotation), " ")
	}
	return s
}

// whyNone points out a time that was probably meant for another timeline.
func (l listing) whyNone() string {
	if l.at == nil {
		return ""
	}
	tl := l.timeline
	isOutside := l.at.Sign() < 0 || l.at.Cmp(tl.Rate.Seconds(tl.Duration)) >= 0
	if tl.Duration > 0 && isOutside {
		first, _ := l.timecode(simplescheme.At(0))
		return fmt.Sprintf(": that time is outside the composition, which has %d frames from %s", tl.Duration, first)
	}
	return " at that time"
}

// writeJSON streams the events, and those of others if that has a document. It asks
// for the findings last, since reading the events may add some.
func (l listing) writeJSON(w io.Writer, others listing, getFindings func() findings) error {
	fmt.Fprint(w, "{")
	if err := l.writeMembers(w, "  "); err != nil {
		return err
	}
	if others.doc != nil {
		fmt.Fprint(w, ",\n  \"others\": {")
		if err := others.writeMembers(w, "    "); err != nil {
			return err
		}
		fmt.Fprint(w, "\n  }")
	}
	data, err := json.MarshalIndent(getFindings().Findings, "  ", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, ",\n  \"findings\": %s\n}\n", data)
	}
	return err
}

// writeMembers writes the rate and the events as members of a JSON object.
func (l listing) writeMembers(w io.Writer, indent string) error {
	fmt.Fprintf(w, "\n%s\"editRate\": \"%s\",\n%[1]s\"events\": [", indent, l.doc.EditRate)
	separator := ""
	for r, err := range l.rows() {
		if err != nil {
			return err
		}
		data, err := json.MarshalIndent(r, indent+"  ", "  ")
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s\n%s  %s", separator, indent, data); err != nil {
			return err
		}
		separator = ","
	}
	_, err := fmt.Fprintf(w, "\n%s]", indent)
	return err
}
