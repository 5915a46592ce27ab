package markers

import (
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file says what the times of an EBU QC report count.

func (q *qcReport) time(text string) (moment, error) {
	if text == "" {
		return moment{}, nil
	}
	return q.parse(text, noUnit)
}

// stateUnits says what the report's whole numbers count: edit units at the rate
// of its timing extension, or else presumably frames.
func (q *qcReport) stateUnits() error {
	rate, err := q.editRate()
	if err != nil {
		return err
	}
	var counts []*storedTime
	allWhole := true
	for i := range q.marks {
		for _, t := range [...]*storedTime{&q.marks[i].start, &q.marks[i].end} {
			if t.notation != absent {
				counts = append(counts, t)
				allWhole = allWhole && allDigits(t.text)
			}
		}
	}
	switch {
	case allWhole && rate.Valid():
		q.project = &project{rate: rate}
		for _, t := range counts {
			frames, err := parseFrames(t.text, rate)
			if err != nil {
				return q.at(0, err)
			}
			*t = q.store(frames)
		}
	case allWhole:
		q.stated.unitUnsaid = "the report does not say what its numbers count"
		for _, t := range counts {
			frames := t.moment()
			frames.unit = inFrames
			*t = q.store(frames)
		}
	case rate.Valid() && rate.Compare(maxFrameRate) <= 0:
		q.stated.rates = []statement[imf.Rate]{{rate, "its timing extension"}}
	}
	return nil
}

// editRate returns the rate of the timing extension, or zero if there is none.
func (q *qcReport) editRate() (imf.Rate, error) {
	extensions := descendants(q.doc.Root, "TimingExtensionMediaPlaybackEditUnits")
	if len(extensions) == 0 {
		return imf.Rate{}, nil
	}
	text := childText(extensions[0], "EditRate")
	rate, err := imf.ParseRate(text)
	if err != nil {
		return rate, q.doc.Place(extensions[0]).Failf("%.40q is not an edit rate", text).Advise("write it like 25/1")
	}
	return rate, nil
}

// noteAssumptions warns of what neither the report nor an option settles.
func (q *qcReport) noteAssumptions() {
	hasTimes := slices.ContainsFunc(q.marks, func(m *entry) bool { return m.start.text != "" || m.end.text != "" })
	if hasTimes && q.stated.unitUnsaid != "" && q.opt.Times == "" {
		q.notes.advise(rule.MarkersAssumed, q.stated.unitUnsaid+", so they were taken as frames",
			fmt.Sprintf("give %[1]s frames to confirm that, or else %[1]s seconds or %[1]s ms", imf.OptionTimes))
	}
	if q.opt.Ends == "" && slices.ContainsFunc(q.marks, (*entry).hasEnd) {
		q.notes.advise(rule.MarkersAssumed,
			"the report does not say whether a fault includes its End, which was taken as after it",
			fmt.Sprintf("give %[1]s exclusive to confirm that, or else %[1]s inclusive", imf.OptionEnds))
	}
}
