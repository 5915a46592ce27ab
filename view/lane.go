package view

import (
	"cmp"
	"errors"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

const (
	// maxEvents bounds a page, since a browser holds all its rows in memory. It
	// is an event for every frame of over four hours at 60 fps.
	maxEvents = 1_000_000
	// A chunk ends at either size. Selecting an event unpacks one chunk.
	chunkEvents = 10_000
	chunkBytes  = 4 << 20
)

var errFull = imf.Failf("a page holds at most %d events", maxEvents).Advise("list the others with the events command")

// A lane is the events of one track or sidecar.
type lane struct {
	Sidecar   *sidecar    `json:"sidecar,omitempty"`
	Rate      imf.Rate    `json:"rate,omitzero"`
	Chunks    []chunk     `json:"chunks,omitempty"`
	Fields    []field     `json:"fields,omitempty"` // of the document
	Objects   []detail    `json:"objects,omitempty"`
	Resources []*resource `json:"resources,omitempty"`
	Problem   string      `json:"problem,omitempty"` // why some or all events are not there

	page   *page
	place  imf.Place
	events int
}

type sidecar struct {
	Name string `json:"name"`
	File string `json:"file"`
}

// A chunk names the blocks of a run of events: rows, which the page needs to
// open, and details, which it unpacks when they are wanted.
type chunk struct {
	Rows    int `json:"rows"`
	Details int `json:"details"`
}

// A row is an event's "start,end,id", summary, kind, comment, colour, and
// "intended" if it is. Counts are text, since JavaScript's numbers stop at 53
// bits, and are joined because Chromium parses a million strings of bare digits
// in more than linear time.
type row [6]string

func (pg *page) newLane() *lane {
	l := &lane{page: pg}
	pg.Lanes = append(pg.Lanes, l)
	return l
}

// fill writes the events of doc, as many as can be read, and their images.
func (l *lane) fill(doc *simplescheme.Document) error {
	refs := newReferences(doc)
	l.Rate = doc.EditRate
	l.Fields = fieldsOf(doc.Fields)
	err := l.writeEvents(doc, refs)
	for _, o := range doc.Objects {
		d, _ := refs.describe(o.Fields)
		d.ID = o.ID
		l.Objects = append(l.Objects, d)
	}
	l.Resources = l.page.embed(doc.Resources, refs.used)
	return errors.Join(err, l.page.err())
}

func (l *lane) writeEvents(doc *simplescheme.Document, refs *references) error {
	pg := l.page
	var rows []row
	var details []detail
	bytesHeld := 0
	flush := func() {
		if len(rows) > 0 {
			l.Chunks = append(l.Chunks, chunk{pg.jsonBlock(rows), pg.jsonBlock(details)})
		}
		rows = rows[:0]
		details = details[:0]
		bytesHeld = 0
	}
	defer flush()
	for e, err := range doc.All() {
		if err != nil {
			return err
		}
		if pg.room == 0 {
			return errFull
		}
		d, size := refs.describe(e.Fields)
		d.Label = l.labelOf(e)
		rows = append(rows, rowOf(e, d.Label != nil))
		details = append(details, d)
		l.events++
		pg.room--
		bytesHeld += size
		if len(rows) == chunkEvents || bytesHeld > chunkBytes {
			flush()
			if err := pg.err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func rowOf(e simplescheme.Event, hasLabel bool) row {
	key := e.Start.String() + "," + e.End.String() + "," + e.ID
	kind := topText(e.Fields, "kind")
	if kind == "" && hasLabel {
		kind = "time label"
	}
	intended := ""
	if marker, _ := markers.FromFields(e.Fields); marker.Intended {
		intended = "intended"
	}
	return row{key, e.Summary(), kind, topText(e.Fields, "comment"), topText(e.Fields, "colour"), intended}
}

// fail makes the lane say why it lacks events.
func (l *lane) fail(at imf.Place, err error) {
	e := imf.Explain(err)
	what := "no events are shown"
	if l.events > 0 {
		what = "the lane stops after " + text.Count(l.events, "event")
	}
	f := rule.ViewEventsLeft.At(cmp.Or(e.Place, at), "%s: %v", what, e.Err)
	l.Problem = f.Message
	if e.Advice != "" {
		f.Advice = e.Advice
		l.Problem += "; " + l.page.env.Spell(e.Advice)
	}
	l.page.env.Report(f)
}

// topText returns the value of a top-level field, whatever the case of its name.
func topText(fields simplescheme.Fields, name string) string {
	for _, f := range fields {
		if strings.EqualFold(f.Name, name) {
			return strings.TrimSpace(f.Value)
		}
	}
	return ""
}

// A label is the TLC or TLX label of an event on its first and last frame.
type label struct {
	First   string `json:"first,omitempty"`
	Last    string `json:"last,omitempty"`
	Problem string `json:"problem,omitempty"`
}

func (l *lane) labelOf(e simplescheme.Event) *label {
	first, err := tlcbridge.LabelAt(e, new(big.Rat))
	if first == "" && err == nil {
		return nil
	}
	found := &label{First: first}
	isRange := e.Start.IsSet() && e.End.IsSet() && e.End.Compare(e.Start) > 0
	if err == nil && isRange {
		found.Last, err = tlcbridge.LabelAt(e, l.lastFrame(e))
	}
	if err != nil {
		found.Problem = err.Error()
	}
	return found
}

// lastFrame returns the seconds from the start of a range to its last edit
// unit, of the document or of the timeline, whichever has the shorter.
func (l *lane) lastFrame(e simplescheme.Event) *big.Rat {
	finer := l.page.timeline.Rate
	if l.Rate.Compare(finer) > 0 {
		finer = l.Rate
	}
	counts := new(big.Int).Sub(e.End.Big(), e.Start.Big())
	length := new(big.Rat).Mul(new(big.Rat).SetInt(counts), l.Rate.Seconds(1))
	return length.Sub(length, finer.Seconds(1))
}
