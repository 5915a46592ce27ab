package timecode

import (
	"math/big"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// The end of a timeline is where its last event ends, so that label belongs to
// the next day too. The label after it lies before the start.
func TestTimelineThroughMidnightReachesItsEnd(t *testing.T) {
	const day = 24 * 60 * 60 * 25
	tl := Timeline{Rate: imf.Rate{Num: 25, Den: 1}, Start: Timecode{Frames: day - 25, Base: 25}, Duration: 100}
	for label, frames := range map[string]int64{
		"00:00:02:24": 99,
		"00:00:03:00": 100,
		"00:00:03:01": 101 - day,
	} {
		got, err := tl.ParseTime(label)
		if want := big.NewRat(frames, 25); err != nil || got.Cmp(want) != 0 {
			t.Errorf("%s: got %v, %v; want %v", label, got, err, want)
		}
	}
}
