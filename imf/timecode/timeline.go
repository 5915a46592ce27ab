package timecode

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
)

// A Timeline is a run of edit units with a timecode at its start, such as a
// composition. The zero Timeline means "not known".
type Timeline struct {
	Rate     imf.Rate
	Start    Timecode // the label of count 0; the zero value is 00:00:00:00 at the base of Rate
	Duration int64    // in edit units; 0 if not known
}

// start returns Start with its default, and the rate at which labels advance.
// That differs from Rate if, say, base 30 labels a 59.94 timeline.
func (tl Timeline) start() (Timecode, imf.Rate) {
	start := tl.Start
	rateBase := BaseOf(tl.Rate)
	if start.Base == 0 {
		start.Base = rateBase
	}
	if start.Base == rateBase {
		return start, tl.Rate
	}
	is1001Rate := tl.Rate.Equal(imf.Rate{Num: rateBase * 1000, Den: 1001})
	if start.Drop || is1001Rate {
		return start, imf.Rate{Num: start.base() * 1000, Den: 1001}
	}
	return start, imf.Rate{Num: start.base(), Den: 1}
}

// Label returns the timecode of the frame that holds a count of rate, and
// whether the count is that frame's first instant.
func (tl Timeline) Label(count int64, rate imf.Rate) (t Timecode, exact bool, err error) {
	start, labelRate := tl.start()
	n, exact, err := rate.Floor(count, labelRate)
	return start.Add(n), exact, err
}

// Seconds returns the time from the start of the timeline to a label of the
// same base. The result is negative for a label before Start, unless the
// timeline is known to run through midnight and reach that label.
func (tl Timeline) Seconds(t Timecode) (*big.Rat, error) {
	start, labelRate := tl.start()
	if !labelRate.Valid() {
		return nil, fmt.Errorf("timecode %s needs a rate", t)
	}
	// A start of 00:00:00:00 is the same frame in either counting.
	otherCounting := t.Drop != start.Drop && start.Frames != 0
	if t.Base != start.Base || otherCounting {
		return nil, imf.Failf("timecode %s is not counted as the start %s is", t, start).
			Advise("write both at one base, with ; for drop-frame or : for non-drop")
	}
	n := t.Frames - start.Frames
	if n < 0 {
		afterMidnight := labelRate.Seconds(n + t.FramesPerDay())
		if afterMidnight.Cmp(tl.Rate.Seconds(tl.Duration)) <= 0 {
			return afterMidnight, nil
		}
	}
	return labelRate.Seconds(n), nil
}

var (
	secondsForm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^-?\d{1,20}(\.\d{1,20})?s$`)
	})

	// Three decimals keep a clock time apart from 00:00:01.12, which some
	// programs write for a drop-frame timecode.
	clockForm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\d{1,9}):([0-5]\d):([0-5]\d)\.(\d\d\d)$`)
	})
)

// ParseTime reads a timecode, a count of edit units, or seconds such as "12.5s"
// or "00:00:12.500", and returns seconds from the start of the timeline. A
// timecode must be drop-frame exactly if Start is.
func (tl Timeline) ParseTime(s string) (*big.Rat, error) {
	s = strings.TrimSpace(s)
	if secondsForm().MatchString(s) {
		t, _ := new(big.Rat).SetString(strings.TrimSuffix(s, "s"))
		return t, nil
	}
	if m := clockForm().FindStringSubmatch(s); m != nil {
		return clockSeconds(m[1:]), nil
	}
	count, err := strconv.ParseInt(s, 10, 64)
	isCount := err == nil
	switch {
	case !isCount && !strings.ContainsAny(s, ":;"):
		return nil, imf.Failf("%.40q is not a time", s).
			Advise("give a timecode (01:00:00:00), a count (250) or seconds (12.5s)")
	case !tl.Rate.Valid():
		return nil, fmt.Errorf("the time %.40q needs a rate", s)
	case isCount:
		return tl.Rate.Seconds(count), nil
	}
	start, _ := tl.start()
	t, err := Parse(s, start.Base)
	if err != nil {
		return nil, err
	}
	if t.Drop != start.Drop && tl.Start.Base != 0 {
		return nil, imf.Failf("timecode %s is not counted as the start %s is", s, start).
			Advise("write ; before the frames for drop-frame and : for non-drop")
	}
	return tl.Seconds(t)
}

// clockSeconds adds up the hours, minutes, seconds and milliseconds of a clock time.
func clockSeconds(parts []string) *big.Rat {
	var ms int64
	for i, msPerUnit := range []int64{3_600_000, 60_000, 1000, 1} {
		n, _ := strconv.ParseInt(parts[i], 10, 64)
		ms += n * msPerUnit
	}
	return big.NewRat(ms, 1000)
}
