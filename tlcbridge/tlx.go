package tlcbridge

import (
	"strconv"
	"sync/atomic"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/tlxrun"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// TLXURI names the Event Scheme of TLX labels. It is also the scheme's XML
// namespace and JSON key. See docs/scheme-tlx.md.
const TLXURI = "urn:imf-tev:scheme:tlx:1"

// ErrNoRate is wrapped by the error of a conversion that was given no rate for
// an input that states none.
var ErrNoRate = tlxrun.ErrNoRate

// FromTLX converts a sequence of TLX labels to one event for each run in which
// the first label predicts the others. The document is at the given rate, or if
// that is zero at the labels' own. Labels that state no rate are taken to be at
// the given one.
//
// It reads src once now and again whenever the events are ranged over, and never
// holds more than a few labels.
func FromTLX(src imf.Source, rate imf.Rate, env imf.Env) (*simplescheme.Document, error) {
	plan, err := tlxrun.Survey(src.Name, tlx.Read(src, env), rate)
	if err != nil {
		return nil, err
	}
	var reported atomic.Bool
	events := func(yield func(simplescheme.Event, error) bool) {
		notes := env
		if reported.Load() { // the events have been ranged over before
			notes = imf.Env{}
		}
		var n int64
		for run, err := range plan.Collapse(tlx.Read(src, imf.Env{}), notes) {
			if err != nil {
				yield(simplescheme.Event{}, err)
				return
			}
			n++
			e := simplescheme.Event{
				ID:     "tlx-" + strconv.FormatInt(n, 10),
				Start:  simplescheme.At(run.Start),
				End:    simplescheme.At(run.End),
				Fields: tlxEvent{Run: run.Run}.fields(),
			}
			if !yield(e, nil) {
				return
			}
		}
		reported.Store(true)
	}
	doc := &simplescheme.Document{ID: env.NewID().String(), EditRate: plan.Rate, Events: events}
	return simplescheme.Rescale(doc, rate, env), nil
}
