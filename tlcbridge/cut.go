package tlcbridge

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// LabelAt returns an event's label as people read it, offset seconds after the
// event's start. It returns "" for an event that holds no label.
func LabelAt(e simplescheme.Event, offset *big.Rat) (string, error) {
	if isTLX(e) {
		return tlxLabelAt(e, offset)
	}
	l, err := parseEvent(e)
	if l == nil {
		return "", err
	}
	offset = cmp.Or(offset, new(big.Rat))
	elapsed := notNegative(difference(offset, l.startShift))
	label, err := l.segment.Label.Between(l.phase, sum(l.phase, elapsed), nil)
	if err != nil {
		return "", eventError(e, err)
	}
	return label.String(), nil
}

// Cut returns an event with the fields of the part that begins head seconds
// after its start and lasts length seconds, or to its end if length is nil. Its
// label is advanced, exactly even if the cut falls inside a step. Start and End
// are left for the caller to set. An event with no label is returned as it is.
func Cut(e simplescheme.Event, head, length *big.Rat) (simplescheme.Event, error) {
	if isTLX(e) {
		return tlxCut(e, head, length)
	}
	l, err := parseEvent(e)
	if l == nil {
		return e, err
	}
	head = cmp.Or(head, new(big.Rat))
	if err := checkCut(e, head, length); err != nil {
		return e, err
	}
	phase := sum(l.phase, notNegative(difference(head, l.startShift)))
	l.startShift = notNegative(difference(l.startShift, head))
	if length != nil {
		length = notNegative(difference(length, l.startShift))
		l.endShift = nil
	}
	label, err := l.segment.Label.Between(l.phase, phase, length)
	if err != nil {
		return e, eventError(e, err)
	}
	needsPhase := func(item tlc.Item) bool { return isOpaque(item) || untilStep(item, phase) != nil }
	if !slices.ContainsFunc(itemsOf(label), needsPhase) {
		phase = nil
	}
	fields := withLabel(e.Fields, label)
	fields = appendSeconds(fields, startShiftField, l.startShift)
	fields = appendSeconds(fields, endShiftField, l.endShift)
	e.Fields = appendSeconds(fields, phaseField, phase)
	return e, nil
}

// withLabel returns a copy of an event's fields with another label, and without the
// shifts and the phase.
func withLabel(old simplescheme.Fields, label *tlc.Label) simplescheme.Fields {
	fields := make(simplescheme.Fields, 0, len(old)+1)
	for _, f := range old {
		switch {
		case f.Namespace != TLCURI: // kept as it is
		case f.Name == startShiftField || f.Name == endShiftField || f.Name == phaseField:
			continue
		case f.Name == labelField && label != nil:
			f.Value = label.String()
		case f.Name == "DMFramework":
			f.Fields = tlc.MarshalFields(label)
		}
		fields = append(fields, f)
	}
	return fields
}

// checkCut refuses a negative head or length. Either may be nil.
func checkCut(e simplescheme.Event, head, length *big.Rat) error {
	isNegative := func(t *big.Rat) bool { return t != nil && t.Sign() < 0 }
	if isNegative(head) || isNegative(length) {
		return eventError(e, errors.New("a cut cannot have a negative head or length"))
	}
	return nil
}

func itemsOf(l *tlc.Label) []tlc.Item {
	if l == nil {
		return nil
	}
	return l.Items
}

// untilStep returns the seconds from phase to an item's next step, or nil if
// the item is fixed or a step begins just then.
func untilStep(item tlc.Item, phase *big.Rat) *big.Rat {
	rate := tlc.RateOf(item)
	if !rate.Valid() || phase.Sign() == 0 {
		return nil
	}
	steps := new(big.Rat).Quo(phase, rate.Seconds(1))
	if steps.IsInt() {
		return nil
	}
	next := new(big.Int).Div(steps.Num(), steps.Denom())
	next.Add(next, big.NewInt(1))
	nextTime := new(big.Rat).SetInt(next)
	nextTime.Mul(nextTime, rate.Seconds(1))
	return difference(nextTime, phase)
}

// isOpaque reports whether an item has a rate but no known class, so that it cannot
// be advanced.
func isOpaque(item tlc.Item) bool {
	u, ok := item.(*tlc.Unknown)
	return ok && u.Base == nil && tlc.RateOf(u).Valid()
}
