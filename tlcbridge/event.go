package tlcbridge

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// The fields that the scheme has beside the properties of ST 2134.
const (
	kindField       = "kind"
	labelField      = "label"
	trackField      = "track"
	sourceField     = "source"
	derivedField    = "derivedFrom"
	runsOnField     = "runsOn"
	startShiftField = "startShift"
	endShiftField   = "endShift"
	phaseField      = "phase"
	endField        = "endPosition"
)

// The values of runsOnField: why a segment lasts to the end of its sequence.
const (
	zeroDuration   = "zero"
	absentDuration = "absent"
)

func field(name, value string) simplescheme.Field {
	return simplescheme.Field{Namespace: TLCURI, Name: name, Value: value}
}

// withProperties returns a new list: the fields, then the properties of o as
// top-level fields.
func withProperties(fields simplescheme.Fields, o tlc.Object) simplescheme.Fields {
	properties := tlc.MarshalFields(o)
	for i := range properties {
		properties[i].Namespace = TLCURI
	}
	return slices.Concat(fields, properties)
}

// appendSeconds appends a field unless its time is nil or zero.
func appendSeconds(fields simplescheme.Fields, name string, seconds *big.Rat) simplescheme.Fields {
	if seconds == nil || seconds.Sign() == 0 {
		return fields
	}
	return append(fields, field(name, seconds.RatString()))
}

// tlcFields returns the fields of the TLC scheme. It copies them only if there are others.
func tlcFields(fields simplescheme.Fields) simplescheme.Fields {
	if slices.ContainsFunc(fields, func(f simplescheme.Field) bool { return f.Namespace != TLCURI }) {
		return fields.In(TLCURI)
	}
	return fields
}

// A tlcEvent is what an event of the scheme says. Its times are seconds from
// its own edges, so they hold wherever the event stands and at any rate.
type tlcEvent struct {
	fields  simplescheme.Fields
	segment *tlc.Segment

	startShift, endShift *big.Rat // from the event's edges to the segment's
	phase                *big.Rat // since every item last began a step together
}

// noTime is zero seconds. It is shared, and never written to.
var noTime big.Rat

var secondsForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?(0|[1-9][0-9]{0,99})(/[1-9][0-9]{0,99})?$`)
})

// parseEvent returns nil for an event of another scheme.
func parseEvent(e simplescheme.Event) (*tlcEvent, error) {
	fields := tlcFields(e.Fields)
	if len(fields) == 0 {
		return nil, nil
	}
	l := &tlcEvent{fields: fields, segment: new(tlc.Segment)}
	var errStart, errEnd, errPhase error
	errSegment := tlc.UnmarshalFields(l.fields, l.segment)
	l.startShift, errStart = parseSeconds(l.fields, startShiftField)
	l.endShift, errEnd = parseSeconds(l.fields, endShiftField)
	l.phase, errPhase = parseSeconds(l.fields, phaseField)
	if err := cmp.Or(errPhase, errEnd, errStart, errSegment); err != nil {
		return nil, eventError(e, err)
	}
	return l, nil
}

// parseSeconds reads a field that holds a time. An absent one is zero.
func parseSeconds(fields simplescheme.Fields, name string) (*big.Rat, error) {
	text := fields.Get(name).Value
	if text == "" {
		return &noTime, nil
	}
	isNegativePhase := name == phaseField && text[0] == '-'
	if isNegativePhase || !secondsForm().MatchString(text) {
		return nil, imf.Failf("%s is %.40q, which is not a time in seconds", name, text).Advise("write it like 1/50")
	}
	seconds, _ := new(big.Rat).SetString(text)
	return seconds, nil
}

// checkDocumentRate refuses a document whose counts cannot be turned into times.
func checkDocumentRate(doc *simplescheme.Document) error {
	if doc.EditRate.Valid() {
		return nil
	}
	return imf.Failf("the document's rate is %s", doc.EditRate).Advise("make both terms positive")
}

func eventError(e simplescheme.Event, err error) error {
	return fmt.Errorf("event %.60q: %w", e.ID, err)
}

func sum(a, b *big.Rat) *big.Rat        { return new(big.Rat).Add(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// compare is a.Cmp(b), which allocates even for whole numbers.
func compare(a, b *big.Rat) int {
	if a.IsInt() && b.IsInt() {
		return a.Num().Cmp(b.Num())
	}
	return a.Cmp(b)
}

func notNegative(t *big.Rat) *big.Rat {
	if t.Sign() < 0 {
		return new(big.Rat)
	}
	return t
}
