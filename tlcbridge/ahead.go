package tlcbridge

import (
	"iter"
	"sync"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// aheadBatch is how many events are handed over at once: enough that handing them
// over costs little, and few enough to stay in the processor's cache.
const aheadBatch = 32

// An eventOrError is one step of a sequence of events.
type eventOrError struct {
	event simplescheme.Event
	err   error
}

// madeAhead returns the same events, made on another goroutine while the caller
// deals with earlier ones. That goroutine has ended when a loop over them ends.
func madeAhead(events iter.Seq2[simplescheme.Event, error]) iter.Seq2[simplescheme.Event, error] {
	return func(yield func(simplescheme.Event, error) bool) {
		batches := make(chan []eventOrError, 1)
		done := make(chan struct{})
		var maker sync.WaitGroup
		maker.Go(func() { sendBatches(events, batches, done) })
		defer maker.Wait()
		defer close(done)
		for batch := range batches {
			for _, next := range batch {
				if !yield(next.event, next.err) {
					return
				}
			}
		}
	}
}

// sendBatches sends events until they end or done is closed, and then closes batches.
func sendBatches(events iter.Seq2[simplescheme.Event, error], batches chan<- []eventOrError, done <-chan struct{}) {
	defer close(batches)
	send := func(batch []eventOrError) bool {
		select {
		case batches <- batch:
			return true
		case <-done:
			return false
		}
	}
	var batch []eventOrError
	for e, err := range events {
		batch = append(batch, eventOrError{e, err})
		if len(batch) < aheadBatch {
			continue
		}
		if !send(batch) {
			return
		}
		batch = make([]eventOrError, 0, aheadBatch)
	}
	send(batch)
}
