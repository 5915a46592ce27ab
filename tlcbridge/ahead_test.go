package tlcbridge

import (
	"errors"
	"strconv"
	"testing"

	"github.com/imf-tev/imf-tev/simplescheme"
)

func TestEventsMadeAheadKeepTheirOrderAndError(t *testing.T) {
	errLast := errors.New("after the last event")
	for _, count := range []int{0, 1, aheadBatch - 1, aheadBatch, 3*aheadBatch + 1} {
		events := func(yield func(simplescheme.Event, error) bool) {
			for i := range count {
				yield(simplescheme.Event{ID: strconv.Itoa(i)}, nil)
			}
			yield(simplescheme.Event{}, errLast)
		}
		seen := 0
		var failure error
		for e, err := range madeAhead(events) {
			failure = err
			if err != nil {
				break
			}
			if e.ID != strconv.Itoa(seen) {
				t.Errorf("event %d of %d is %q", seen, count, e.ID)
			}
			seen++
		}
		if seen != count || failure != errLast {
			t.Errorf("got %d events of %d, then %v", seen, count, failure)
		}
	}
}

func TestEventsAreNoLongerMadeOnceTheLoopEnds(t *testing.T) {
	ended := false
	endless := func(yield func(simplescheme.Event, error) bool) {
		for yield(simplescheme.Event{}, nil) {
		}
		ended = true
	}
	for range madeAhead(endless) {
		break
	}
	if !ended {
		t.Error("the goroutine outlived the loop")
	}
}
