package s3fs

import (
	"context"
	"errors"
	"sync"

	"golang.org/x/sync/errgroup"
)

const (
	requestsAtATime = 8

	// maxClearingFailures ends the clearing up when the store seems to be gone, as
	// each request then takes many seconds to fail.
	maxClearingFailures = 8
)

// inParallel calls do for each item, and starts no more after a failure or once
// ctx is done.
func inParallel[T any](ctx context.Context, items []T, do func(T) error) error {
	g, ctx := errgroup.WithContext(ctx)
	g.SetLimit(requestsAtATime)
	for _, item := range items {
		g.Go(func() error {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			return do(item)
		})
	}
	return g.Wait()
}

// clearUp is like inParallel for work that cannot be cancelled, and in which one
// item's failure is no reason to leave the others.
func clearUp[T any](items []T, do func(T) error) error {
	var mu sync.Mutex
	var failures []error
	inParallel(context.Background(), items, func(item T) error {
		err := do(item)
		if err == nil {
			return nil
		}
		mu.Lock()
		defer mu.Unlock()
		failures = append(failures, err)
		if len(failures) >= maxClearingFailures {
			return err
		}
		return nil
	})
	return errors.Join(failures...)
}
