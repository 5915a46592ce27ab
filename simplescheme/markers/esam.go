package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
)

const kindBreak = "break"

// An adBreak runs from start to the frame before end. One with no length is a
// place to insert adverts.
type adBreak struct{ start, end int64 }

// A breakFinder sorts events into breaks and the rest.
type breakFinder struct {
	*export
	breaks   []adBreak
	singles  []cplmarker.Mark // markers of breaks, of which a first and a last frame make one
	kindless []adBreak        // events with no kind, which are the breaks if there are no others
	others   int              // events of other kinds
}

func (f *breakFinder) gather(it exportEvent) error {
	event, _ := f.labelled(it)
	marks := cplmarker.Marks(event)
	kind := marks[0].Kind()
	switch {
	case kind == kindBreak && len(marks) == 2:
		f.breaks = append(f.breaks, adBreak{it.start, it.end})
	case kind == kindBreak:
		f.singles = append(f.singles, marks[0])
		if it.end > it.start+1 {
			f.notes.count(rule.MarkersRetimed, 0, noteNoLastFrame)
		}
	case kind == "" && it.end > it.start+1:
		f.kindless = append(f.kindless, adBreak{it.start, it.end})
	case kind == "": // an editor's marker is one frame long
		f.kindless = append(f.kindless, adBreak{it.start, it.start})
	default:
		f.others++
	}
	return nil
}

func (f *breakFinder) pairSingles() {
	slices.SortStableFunc(f.singles, func(a, b cplmarker.Mark) int { return cmp.Compare(a.At, b.At) })
	for i, partner := range cplmarker.Pair(f.singles) {
		m := f.singles[i]
		switch {
		case partner == cplmarker.Alone && m.IsLast():
			f.notes.count(rule.MarkersSkipped, 0, "last frames of breaks left out, since they have no first")
		case partner == cplmarker.Alone:
			f.breaks = append(f.breaks, adBreak{m.At, m.At})
		case !m.IsLast():
			f.breaks = append(f.breaks, adBreak{m.At, f.singles[partner].At + 1})
		}
	}
}

// findBreaks returns the breaks in order.
func findBreaks(x *export) ([]adBreak, error) {
	f := &breakFinder{export: x}
	// A signal is only a time, so no text is missed.
	if err := x.each(holds{comment: true, colour: true, kind: true, extra: true}, f.gather); err != nil {
		return nil, err
	}
	f.pairSingles()
	advice := fmt.Sprintf("give the breaks the kind break, or give %s break if all the events are", imf.OptionLabel)
	left := f.others + len(f.kindless)
	switch {
	case len(f.breaks) == 0 && len(f.kindless) > 0 && f.others == 0:
		x.notes.advise(rule.MarkersAssumed, "no event has a kind, so all were taken as breaks", advice)
		f.breaks = f.kindless
	case len(f.breaks) == 0:
		return nil, imf.Failf("no event is a break").Advise("%s", advice)
	case left > 0:
		x.notes.advise(rule.MarkersSkipped, fmt.Sprintf("events left out, since they are not breaks: %d", left), advice)
	}
	slices.SortFunc(f.breaks, func(a, b adBreak) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	return slices.Compact(f.breaks), nil
}

// The parts of a SignalProcessingNotification. Command 06 is SCTE 35's
// time_signal, and the types 52 and 53 start and end a provider's placement
// opportunity.
const (
	esamHead = `<?xml version="1.0" encoding="UTF-8"?>
<SignalProcessingNotification xmlns="urn:cablelabs:iptvservices:esam:xsd:signal:1"` +
		` xmlns:sig="urn:cablelabs:md:xsd:signaling:3.0" acquisitionPointIdentity="imf-tev">
`
	esamSignal = `  <ResponseSignal acquisitionPointIdentity="imf-tev" acquisitionSignalID="%[1]d"` +
		` signalPointID="%[2]s" action="create">
    <sig:NPTPoint nptPoint="%[2]s"/>
    <sig:SCTE35PointDescriptor spliceCommandType="06">
      <sig:SegmentationDescriptorInfo segmentEventId="%[3]d" upidType="9" upid="%[1]d" %[4]s/>
    </sig:SCTE35PointDescriptor>
  </ResponseSignal>
`
	esamStart        = `segmentTypeId="52" duration="%s" segmentNumber="1" segmentsExpected="1"`
	esamEnd          = `segmentTypeId="53"`
	esamConditioning = `  <ConditioningInfo acquisitionSignalIDRef="%d" startOffset="%s" duration="%s"/>` + "\n"
	esamFoot         = "</SignalProcessingNotification>\n"
)

func writeESAM(x *export) error {
	if err := x.useSeconds(); err != nil {
		return err
	}
	breaks, err := findBreaks(x)
	if err != nil {
		return err
	}
	x.w.WriteString(esamHead)
	for i, b := range breaks {
		event := i + 1
		signal := 2*i + 1 // of its start; the next is that of its end
		start, end := x.millis(b.start), x.millis(b.end)
		length := isoDuration(end - start)
		fmt.Fprintf(x.w, esamSignal, signal, secondsText(start), event, fmt.Sprintf(esamStart, length))
		fmt.Fprintf(x.w, esamConditioning, signal, isoDuration(start), length)
		fmt.Fprintf(x.w, esamSignal, signal+1, secondsText(end), event, esamEnd)
	}
	_, err = x.w.WriteString(esamFoot)
	return err
}

func isoDuration(millis int64) string {
	return "PT" + strings.TrimSuffix(secondsText(millis), ".000") + "S"
}
